import { cache } from '../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { sharedCalendar } from './calendar.ts';
import { curveMoves, moveOver, type CurveMove } from './curve-move.ts';
import { historyOf, type MarketData } from './market-data.ts';

/** How several markets moved together between two days. */
export interface JointMove {
  readonly from: Day;
  readonly to: Day;
  /** One per market, in the order of the calendar's markets. */
  readonly curves: readonly CurveMove[];
}

/** The days on which every one of some markets traded. One market's holiday is bridged for all, to keep them joint. */
export interface JointCalendar {
  readonly days: Int32Array;
  /** The expiry of the last contract that a market, given by its index, quotes on the day at an index. */
  lastExpiry(at: number, market: number): Day;
  /** Between the days at two indices. Undefined when some market quotes no contract on both. */
  move(from: number, to: number): JointMove | undefined;
}

/** Of two ascending lists. */
function inBoth(days: Int32Array, others: Int32Array): Int32Array {
  const both = new Int32Array(days.length);
  let count = 0;
  for (let i = 0, j = 0; i < days.length; i++) {
    while (j < others.length && others[j]! < days[i]!) j++;
    if (others[j] === days[i]) both[count++] = days[i]!;
  }
  return both.subarray(0, count);
}

function newCalendar(data: MarketData, markets: readonly string[]): JointCalendar {
  const histories = markets.map((market) => historyOf(data, market));
  const days = histories.map((history) => history.days).reduce(inBoth);
  const ownIndices = histories.map((history) => {
    let index = 0;
    return days.map((day) => {
      while (history.days[index]! < day) index++;
      return index;
    });
  });
  const movesOf = histories.map(curveMoves);
  const knownMoves = new Array<JointMove | undefined>(days.length).fill(undefined);

  function jointMove(from: number, to: number): JointMove | undefined {
    const curves = ownIndices.map((indices, market) => movesOf[market]!(indices[from]!, indices[to]!));
    return curves.every((move) => move !== undefined) ? { from: days[from]!, to: days[to]!, curves } : undefined;
  }
  return {
    days,
    lastExpiry(at, market) {
      const { starts, expiries } = histories[market]!;
      return expiries[starts[ownIndices[market]![at]! + 1]! - 1]!;
    },
    move(from, to) {
      if (knownMoves[to]?.from !== days[from]) knownMoves[to] = jointMove(from, to);
      return knownMoves[to];
    },
  };
}

const calendars = cache<JointCalendar>();

/** It remembers its moves, which forecasts on the same data therefore share. */
export function jointCalendar(data: MarketData, markets: readonly string[]): JointCalendar {
  return calendars(data, markets, () => newCalendar(data, markets));
}

/** `asOf`, and the next `count` days on which the exchanges of all the markets open. No price is read. */
export function tradingDaysFrom(data: MarketData, markets: readonly string[], asOf: Day, count: number): Day[] {
  const exchanges = markets.map((market) => sharedCalendar(historyOf(data, market).market));
  const days = [asOf];
  for (let day = asOf + 1; days.length <= count; day++) {
    if (exchanges.every((exchange) => exchange.isBusinessDay(day))) days.push(day);
  }
  return days;
}

/** The index of a market among those that moves or scenarios were made for. */
export function indexOfMarket(markets: readonly string[], market: string): number {
  const index = markets.indexOf(market);
  if (index < 0) throw new Error(`These scenarios do not cover ${market}.`);
  return index;
}

/** The move of some markets between any two dates, each read from its last settlements by then. */
export function moveBetween(data: MarketData, markets: readonly string[], from: Day, to: Day): JointMove {
  const curves = markets.map((market) => {
    const move = moveOver(historyOf(data, market), from, to);
    if (move) return move;
    throw new Failure(
      'insufficient-data',
      `${market} has no contract with prices for both ${toIso(from)} and ${toIso(to)}.`,
      'Choose two trading days within its history, closer together.',
    );
  });
  return { from, to, curves };
}
