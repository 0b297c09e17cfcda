import type { FactorVolatilities } from '../../../../shared/domain/pricer/trade.ts';
import { integrateUnit } from '../../numerics/gauss-legendre.ts';

/**
 * The quadratic model under the pricing measure: d level = slope dt, d slope = 2 curvature dt and d curvature = 0,
 * each plus correlated noise. The drift only moves the origin of the parabola, so every futures price is a martingale.
 * This module describes how far the three factors stray from what today's curve implies.
 */

/** Amounts of level, slope and curvature. */
export type Loading = readonly [level: number, slope: number, curvature: number];

export const LEVEL: Loading = [1, 0, 0];
export const SLOPE: Loading = [0, 1, 0];
export const CURVATURE: Loading = [0, 0, 1];

/** What a price holds of the factors `years` earlier. */
export function earlier([level, slope, curvature]: Loading, years: number): Loading {
  return [level, slope + level * years, curvature + (2 * slope + level * years) * years];
}

/** The future with `years` to run. */
export const futureLoading = (years: number): Loading => earlier(LEVEL, years);

function instantCovariance(noise: FactorVolatilities, a: Loading, b: Loading): number {
  const { level, slope, curvature } = noise;
  return (
    a[0] * b[0] * level ** 2 +
    a[1] * b[1] * slope ** 2 +
    a[2] * b[2] * curvature ** 2 +
    (a[0] * b[1] + a[1] * b[0]) * noise.levelSlope * level * slope +
    (a[0] * b[2] + a[2] * b[0]) * noise.levelCurvature * level * curvature +
    (a[1] * b[2] + a[2] * b[1]) * noise.slopeCurvature * slope * curvature
  );
}

/** The covariance of two combinations of the factors as they will stand in `years`. */
export function covarianceAfter(noise: FactorVolatilities, years: number, a: Loading, b: Loading): number {
  return years * integrateUnit((t) => instantCovariance(noise, earlier(a, t * years), earlier(b, t * years)));
}

export function varianceAfter(noise: FactorVolatilities, years: number, loading: Loading): number {
  return Math.max(covarianceAfter(noise, years, loading, loading), 0);
}

/**
 * The lower triangle, by rows, of Cholesky's factor for the noise of one step. Principal components would change
 * sign from one step length to the next, and so spoil the differences of prices that share their draws.
 */
export function stepLoadings(noise: FactorVolatilities, years: number): Float64Array {
  const covariance = (a: Loading, b: Loading): number => covarianceAfter(noise, years, a, b);
  const root = (variance: number): number => Math.sqrt(Math.max(variance, 0));
  const over = (value: number, pivot: number): number => (pivot > 0 ? value / pivot : 0);
  const level = root(covariance(LEVEL, LEVEL));
  const slopeOnLevel = over(covariance(SLOPE, LEVEL), level);
  const slope = root(covariance(SLOPE, SLOPE) - slopeOnLevel ** 2);
  const curvatureOnLevel = over(covariance(CURVATURE, LEVEL), level);
  const curvatureOnSlope = over(covariance(CURVATURE, SLOPE) - curvatureOnLevel * slopeOnLevel, slope);
  const curvature = root(covariance(CURVATURE, CURVATURE) - curvatureOnLevel ** 2 - curvatureOnSlope ** 2);
  return Float64Array.of(level, slopeOnLevel, slope, curvatureOnLevel, curvatureOnSlope, curvature);
}

export function scaleVolatilities(noise: FactorVolatilities, scale: number): FactorVolatilities {
  return { ...noise, level: scale * noise.level, slope: scale * noise.slope, curvature: scale * noise.curvature };
}

/** From the yearly covariance of two factors, numbered 0 to 2. A factor that never moves is correlated with none. */
export function volatilitiesOf(covariance: (i: number, j: number) => number): FactorVolatilities {
  const volatility = (i: number): number => Math.sqrt(covariance(i, i));
  function correlation(i: number, j: number): number {
    const scale = volatility(i) * volatility(j);
    return scale > 0 ? Math.min(Math.max(covariance(i, j) / scale, -1), 1) : 0;
  }
  return {
    level: volatility(0),
    slope: volatility(1),
    curvature: volatility(2),
    levelSlope: correlation(0, 1),
    levelCurvature: correlation(0, 2),
    slopeCurvature: correlation(1, 2),
  };
}
