import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { indexOnOrBefore } from '../../market/history.ts';
import { historyOf, type MarketData } from '../../market/market-data.ts';
import { curveMove, type CurveMove } from './curve-move.ts';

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
  /** The expiry of the last contract that a market, given by its place, quotes on the day at a place. */
  lastExpiry(place: number, market: number): Day;
  /** Between the days at two places. Undefined when some market quotes no contract on both. */
  move(from: number, to: number): JointMove | undefined;
}

/** Market data with a memory of the moves read from it. Share one between forecasts: it changes no result. */
export interface Past {
  readonly data: MarketData;
  calendar(markets: readonly string[]): JointCalendar;
  /** What `make` gave when `topic` was last asked for, if that was with the same `key`. A topic has one type. */
  remember<Value>(topic: string, key: string, make: () => Value): Value;
}

function jointCalendar(data: MarketData, markets: readonly string[]): JointCalendar {
  const histories = markets.map((market) => historyOf(data, market));
  const days = histories[0]!.days.filter((day) =>
    histories.every((history) => history.days[indexOnOrBefore(history, day)] === day),
  );
  const ownPlaces = histories.map((history) => days.map((day) => indexOnOrBefore(history, day)));
  const knownMoves = new Array<JointMove | undefined>(days.length).fill(undefined);

  function jointMove(from: number, to: number): JointMove | undefined {
    const curves = ownPlaces.map((places, market) => curveMove(histories[market]!, places[from]!, places[to]!));
    return curves.every((move) => move !== undefined) ? { from: days[from]!, to: days[to]!, curves } : undefined;
  }
  return {
    days,
    lastExpiry(place, market) {
      const { starts, expiries } = histories[market]!;
      return expiries[starts[ownPlaces[market]![place]! + 1]! - 1]!;
    },
    move(from, to) {
      if (knownMoves[to]?.from !== days[from]) knownMoves[to] = jointMove(from, to);
      return knownMoves[to];
    },
  };
}

export function pastOf(data: MarketData): Past {
  const memory = new Map<string, { key: string; value: unknown }>();
  function remember<Value>(topic: string, key: string, make: () => Value): Value {
    if (memory.get(topic)?.key !== key) memory.set(topic, { key, value: make() });
    return memory.get(topic)!.value as Value;
  }
  return {
    data,
    calendar: (markets) => remember('calendar', markets.join(), () => jointCalendar(data, markets)),
    remember,
  };
}

/** The move of some markets between any two dates, each read from its last settlements by then. */
export function moveBetween(data: MarketData, markets: readonly string[], from: Day, to: Day): JointMove {
  const curves = markets.map((market) => {
    const history = historyOf(data, market);
    const [start, end] = [indexOnOrBefore(history, from), indexOnOrBefore(history, to)];
    const move = start >= 0 && end > start ? curveMove(history, start, end) : undefined;
    if (move) return move;
    throw new Failure(
      'insufficient-data',
      `${market} has no contract with prices for both ${toIso(from)} and ${toIso(to)}.`,
      'Choose two trading days within its history, closer together.',
    );
  });
  return { from, to, curves };
}
