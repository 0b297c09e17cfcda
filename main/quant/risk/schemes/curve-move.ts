import { interpolate } from '../../numerics/search.ts';
import type { Curve } from '../../market/history.ts';

/** How one market's curve changed between two days, contract by contract, so that a roll is never a return. */
export interface CurveMove {
  readonly before: Curve;
  readonly after: Curve;
  /** For each contract quoted on both days: its calendar days to run on the first, and its two settlements. */
  readonly tenors: readonly number[];
  readonly opening: readonly number[];
  readonly closing: readonly number[];
  readonly allPositive: boolean;
}

/** Undefined when the curves have no delivery in common. */
export function curveMove(before: Curve, after: Curve): CurveMove | undefined {
  const places = [...before.expiries.keys()];
  let shared = places.filter((place) => after.expiries.includes(before.expiries[place]!));
  if (shared.length === 0) {
    // Constant-maturity quotes share no expiry, so the later curve is read at the earlier one's.
    const [start, end] = [after.expiries[0]!, after.expiries[after.expiries.length - 1]!];
    shared = places.filter((place) => before.expiries[place]! > start && before.expiries[place]! < end);
  }
  if (shared.length === 0) return undefined;
  const opening = shared.map((place) => before.settles[place]!);
  const closing = shared.map((place) => interpolate(after.expiries, after.settles, before.expiries[place]!));
  return {
    before,
    after,
    tenors: shared.map((place) => before.expiries[place]! - before.day),
    opening,
    closing,
    allPositive: opening.every((price) => price > 0) && closing.every((price) => price > 0),
  };
}
