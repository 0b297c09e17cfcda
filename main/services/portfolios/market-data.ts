import { toDay, toIso, type Day, type IsoDate } from '../../../shared/dates.ts';
import { Failure, required } from '../../../shared/errors.ts';
import { marketsOf, type Position } from '../../../shared/positions.ts';
import { indexOnOrBefore, type History } from '../../quant/market/history.ts';
import { marketDataOf, marketDataUpTo, type MarketData } from '../../quant/market/market-data.ts';
import { readMarket } from '../../store/markets.ts';
import { readHistory } from '../../store/quotes.ts';
import { readRates } from '../../store/rates.ts';
import type { Context } from '../context.ts';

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

/**
 * What valuing some positions reads, cut off at the as-of date, and that date as a trading day. It defaults to the
 * last day that all their markets reach. `rate` replaces the workspace's interest rates.
 */
export function marketDataFor(
  { db }: Pick<Context, 'db'>,
  positions: readonly Position[],
  asOf?: IsoDate,
  rate?: number,
): { data: MarketData; asOf: Day } {
  if (positions.length === 0) {
    throw new Failure('insufficient-data', 'The portfolio has no positions.', 'Add or import some under Portfolios.');
  }
  const rates = readRates(db);
  const data = marketDataOf(
    marketsOf(positions).map((market) => readHistory(db, readMarket(db, market))),
    rate === undefined ? rates : { ...rates, flat: rate, zeroCurves: [] },
  );
  const histories = [...data.histories.values()];
  const wanted = asOf === undefined ? Math.min(...histories.map(({ days }) => required(days.at(-1)))) : toDay(asOf);
  const day = Math.max(...histories.map((history) => lastTradingDay(history, wanted)));
  return { data: marketDataUpTo(data, day), asOf: day };
}
