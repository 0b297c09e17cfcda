import { toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { FlagDetail } from '../../../shared/domain/markets/flags.ts';
import { periodLabel, toIsoPeriod } from '../../../shared/domain/periods.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { curveAt, indexOnOrBefore, periodOf, type Quote } from '../../quant/market/history.ts';
import { historiesByLength } from '../../quant/market/period-history.ts';
import { quotesOn, type Flag } from '../../quant/market/quality/scan.ts';
import type { Db } from '../../store/database.ts';
import { readHistory } from '../../store/quotes.ts';
import { isConstantMaturity, quotedProducts } from './catalogue.ts';

/** In trading days, on each side. */
const MARGIN = 20;

const pointOf = ({ day, settle }: Quote): [IsoDate, number] => [toIso(day), settle];

/** The suspect contract and the two nearest to it, for some weeks around the start of a flag. */
export function flagDetail(db: Db, market: Specification, flag: Flag): FlagDetail {
  const [suspect] = flag.quotes;
  const byLength = historiesByLength(market, quotedProducts(db, market) ?? []);
  const history = byLength.find(({ span }) => span === suspect?.span) ?? readHistory(db, market);
  const lastIndex = history.days.length - 1;
  // A stretch that opens the history shows its fault only where it ends.
  const start = Math.max(indexOnOrBefore(history, flag.from), 0);
  const index = start === 0 ? Math.max(indexOnOrBefore(history, flag.to), 0) : start;
  const curve = curveAt(history, index);
  const around = quotesOn(history, Math.max(index - MARGIN, 0), Math.min(index + MARGIN, lastIndex));

  const byTenor = isConstantMaturity(db, market.id);
  const seriesOf = ({ day, month, expiry }: Quote): number => (byTenor ? Math.round((expiry - day) / 30.4) : month);
  const onDay = around.filter(({ day }) => day === curve.day);
  const centre = seriesOf((index === start ? suspect : undefined) ?? required(onDay[0]));
  const shown = [...new Set([centre, ...onDay.map(seriesOf)])]
    .sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre))
    .slice(0, 3);
  const [first, last] = [required(around[0]).day, required(around.at(-1)).day];
  const isDrawn = ({ day }: Quote): boolean => flag.kind === 'expired' || (day >= first && day <= last);

  return {
    suspect: suspect
      ? { date: toIso(suspect.day), contract: toIsoPeriod(periodOf(suspect)), settle: suspect.settle }
      : null,
    lines: shown.map((series) => ({
      name: byTenor ? `${series}M` : periodLabel(periodOf({ month: series, span: history.span })),
      prices: around.filter((quote) => seriesOf(quote) === series).map(pointOf),
    })),
    flagged: flag.quotes.filter((quote) => seriesOf(quote) === centre && isDrawn(quote)).map(pointOf),
  };
}
