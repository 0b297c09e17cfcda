import type { PayoffTerms } from '../../../../shared/domain/pricer/trade.ts';
import { normalCdf } from '../../numerics/distributions.ts';
import { bachelier, intrinsic, signOf } from '../formulas/european.ts';
import { covarianceAfter, futureLoading, varianceAfter, type Loading } from './factor-noise.ts';
import type { Outlook } from './outlook.ts';

/** The joint normal law of the curve at a deal's expiry. */
export interface AtExpiry {
  readonly discount: number;
  /** The years that the future then has left. */
  readonly remaining: number;
  readonly mean: Readonly<Record<'spot' | 'future' | 'slope' | 'curvature', number>>;
  readonly future: Loading;
  readonly variance: (loading: Loading) => number;
  readonly covariance: (a: Loading, b: Loading) => number;
}

export function atExpiry(outlook: Outlook): AtExpiry {
  const { last, expected, volatilities } = outlook;
  const years = outlook.yearsAhead[last]!;
  const remaining = outlook.yearsToDelivery[last]!;
  return {
    discount: outlook.discounts[last]!,
    remaining,
    mean: {
      spot: expected.spot[last]!,
      future: expected.future[last]!,
      slope: expected.slope[last]!,
      curvature: expected.curvature[last]!,
    },
    future: futureLoading(remaining),
    variance: (loading) => varianceAfter(volatilities, years, loading),
    covariance: (a, b) => covarianceAfter(volatilities, years, a, b),
  };
}

export function exerciseValue({ side, strike }: PayoffTerms, price: number): number {
  return intrinsic(signOf(side), price, strike);
}

/** The mean exercise value of a normal price. */
export function meanExerciseValue({ side, strike }: PayoffTerms, mean: number, variance: number): number {
  return bachelier(signOf(side), mean, strike, Math.sqrt(variance));
}

/** The chance that a normal variable is below zero. */
export function chanceNegative(mean: number, variance: number): number {
  return variance > 0 ? normalCdf(-mean / Math.sqrt(variance)) : Number(mean < 0);
}

export function highest(values: Float64Array): number {
  let best = -Infinity;
  for (let i = 0; i < values.length; i++) if (values[i]! > best) best = values[i]!;
  return best;
}
