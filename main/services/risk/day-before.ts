import { attempt } from '../../../shared/domain/attempt.ts';
import { commonCurrency } from '../../../shared/domain/common-currency.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { notice, type Noticed } from '../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { RiskInputs, RiskRun } from '../../../shared/domain/risk/run.ts';
import { sameSettings } from '../../../shared/domain/risk/settings.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { previousTradingDay } from '../../quant/risk/explain/previous-day.ts';
import type { Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { officialRuns } from '../../store/official-days.ts';
import { termsOf } from '../../store/portfolios.ts';
import { quotedAmong } from '../ledger/markets.ts';
import { isRecordedOn } from '../ledger/open.ts';
import { bookedDay } from '../ledger/pnl.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { loadRun } from '../runs/load.ts';
import { riskRun } from './run-kind.ts';
import type { RiskSetup } from './setup.ts';

type DayBefore = Pick<RiskInputs, 'previousPositions' | 'booked' | 'reported'> & Noticed;

function reportedOn(
  db: Db,
  setup: RiskSetup,
  date: IsoDate,
): { run: RiskRun; figures?: Omit<NonNullable<RiskInputs['reported']>, 'isRestated'> } | undefined {
  const runId = officialRuns(db, setup.portfolio.id).find(({ asOf }) => asOf === date)?.runId;
  if (runId === undefined) return undefined;
  const run = loadRun(db, riskRun, runId);
  const { es, es975, tree, currency } = run.result;
  const own = setup.currency ?? commonCurrency(marketsOf(setup.positions).map((id) => readMarket(db, id).currency));
  if (!sameSettings(run.inputs.settings, setup.settings) || currency !== own) return { run };
  const books = tree.flatMap(({ book, var: valueAtRisk }) => (book === null ? [] : { book, var: valueAtRisk }));
  return { run, figures: { var: run.result.var, es, es975, books } };
}

/** Only keys in another order need the slow test. */
const hasSameTerms = (a: Position, b: Position): boolean =>
  a === b || JSON.stringify(a) === JSON.stringify(b) || termsOf(a) === termsOf(b);

const isSame = (a: readonly Position[], b: readonly Position[]): boolean =>
  a.length === b.length && a.every((held, i) => hasSameTerms(held, required(b[i])));

/**
 * What was held on the trading day before, and what was reported for it. The ledger says what was held. For undated
 * positions only an official day does, so no look at another date or trial of other settings can change it.
 */
export function dayBefore(db: Db, setup: RiskSetup, data: MarketData): DayBefore {
  const portfolio = summaryOf(db, setup.portfolio.id, setup.currency);
  const day = toDay(setup.asOf);
  if (!isRecordedOn(db, portfolio, setup.asOf)) {
    const before = previousTradingDay(data, setup.positions, day);
    const official = before === undefined ? undefined : reportedOn(db, setup, toIso(before));
    const held = official?.run.inputs.positions ?? setup.positions;
    const isPriced = quotedAmong(db, marketsOf(held)).length === marketsOf(held).length;
    return {
      previousPositions: isPriced && !isSame(held, setup.positions) ? held : null,
      reported: official?.figures && { ...official.figures, isRestated: false },
      notices: [],
    };
  }
  const ledger = attempt(() => bookedDay(db, portfolio, day));
  if (ledger instanceof Failure) {
    return {
      previousPositions: null,
      booked: null,
      notices: [notice('part-missing', { part: 'previous-day', reason: ledger.message })],
    };
  }
  const official = reportedOn(db, setup, ledger.booked.from);
  return {
    previousPositions: ledger.previous,
    booked: ledger.booked,
    reported: official?.figures && {
      ...official.figures,
      isRestated: !isSame(official.run.inputs.positions, ledger.previous),
    },
    notices: ledger.notices,
  };
}
