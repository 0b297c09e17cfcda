import { toIso, type Day } from '../../../../shared/dates.ts';
import { Failure } from '../../../../shared/errors.ts';
import { curveAt, indexOnOrBefore, type Curve } from '../../market/history.ts';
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
  readonly markets: readonly string[];
  readonly days: Int32Array;
  /** One per market, on the day at a place. */
  curves(place: number): readonly Curve[];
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

function jointMove(before: readonly Curve[], after: readonly Curve[]): JointMove | undefined {
  const curves = before.map((curve, market) => curveMove(curve, after[market]!));
  return curves.every((move) => move !== undefined) ? { from: before[0]!.day, to: after[0]!.day, curves } : undefined;
}

/** It keeps nothing that it reads, which suits one pass through a long history. `Past` has one that does. */
export function jointCalendar(data: MarketData, markets: readonly string[]): JointCalendar {
  const histories = markets.map((market) => historyOf(data, market));
  const days = histories[0]!.days.filter((day) =>
    histories.every((history) => history.days[indexOnOrBefore(history, day)] === day),
  );
  const curves = (place: number): Curve[] =>
    histories.map((history) => curveAt(history, indexOnOrBefore(history, days[place]!)));
  return { markets, days, curves, move: (from, to) => jointMove(curves(from), curves(to)) };
}

function withMemory(calendar: JointCalendar): JointCalendar {
  const { markets, days } = calendar;
  const knownCurves = new Array<readonly Curve[] | undefined>(days.length).fill(undefined);
  const knownMoves = new Array<JointMove | undefined>(days.length).fill(undefined);
  const curves = (place: number): readonly Curve[] => (knownCurves[place] ??= calendar.curves(place));
  return {
    markets,
    days,
    curves,
    move(from, to) {
      if (knownMoves[to]?.from !== days[from]) knownMoves[to] = jointMove(curves(from), curves(to));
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
    calendar: (markets) => remember('calendar', markets.join(), () => withMemory(jointCalendar(data, markets))),
    remember,
  };
}

/** The move of some markets between any two dates, each read from its last settlements by then. */
export function moveBetween(data: MarketData, markets: readonly string[], from: Day, to: Day): JointMove {
  const curves = markets.map((market) => {
    const history = historyOf(data, market);
    const [start, end] = [indexOnOrBefore(history, from), indexOnOrBefore(history, to)];
    const move = start >= 0 && end > start ? curveMove(curveAt(history, start), curveAt(history, end)) : undefined;
    if (move) return move;
    throw new Failure(
      'insufficient-data',
      `${market} has no contract with prices for both ${toIso(from)} and ${toIso(to)}.`,
      'Choose two trading days within its history, closer together.',
    );
  });
  return { from, to, curves };
}
