import { Matrix } from 'ml-matrix';
import { Failure } from '../../../../shared/domain/errors.ts';
import type { ParameterEstimate } from '../../../../shared/domain/models/calibration.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import { hessianAt, minimise, nudged, positiveInverse, type Minimum } from '../../numerics/optimiser.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { Deviance } from './likelihood.ts';
import type { Kind, SearchSpace } from './parameters.ts';
import { sandwich } from './sandwich.ts';

export type Estimate = Pick<ParameterEstimate, 'value' | 'standardError' | 'status'>;

export interface Maximum {
  readonly point: Float64Array;
  /** In the order of the search space. */
  readonly estimates: readonly Estimate[];
  /** The log-likelihood that each start reached, the best first. */
  readonly reached: readonly number[];
  readonly converged: boolean;
}

/** In units of log-likelihood. */
const TOLERANCE = 1e-5;
const CONVERGED_WITHIN = 0.01;
/** BFGS stops short along a ridge, whose length only the measured curvature shows. */
const WORTH_A_SECOND_ROUND = 0.001;
/** BFGS learns curvature slowly when it changes, so this often it is measured afresh. */
const ITERATIONS_PER_ROUND = 100;
const MAX_ROUNDS = 5;
/** A direction with less curvature than this is flat. */
const FLAT = 1e-3;
/** A standard error this wide, in coordinates, spans most of a parameter's range. */
const UNIDENTIFIED = 2.5;
const STEP = 1e-6;

interface Summit extends Minimum {
  /** Of the coordinates, from the curvature alone. */
  readonly covariance: Matrix;
}

/** The curvature at an earlier summit is a good first guess, and a climb that arrives at one need not survey it again. */
function climb(
  { objective, gradient }: Deviance,
  space: SearchSpace,
  start: Float64Array,
  dates: number,
  earlier: readonly Summit[],
): Summit | undefined {
  let inverseHessian = Float64Array.from((earlier[0]?.covariance ?? Matrix.eye(start.length).div(dates)).to1DArray());
  let point = start;
  for (let round = 1; ; round++) {
    const search = { gradient, inverseHessian, tolerance: TOLERANCE, maxIterations: ITERATIONS_PER_ROUND };
    const minimum = minimise(objective, point, search);
    const known = earlier.find(
      ({ value, converged }) => converged && Math.abs(value - minimum.value) < CONVERGED_WITHIN,
    );
    if (known) return known;
    point = minimum.point;
    const hessian = hessianAt(objective, gradient, point, space.isLinear(point));
    if (!Number.isFinite(minimum.value + hessian.sum())) return undefined;

    const covariance = positiveInverse(hessian, FLAT);
    const slopes = Matrix.columnVector(gradient(point, objective(point)));
    const toGain = slopes.dot(covariance.mmul(slopes)) / 2;
    const converged = toGain < CONVERGED_WITHIN;
    if (round === 1 ? toGain < WORTH_A_SECOND_ROUND : converged || round === MAX_ROUNDS)
      return { ...minimum, covariance, converged };
    inverseHessian = Float64Array.from(covariance.to1DArray());
  }
}

/** A drift may well be zero, but a speed or volatility that cannot be told from zero leaves its factor in doubt. */
function isVague(kind: Kind, value: number, standardError: number): boolean {
  if (kind === 'correlation') return 2 * standardError > 1;
  return (kind === 'speed' || kind === 'volatility') && 2 * standardError > value;
}

/** Standard errors are carried from `spread`, the covariance of the coordinates, to values by the delta method. */
function estimatesAt(space: SearchSpace, { point, covariance }: Summit, spread: Matrix): Estimate[] {
  const values = space.valuesAt(point);
  const onBound = space.onBound(point);
  const jacobian = new Matrix(
    values.map((_, i) => space.valuesAt(nudged(point, i, STEP)).map((moved, j) => (moved - values[j]!) / STEP)),
  );
  const variances = jacobian.transpose().mmul(spread).mmul(jacobian).diag();
  return values.map((value, i) => {
    if (onBound[i]) return { value, standardError: null, status: 'on-bound' };
    const standardError = Math.sqrt(variances[i]!);
    const vague = isVague(space.kinds[i]!, value, standardError) || Math.sqrt(covariance.get(i, i)) > UNIDENTIFIED;
    return { value, standardError, status: vague ? 'unidentified' : 'estimated' };
  });
}

/** Near a maximum, at a fraction of the cost of reaching and surveying it. */
export function approach({ objective, gradient }: Deviance, start: Float64Array, dates: number): Float64Array {
  const inverseHessian = Float64Array.from(Matrix.eye(start.length).div(dates).to1DArray());
  return minimise(objective, start, {
    gradient,
    inverseHessian,
    tolerance: CONVERGED_WITHIN,
    maxIterations: ITERATIONS_PER_ROUND,
  }).point;
}

interface Plan {
  readonly starts: number;
  readonly seed: number;
  readonly dates: number;
  /** In place of the declared start. */
  readonly first?: Float64Array;
  /** Whether standard errors allow for errors that persist from date to date. */
  readonly persistent?: boolean;
}

/** The highest maximum found from the declared start and from seeded ones around it. */
export function maximiseLikelihood(
  deviance: Deviance,
  space: SearchSpace,
  { starts, seed, dates, first = space.start(), persistent }: Plan,
  progress: Progress,
): Maximum {
  const summits: Summit[] = [];
  for (let start = 0; start < starts; start++) {
    const step = `Start ${start + 1} of ${starts}`;
    let calls = 0;
    const objective = (point: Float64Array): number => {
      // How many calls a start will take is not known, so its share of the bar is approached but never passed.
      progress((start + 1 - Math.exp(-calls++ / (8 * point.length))) / starts, step);
      return deviance.objective(point);
    };
    const summit = climb(
      { ...deviance, objective },
      space,
      start === 0 ? first : space.start(seededRandom(seed, start)),
      dates,
      summits,
    );
    if (summit) summits.push(summit);
  }
  const [best] = summits.sort((a, b) => a.value - b.value);
  if (!best) {
    throw new Failure(
      'insufficient-data',
      'The likelihood has no maximum on these quotes: the model can match them exactly, with no error left to measure.',
      'Use more contracts, a single measurement error, or a model with fewer factors.',
    );
  }
  const spread =
    persistent && deviance.byDate ? sandwich(deviance.byDate, best.point, best.covariance) : best.covariance;
  return {
    point: best.point,
    estimates: estimatesAt(space, best, spread),
    reached: summits.map(({ value }) => -value),
    converged: best.converged,
  };
}
