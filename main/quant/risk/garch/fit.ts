import { cache } from '../../../../shared/domain/cache.ts';
import { mean } from '../../numerics/statistics.ts';
import {
  CONSTANT,
  differentiate,
  INTERCEPT,
  LOADING,
  MEMORY,
  misfit,
  PARAMETER_COUNT,
  REACTION,
} from './likelihood.ts';
import type { Sample } from './likelihood.ts';
import { minimiseByNewton, type BoundedProblem } from './newton.ts';

/** Return = intercept + loading·regressor + error. Next variance = constant + reaction·error² + memory·variance. */
export interface GarchFit {
  readonly intercept: number;
  readonly loading: number;
  readonly constant: number;
  readonly reaction: number;
  readonly memory: number;
  readonly logLikelihood: number;
  /** When false, the parameters are the best that the search reached. */
  readonly converged: boolean;
  /** Each error over its standard deviation. */
  readonly residuals: Float64Array;
  /** The variance of the day after the last. */
  readonly nextVariance: number;
}

// The search replaces memory by its share of 1 − reaction, so that simple bounds keep the variance stationary.
const LOWER = [-Infinity, -Infinity, 1e-6, 0, 0];
const UPPER = [Infinity, Infinity, Infinity, 0.999, 0.9999];

/** Pairs of reaction and memory. A short window's likelihood can have several peaks, so the best of these starts. */
const STARTS = [
  [0.03, 0.96],
  [0.08, 0.88],
  [0.15, 0.7],
  [0.15, 0.2],
] as const;

function problemOf(sample: Sample, hasRegressor: boolean): BoundedProblem {
  const parameters = new Float64Array(PARAMETER_COUNT);
  const at = (row: number, column: number): number => row * PARAMETER_COUNT + column;
  const within = (bounds: number[]): number[] =>
    bounds.map((bound, index) => (index === LOADING && !hasRegressor ? 0 : bound));
  return {
    lower: within(LOWER),
    upper: within(UPPER),
    value(point) {
      for (let i = 0; i < PARAMETER_COUNT; i++) parameters[i] = point[i]!;
      parameters[MEMORY]! *= 1 - point[REACTION]!;
      return misfit(sample, parameters);
    },
    differentiate(point, gradient, hessian) {
      differentiate(sample, parameters, gradient, hessian);
      // The chain rule for memory = share × room.
      const share = point[MEMORY]!;
      const room = 1 - point[REACTION]!;
      for (let other = 0; other < REACTION; other++) {
        hessian[at(REACTION, other)]! -= share * hessian[at(MEMORY, other)]!;
        hessian[at(MEMORY, other)]! *= room;
      }
      const mixed = hessian[at(MEMORY, REACTION)]!;
      const twice = hessian[at(MEMORY, MEMORY)]!;
      hessian[at(REACTION, REACTION)]! += share * (share * twice - 2 * mixed);
      hessian[at(MEMORY, REACTION)] = room * (mixed - share * twice) - gradient[MEMORY]!;
      hessian[at(MEMORY, MEMORY)] = room * room * twice;
      gradient[REACTION]! -= share * gradient[MEMORY]!;
      gradient[MEMORY]! *= room;
    },
  };
}

const STARTING_POINTS = STARTS.map(([reaction, memory]) =>
  Float64Array.of(0, 0, 1 - reaction - memory, reaction, memory / (1 - reaction)),
);

function bestStart(problem: BoundedProblem): Float64Array {
  const misfits = STARTING_POINTS.map((start) => problem.value(start));
  return STARTING_POINTS[misfits.indexOf(Math.min(...misfits))]!;
}

/** Least squares, and what it leaves, in units that do not depend on those of the data. */
interface Standardised {
  readonly sample: Sample;
  readonly intercept: number;
  readonly loading: number;
  readonly scale: number;
  readonly regressorMean: number;
  /** What the centred regressor was multiplied by: zero if it never varies. */
  readonly regressorFactor: number;
}

/** Variation below this share of a series' size is rounding error. */
const ROUNDING = 1e-12;

const samples = cache<Sample>();

/** For a number of returns. It is taken back at the next call. */
const sampleFor = (count: number): Sample =>
  samples(samples, [count], () => ({
    returns: new Float64Array(count),
    regressor: new Float64Array(count),
    errors: new Float64Array(count),
    variances: new Float64Array(count + 1),
    weights: new Float64Array(count + 1),
  }));

function standardise(returns: Float64Array, regressor: Float64Array): Standardised {
  const count = returns.length;
  const sample = sampleFor(count);
  const [regressorMean, returnsMean] = [mean(regressor), mean(returns)];
  let [variation, covariation] = [0, 0];
  for (let t = 0; t < count; t++) {
    const centred = regressor[t]! - regressorMean;
    variation += centred * centred;
    covariation += centred * (returns[t]! - returnsMean);
  }
  const spread = Math.sqrt(variation / count);
  const regressorFactor = spread > ROUNDING * Math.abs(regressorMean) ? 1 / spread : 0;
  const loading = (covariation / count) * regressorFactor ** 2;
  const intercept = returnsMean - loading * regressorMean;
  let squares = 0;
  for (let t = 0; t < count; t++) {
    sample.returns[t] = returns[t]! - intercept - loading * regressor[t]!;
    sample.regressor[t] = (regressor[t]! - regressorMean) * regressorFactor;
    squares += sample.returns[t]! ** 2;
  }
  const deviation = Math.sqrt(squares / count);
  const scale = deviation > ROUNDING * Math.abs(intercept) ? deviation : 0;
  for (let t = 0; t < count; t++) sample.returns[t] = scale > 0 ? sample.returns[t]! / scale : 0;
  return { sample, intercept, loading, scale, regressorMean, regressorFactor };
}

/**
 * A regression with GARCH(1,1) errors by Gaussian maximum likelihood, all five parameters together. Without a
 * regressor the mean is constant. The fit depends on nothing but its data: not on their units, nor on an earlier fit.
 */
export function fitGarch(returns: Float64Array, regressor: Float64Array = new Float64Array(returns.length)): GarchFit {
  const { sample, intercept, loading, scale, regressorMean, regressorFactor } = standardise(returns, regressor);
  const problem = problemOf(sample, regressorFactor > 0);
  const { point, value, converged } = minimiseByNewton(problem, bestStart(problem));
  const count = returns.length;
  const residuals = sample.errors.slice();
  for (let t = 0; t < count; t++) residuals[t]! /= Math.sqrt(sample.variances[t]!);
  const extraLoading = scale * point[LOADING]! * regressorFactor;
  return {
    intercept: intercept + scale * point[INTERCEPT]! - extraLoading * regressorMean,
    loading: loading + extraLoading,
    constant: scale ** 2 * point[CONSTANT]!,
    reaction: point[REACTION]!,
    memory: point[MEMORY]! * (1 - point[REACTION]!),
    logLikelihood: -value - count * Math.log(scale * Math.sqrt(2 * Math.PI)),
    converged,
    residuals,
    nextVariance: scale ** 2 * sample.variances[count]!,
  };
}
