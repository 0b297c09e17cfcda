import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { interpolate } from '../numerics/search.ts';
import { undeliveredShare } from './delivery-volume.ts';
import { nearZeroLimit } from './differences.ts';
import { curveAt, indexOnOrBefore, type Curve, type History } from './history.ts';

/**
 * Prices on two days of the same deliveries: those of `expiries` from index `first` to `last`. Each opens at the same
 * place of `prices`, and closes `toClose` places on. The arrays are nearly always a history's own, so that the moves of
 * thirty markets over thirty years take little memory.
 */
export interface PricePairs {
  readonly expiries: Int32Array;
  readonly prices: Float64Array;
  readonly first: number;
  readonly last: number;
  readonly toClose: number;
  /** A price must be above this to have a relative change. It is zero, except in gas and power. */
  readonly least: number;
  /** All are above `least`. */
  readonly allPositive: boolean;
  /** A hash of the expiries, which stay the same for weeks on end. */
  readonly expiryHash: number;
}

/**
 * How one market's curve changed between two days. It stops at the first and last contracts quoted on both, so that
 * neither an expiry nor a new listing passes for a return.
 */
export interface CurveMove {
  readonly from: Day;
  readonly to: Day;
  /** The contracts quoted on both days. */
  readonly contracts: PricePairs;
  /** Those, and the contracts between them that one day lacks, at that day's market price for their delivery. */
  readonly deliveries: PricePairs;
}

function pairsOf(
  expiries: Int32Array,
  prices: Float64Array,
  first: number,
  last: number,
  toClose: number,
  least = 0,
): PricePairs {
  let allPositive = true;
  let expiryHash = 0;
  for (let i = first; i <= last; i++) {
    allPositive &&= prices[i]! > least && prices[i + toClose]! > least;
    expiryHash = (Math.imul(expiryHash, 1_000_003) + expiries[i]!) & 0x3fffffff;
  }
  return { expiries, prices, first, last, toClose, least, allPositive, expiryHash };
}

/** The usual case: the two days differ only by contracts gone from the front, and by how far out they are quoted. */
function unbrokenPairs({ starts, expiries, settles }: History, before: number, after: number): PricePairs | undefined {
  const [endBefore, endAfter] = [starts[before + 1]!, starts[after + 1]!];
  let first = starts[before]!;
  while (first < endBefore && expiries[first]! < expiries[starts[after]!]!) first++;
  const toClose = starts[after]! - first;
  const end = Math.min(endBefore, endAfter - toClose);
  for (let i = first; i < end; i++) if (expiries[i] !== expiries[i + toClose]) return undefined;
  return first < end ? pairsOf(expiries, settles, first, end - 1, toClose) : undefined;
}

function pairsAt(curves: readonly Curve[], days: readonly Day[]): PricePairs {
  const prices = curves.flatMap(({ expiries, settles }) => days.map((day) => interpolate(expiries, settles, day)));
  return pairsOf(new Int32Array(days), new Float64Array(prices), 0, days.length - 1, days.length);
}

/** Walks two ascending lists together, as far as both go. */
function merged(first: Int32Array, second: Int32Array): { both: Day[]; either: Day[] } {
  const [both, either]: [Day[], Day[]] = [[], []];
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const day = Math.min(first[i]!, second[j]!);
    if (first[i] === second[j]) both.push(day);
    either.push(day);
    if (first[i] === day) i++;
    if (second[j] === day) j++;
  }
  return { both, either };
}

function moveWithHoles(before: Curve, after: Curve): CurveMove | undefined {
  const { both, either } = merged(before.expiries, after.expiries);
  // Constant-maturity quotes share no expiry, so the later curve is read at the earlier one's.
  const shared =
    both.length > 0 ? both : either.filter((day) => day > after.expiries[0]! && before.expiries.includes(day));
  if (shared.length === 0) return undefined;
  const contracts = pairsAt([before, after], shared);
  const spanned = either.slice(either.indexOf(shared[0]!), either.indexOf(shared.at(-1)!) + 1);
  const deliveries = spanned.length === shared.length ? contracts : pairsAt([before, after], spanned);
  return { from: before.day, to: after.day, contracts, deliveries };
}

