import { toDay, toIso, type Day, type IsoDate } from '../../../shared/dates.ts';
import { Failure, required } from '../../../shared/errors.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/positions.ts';
import { indexOnOrBefore, type History } from '../../quant/market/history.ts';
import { marketDataUpTo, type MarketData } from '../../quant/market/market-data.ts';
import type { Db } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { loadMarketData, type MarketDataNeeds } from '../market-data.ts';

/** A weekend or holiday stands for the trading day before it. A date further from any prices is a mistake. */
const LONGEST_CLOSURE_DAYS = 7;

function lastTradingDay(history: History, day: Day): Day {
  const last = history.days[indexOnOrBefore(history, day)];
  if (last !== undefined && last >= day - LONGEST_CLOSURE_DAYS) return last;
  const [from, to] = [history.days[0], history.days.at(-1)].map((end) => toIso(required(end)));
  throw new Failure(
    'insufficient-data',
    `${history.market.id} has no prices on ${toIso(day)} or in the week before; its history runs from ${from} to ${to}.`,
    'Choose another as-of date, or import the prices.',
  );
}

export interface DatedMarketData {
  /** Cut off at the as-of date. */
  readonly data: MarketData;
  readonly asOf: Day;
}

/** The as-of date is moved back to a trading day. It defaults to the last day that all the markets reach. */
export function marketDataOn(
  db: Db,
  { asOf, ...needs }: Omit<MarketDataNeeds, 'upTo'> & { asOf?: IsoDate },
): DatedMarketData {
  const data = loadMarketData(db, needs);
  const histories = [...data.histories.values()];
  const wanted = asOf === undefined ? Math.min(...histories.map(({ days }) => required(days.at(-1)))) : toDay(asOf);
  const day = Math.max(...histories.map((history) => lastTradingDay(history, wanted)));
  return { data: marketDataUpTo(data, day), asOf: day };
}

/** All that valuing some positions reads. `rate` replaces the workspace's interest rates. */
export function marketDataFor(
  { db }: Pick<Context, 'db'>,
  positions: readonly Position[],
  asOf?: IsoDate,
  rate?: number,
): DatedMarketData {
  if (positions.length === 0) {
    throw new Failure('insufficient-data', 'The portfolio has no positions.', 'Add or import some under Portfolios.');
  }
  return marketDataOn(db, { markets: marketsOf(positions), calibrationIds: calibrationsOf(positions), asOf, rate });
}
