import type { BacktestRequest } from '../../../shared/contract/backtests.ts';
import type { BacktestInputs, BacktestRun } from '../../../shared/domain/backtests/run.ts';
import type { BacktestSettings } from '../../../shared/domain/backtests/settings.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { calibrationsOf, marketsOf } from '../../../shared/domain/positions.ts';
import { jointCalendar } from '../../quant/market/joint-moves.ts';
import { marketDataUpTo, type MarketData } from '../../quant/market/market-data.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import { consistently, type Db } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { heldPortfolio } from '../ledger/holdings.ts';
import { loadMarketData } from '../market-data.ts';
import { dataNotices } from '../markets/flags.ts';
import { dropNotices } from '../markets/surfaces.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { performRun } from '../runs/perform.ts';
import { backtestRun } from './run-kind.ts';

/** Nothing past the end of the last period is kept, so that later imports leave the run current. */
function untilLastOutcome(data: MarketData, markets: readonly string[], settings: BacktestSettings): MarketData {
  const { to, horizon, rolled, asOf } = settings;
  // A rolled book is read on its own date, which may be later.
  if (to === undefined || (rolled && asOf === undefined)) return data;
  const { days } = jointCalendar(data, markets);
  const asOfDates = lowerBound(days, toDay(to) + 1);
  const end = asOfDates > 0 ? days[asOfDates - 1 + horizon] : undefined;
  return end === undefined ? data : marketDataUpTo(data, rolled && asOf ? Math.max(end, toDay(asOf)) : end);
}

function prepare(db: Db, { portfolioId, settings, currency: asked }: BacktestRequest): [BacktestInputs, MarketData] {
  const { from, to } = settings;
  const { name, positions } = heldPortfolio(db, portfolioId, settings.asOf);
  if (positions.length === 0) {
    throw new Failure(
      'insufficient-data',
      `${name} has no positions to backtest.`,
      'Add or import some under Portfolios.',
    );
  }
  if (from !== undefined && to !== undefined && from > to) {
    throw new Failure('invalid-input', `The backtest starts on ${from}, after it ends on ${to}.`, 'Swap the dates.');
  }
  const calibrationIds = [...calibrationsOf(positions), ...settings.calibrations];
  const markets = marketsOf(positions);
  const { currency } = summaryOf(db, portfolioId, asked);
  const data = untilLastOutcome(
    loadMarketData(db, { markets, calibrationIds, currency, proxied: true }),
    markets,
    settings,
  );
  const flags = [...data.histories.values()].flatMap((history) => {
    const [first = 0, last = 0] = [history.days[0], history.days.at(-1)];
    return dataNotices(db, history, from === undefined ? first : toDay(from), last);
  });
  flags.push(...dropNotices(db, data, positions));
  return [{ portfolio: { id: portfolioId, name }, positions: [...positions], settings, dataNotices: flags }, data];
}

/** Backtests a portfolio and saves the run. If nothing has changed since the same request, that run returns. */
export function runBacktest(context: Context, request: BacktestRequest): BacktestRun {
  return performRun(context, backtestRun, ...consistently(context.db, () => prepare(context.db, request)));
}
