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
  const pricesOn = (curve: Curve): number[] => expiries.map((day) => interpolate(curve.expiries, curve.settles, day));
  const [opening, closing] = [pricesOn(before), pricesOn(after)];
  const allPositive = Math.min(...opening, ...closing) > 0;
  return { tenors: expiries.map((expiry) => expiry - before.day), opening, closing, allPositive };
}

/** Undefined when the curves have no delivery in common. */
export function curveMove(before: Curve, after: Curve): CurveMove | undefined {
  const within = (ends: ArrayLike<Day>) => (day: Day) => day >= ends[0]! && day <= ends[ends.length - 1]!;
  const quoted = [...before.expiries].filter((expiry) => after.expiries.includes(expiry));
  // Constant-maturity quotes share no expiry, so the later curve is read at the earlier one's.
  const shared = quoted.length > 0 ? quoted : [...before.expiries].filter(within(after.expiries));
  if (shared.length === 0) return undefined;
  const contracts = pairsAt(before, after, shared);
  const either = [...new Set([...before.expiries, ...after.expiries])].filter(within(shared)).sort((a, b) => a - b);
  const deliveries = either.length === shared.length ? contracts : pairsAt(before, after, either);
  return { before, after, contracts, deliveries };
}
