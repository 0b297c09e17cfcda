import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { firstDayOf, monthContaining, toMonth } from '../../../shared/domain/months.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import type { Db } from '../../store/database.ts';
import { readMarket } from '../../store/markets.ts';
import { readTradingDays } from '../../store/quotes.ts';
import type { Context } from '../context.ts';
import { loadMarketData, type MarketDataNeeds } from '../market-data.ts';

/** A weekend or holiday stands for the trading day before it. A date further from any prices is a mistake. */
const LONGEST_CLOSURE_DAYS = 7;
/** A contract can expire a year before its month, and the last price before a date can be a week old. */
const MONTHS_OF_MARGIN = 13;

function lastTradingDay(market: string, days: Int32Array, day: Day): Day {
  const last = days[lowerBound(days, day + 1) - 1];
  if (last !== undefined && last >= day - LONGEST_CLOSURE_DAYS) return last;
  const [from, to] = [days[0], days.at(-1)].map((end) => toIso(required(end)));
  throw new Failure(
    'insufficient-data',
    `${market} has no prices on ${toIso(day)} or in the week before; its history runs from ${from} to ${to}.`,
    'Choose another as-of date, or import the prices.',
  );
}

/** The as-of date moved back to a trading day. It defaults to the last day that all the markets reach. */
function tradingDayOf(db: Db, markets: readonly string[], asOf: IsoDate | undefined): Day {
  const calendars = markets.map((name) => readMarket(db, name).id).map((id) => ({ id, days: readTradingDays(db, id) }));
  const wanted = asOf === undefined ? Math.min(...calendars.map(({ days }) => required(days.at(-1)))) : toDay(asOf);
  return Math.max(...calendars.map(({ id, days }) => lastTradingDay(id, days, wanted)));
}

/** The trading day on which a portfolio in these markets is valued. */
export function valuationDayOf(db: Db, markets: readonly string[], asOf?: IsoDate): Day {
  if (markets.length === 0) {
    throw new Failure('insufficient-data', 'The portfolio has no positions.', 'Add or import some under Portfolios.');
  }
  return tradingDayOf(db, markets, asOf);
}

/** Whatever the instrument, a past price is read only for a date or month that its terms name. */
function firstDayRead(positions: readonly Position[], asOf: Day): Day {
  const named = new Set(JSON.stringify(positions).match(/(?<=")\d{4}-\d\d(?=(-\d\d)?")/g));
  return firstDayOf(Math.min(monthContaining(asOf), ...[...named].map(toMonth)) - MONTHS_OF_MARGIN);
}

export interface DatedMarketData {
  /** Cut off at the as-of date. */
  readonly data: MarketData;
  readonly asOf: Day;
}

export function marketDataOn(
  db: Db,
  { asOf, ...needs }: Omit<MarketDataNeeds, 'upTo'> & { asOf?: IsoDate },
): DatedMarketData {
  const day = tradingDayOf(db, needs.markets, asOf);
  return { data: loadMarketData(db, { ...needs, upTo: toIso(day) }), asOf: day };
}

/** All that valuing some positions reads, and little more. `rate` replaces the workspace's interest rates. */
export function marketDataFor(
  { db }: Pick<Context, 'db'>,
  positions: readonly Position[],
  asOf?: IsoDate,
  rate?: number,
  currency?: string,
): DatedMarketData {
  const needs = { markets: marketsOf(positions), calibrationIds: calibrationsOf(positions), rate, currency };
  const day = valuationDayOf(db, needs.markets, asOf);
  return { data: loadMarketData(db, { ...needs, from: firstDayRead(positions, day), upTo: toIso(day) }), asOf: day };
}
