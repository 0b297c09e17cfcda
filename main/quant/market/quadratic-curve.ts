import { DAYS_PER_YEAR, yearsBetween } from '../../../shared/domain/dates.ts';
import { lowerBound } from '../numerics/search.ts';
import type { Curve } from './history.ts';

/** A contract this close to expiry trades on delivery logistics, so no fit or return reads it. */
export const EXPIRING_DAYS = 3;
/** One for each factor. */
export const FEWEST_CONTRACTS = 3;

/** The curve level + slope·τ + curvature·τ², with τ the years to delivery. */
export interface CurveFactors {
  readonly level: number;
  readonly slope: number;
  readonly curvature: number;
}

export interface QuadraticFit extends CurveFactors {
  /** 1 for a curve that is exactly flat. */
  readonly rSquared: number;
  /** The contracts fitted are those of the curve from index `first` up to, not including, `end`. */
  readonly first: number;
  readonly end: number;
}

export function quadraticPrice({ level, slope, curvature }: CurveFactors, years: number): number {
  return level + (slope + curvature * years) * years;
}

/** The same curve written in τ + `offset`, so that its level is its price at τ = −`offset`. */
export function withOrigin(factors: CurveFactors, offset: number): CurveFactors {
  const { slope, curvature } = factors;
  return { level: quadraticPrice(factors, -offset), slope: slope - 2 * curvature * offset, curvature };
}

/**
 * Least squares on the contracts with more than three days to run, up to and including the first that expires at least
 * `reachDays` away. Undefined when there are fewer than three.
 */
export function fitQuadratic(curve: Curve, reachDays = DAYS_PER_YEAR): QuadraticFit | undefined {
  const { day, expiries, settles } = curve;
  const first = lowerBound(expiries, day + EXPIRING_DAYS + 1);
  const end = Math.min(lowerBound(expiries, day + reachDays) + 1, expiries.length);
  const count = end - first;
  if (count < FEWEST_CONTRACTS) return undefined;

  let centre = 0;
  let meanPrice = 0;
  for (let i = first; i < end; i++) {
    centre += yearsBetween(day, expiries[i]!) / count;
    meanPrice += (settles[i]! - settles[first]!) / count;
  }
  meanPrice += settles[first]!;

  // Sums of powers of centred time (t) and price (p): centring keeps the normal equations well conditioned.
  let [t2, t3, t4, tp, t2p, p2] = [0, 0, 0, 0, 0, 0];
  for (let i = first; i < end; i++) {
    const time = yearsBetween(day, expiries[i]!) - centre;
    const price = settles[i]! - meanPrice;
    const square = time * time;
    t2 += square;
    t3 += square * time;
    t4 += square * square;
    tp += time * price;
    t2p += square * price;
    p2 += price * price;
  }
  const curvature = (t2 * t2p - t3 * tp) / (t2 * (t4 - (t2 * t2) / count) - t3 * t3);
  const slope = (tp - curvature * t3) / t2;
  if (!Number.isFinite(curvature)) return undefined;
  const centred = { level: meanPrice - (curvature * t2) / count, slope, curvature };
  const rSquared = p2 > 0 ? Math.min((slope * tp + curvature * t2p) / p2, 1) : 1;
  return { ...withOrigin(centred, centre), rSquared, first, end };
}

/** How many of a curve's contracts are far enough from expiry to be fitted. */
export function usableContracts({ day, expiries }: Curve): number {
  return expiries.filter((expiry) => expiry - day > EXPIRING_DAYS).length;
}