/**
 * The pairs of gas or power. The quote of a month in delivery includes the days delivered, and so moves ever less. It is
 * given the move of what was left to deliver, which is what a position is exposed to.
 */
function deliveredPairs(
  history: History,
  before: number,
  { expiries, prices, first, last, toClose }: PricePairs,
): PricePairs {
  const start = history.starts[before]!;
  const least = nearZeroLimit(history, before);
  const share = undeliveredShare(history.market, history.months[start]!, history.days[before]!);
  if (share === 1 || share === 0 || expiries[first] !== history.expiries[start])
    return pairsOf(expiries, prices, first, last, toClose, least);
  const count = last - first + 1;
  const moved = new Float64Array(2 * count);
  moved.set(prices.subarray(first, last + 1));
  moved.set(prices.subarray(first + toClose, last + toClose + 1), count);
  moved[count] = moved[0]! + (moved[count]! - moved[0]!) / share;
  return pairsOf(expiries.subarray(first, last + 1), moved, 0, count - 1, count, least);
}

/** Between the days at two indices of a history. Undefined when their curves have no delivery in common. */
export function curveMove(history: History, before: number, after: number): CurveMove | undefined {
  const [from, to] = [history.days[before]!, history.days[after]!];
  const unbroken = unbrokenPairs(history, before, after);
  const move = unbroken
    ? { from, to, contracts: unbroken, deliveries: unbroken }
    : moveWithHoles(curveAt(history, before), curveAt(history, after));
  if (!move || !history.market.delivery) return move;
  const contracts = deliveredPairs(history, before, move.contracts);
  return {
    from,
    to,
    contracts,
    deliveries: unbroken ? contracts : deliveredPairs(history, before, move.deliveries),
  };
}

const knownMoves = cache<(CurveMove | undefined)[]>();

/** `curveMove`, which remembers the latest move to each day, so that all forecasts on a history share them. */
export function curveMoves(history: History): (before: number, after: number) => CurveMove | undefined {
  const { days } = history;
  const known = knownMoves(history, [], () => new Array<undefined>(days.length).fill(undefined));
  return (before, after) =>
    known[after]?.from === days[before] ? known[after] : (known[after] = curveMove(history, before, after));
}

/** One entry for each delivery, the nearest first. */
export function listPairs(pairs: PricePairs): { expiry: Day; opening: number; closing: number }[] {
  const { expiries, prices, first, last, toClose } = pairs;
  return Array.from(expiries.subarray(first, last + 1), (expiry, i) => ({
    expiry,
    opening: prices[first + i]!,
    closing: prices[first + i + toClose]!,
  }));
}

/** The move with `shift` added to each contract's relative change, or to its plain change. */
export function shiftedMove({ from, to, contracts }: CurveMove, shift: number, plain: boolean): CurveMove {
  const { expiries, prices, first, last, toClose } = contracts;
  const count = last - first + 1;
  const shifted = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    shifted[i] = prices[first + i]!;
    shifted[count + i] = prices[first + i + toClose]! + shift * (plain ? 1 : Math.abs(shifted[i]!));
  }
  const pairs = pairsOf(expiries.subarray(first, last + 1), shifted, 0, count - 1, count);
  return { from, to, contracts: pairs, deliveries: pairs };
}

/** Between any two dates, each read from the last settlements by then. */
export function moveOver(history: History, from: Day, to: Day): CurveMove | undefined {
  const [start, end] = [indexOnOrBefore(history, from), indexOnOrBefore(history, to)];
  return start >= 0 && end > start ? curveMove(history, start, end) : undefined;
}
