import type { Day } from '../../../../shared/dates.ts';
import { interpolate } from '../../numerics/search.ts';
import type { Curve } from '../../market/history.ts';

/** Prices on two days of the same deliveries, each placed by its calendar days to run on the first. */
export interface PricePairs {
  readonly tenors: readonly number[];
  readonly opening: readonly number[];
  readonly closing: readonly number[];
  readonly allPositive: boolean;
}

/**
 * How one market's curve changed between two days. It stops at the first and last contracts quoted on both, so that
 * neither an expiry nor a new listing passes for a return.
 */
export interface CurveMove {
  readonly before: Curve;
  readonly after: Curve;
  /** The contracts quoted on both days. */
  readonly contracts: PricePairs;
  /** Those, and the contracts between them that one day lacks, at that day's market price for their delivery. */
  readonly deliveries: PricePairs;
}

function pairsAt(before: Curve, after: Curve, expiries: readonly Day[]): PricePairs {
  const opening = expiries.map((day) => interpolate(before.expiries, before.settles, day));
  const closing = expiries.map((day) => interpolate(after.expiries, after.settles, day));
  const allPositive = opening.every((price, place) => price > 0 && closing[place]! > 0);
  return { tenors: expiries.map((expiry) => expiry - before.day), opening, closing, allPositive };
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

/** Undefined when the curves have no delivery in common. */
export function curveMove(before: Curve, after: Curve): CurveMove | undefined {
  const { both, either } = merged(before.expiries, after.expiries);
  // Constant-maturity quotes share no expiry, so the later curve is read at the earlier one's.
  const shared =
    both.length > 0 ? both : either.filter((day) => day > after.expiries[0]! && before.expiries.includes(day));
  if (shared.length === 0) return undefined;
  const contracts = pairsAt(before, after, shared);
  const spanned = either.slice(either.indexOf(shared[0]!), either.indexOf(shared[shared.length - 1]!) + 1);
  return {
    before,
    after,
    contracts,
    deliveries: spanned.length === shared.length ? contracts : pairsAt(before, after, spanned),
  };
}
