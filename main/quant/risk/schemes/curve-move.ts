import type { Day } from '../../../../shared/dates.ts';
import { interpolate } from '../../numerics/search.ts';
import type { Curve } from '../../market/history.ts';

/** Prices on two days of the same deliveries. The arrays may be a history's own: never write to them. */
export interface PricePairs {
  readonly expiries: Int32Array;
  readonly opening: Float64Array;
  readonly closing: Float64Array;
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

function pairsOf(expiries: Int32Array, opening: Float64Array, closing: Float64Array): PricePairs {
  let allPositive = true;
  for (let i = 0; i < expiries.length; i++) allPositive &&= opening[i]! > 0 && closing[i]! > 0;
  return { expiries, opening, closing, allPositive };
}

function pairsAt(before: Curve, after: Curve, days: readonly Day[]): PricePairs {
  const pricesOn = ({ expiries, settles }: Curve): Float64Array =>
    new Float64Array(days.map((day) => interpolate(expiries, settles, day)));
  return pairsOf(new Int32Array(days), pricesOn(before), pricesOn(after));
}

function haveSameContracts({ expiries: first }: Curve, { expiries: second }: Curve): boolean {
  let same = 0;
  while (same < first.length && first[same] === second[same]) same++;
  return same === first.length && same === second.length;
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
  // So it is on most days, and then the move copies no price.
  if (haveSameContracts(before, after)) {
    const contracts = pairsOf(before.expiries, before.settles, after.settles);
    return { before, after, contracts, deliveries: contracts };
  }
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
