import { toDay, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { ProductView } from '../../../shared/domain/markets/summaries.ts';
import { lengthOf, monthsIn, toPeriod } from '../../../shared/domain/periods.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { valueOn } from '../../quant/market/daily-series.ts';
import { monthVolume } from '../../quant/market/delivery-volume.ts';
import { curveAt, historyUpTo, lastDays } from '../../quant/market/history.ts';
import { disagrees } from '../../quant/market/period-history.ts';
import { sum } from '../../quant/numerics/statistics.ts';
import type { Db } from '../../store/database.ts';
import { readHistory } from '../../store/quotes.ts';
import { quotedProducts } from './catalogue.ts';

/** What is quoted on a day, the shortest and then the nearest first. Empty for a market that quotes months alone. */
export function productViews(db: Db, market: Specification, date: IsoDate): ProductView[] {
  const series = quotedProducts(db, market);
  if (!series) return [];
  const day = toDay(date);
  const history = lastDays(historyUpTo(readHistory(db, market), day), 2);
  const curve = curveAt(history, history.days.length - 1);
  if (curve.day !== day) return [];
  const views = series.flatMap(({ maturity, prices }): ProductView[] => {
    const settle = valueOn(prices, day);
    if (Number.isNaN(settle)) return [];
    const months = monthsIn(toPeriod(maturity));
    const volumes = months.map((month) => monthVolume(market, month));
    const implied =
      sum(months.map((month, i) => required(volumes[i]) * (curve.settles[curve.months.indexOf(month)] ?? NaN))) /
      sum(volumes);
    const change = history.days.length > 1 ? settle - valueOn(prices, required(history.days[0])) : NaN;
    return [
      {
        contract: maturity,
        volume: market.lotSize * sum(volumes),
        settle,
        change: Number.isNaN(change) ? null : change,
        implied: Number.isNaN(implied) ? null : implied,
        disagrees: disagrees(market, { settle, implied }),
      },
    ];
  });
  return views.sort((a, b) => lengthOf(toPeriod(a.contract)) - lengthOf(toPeriod(b.contract)));
}
