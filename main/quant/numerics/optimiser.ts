import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type Objective = (point: Float64Array) => number;
/** It is only asked for at the point where the objective was last evaluated, so the two can share their work. */
export type Gradient = (point: Float64Array, value: number) => Float64Array;

export interface Search {
  /** Forward differences when left out. */
  readonly gradient?: Gradient;
  /** The search ends when a full step is expected to gain less than this, in the objective's own units. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** Row by row. That of an earlier minimum makes a warm start. */
  readonly inverseHessian?: Float64Array;
}

export interface Minimum {
  readonly point: Float64Array;
  readonly value: number;
  /** False when the iterations ran out, or no lower point was found where the slope promised one. */
  readonly converged: boolean;
  readonly iterations: number;
  readonly inverseHessian: Float64Array;
}

interface Trial {
  readonly point: Float64Array;
  readonly value: number;
  readonly slopes: Float64Array;
}

const DIFFERENCE_STEP = 1e-7;
const HESSIAN_STEP = 1e-4;
/** For a coordinate along which a difference is exact at any step. */
export const LONG_STEP = 0.1;
const SUFFICIENT_DECREASE = 1e-4;
const SUFFICIENT_FLATTENING = 0.9;
const MAX_TRIALS = 25;
/** Coordinates are taken to be of order one, so a longer first try would only leap into overflow. */
const LONGEST_FIRST_STEP = 1;

function dot(a: Float64Array, b: Float64Array, offset = 0): number {
  let total = 0;
  for (let i = 0; i < b.length; i++) total += a[offset + i]! * b[i]!;
  return total;
}

function times(matrix: Float64Array, vector: Float64Array): Float64Array {
  return vector.map((_, row) => dot(matrix, vector, row * vector.length));
}

/** A copy of a point with one coordinate moved. */
export function nudged(point: Float64Array, index: number, step: number): Float64Array {
  const moved = point.slice();
  moved[index]! += step;
  return moved;
}

export function forwardDifferences(objective: Objective): Gradient {
  return (point, value) =>
    point.map((coordinate, i) => {
      const step = DIFFERENCE_STEP * Math.max(Math.abs(coordinate), 1);
      return (objective(nudged(point, i, step)) - value) / step;
    });
}

/** A point along `direction` that meets Wolfe's conditions, or failing that the last one that was lower. */
function lineSearch(objective: Objective, gradient: Gradient, from: Trial, direction: Float64Array): Trial | undefined {
  const slope = dot(from.slopes, direction);
  let step = Math.min(1, LONGEST_FIRST_STEP / Math.max(...direction.map(Math.abs)));
  let [tooShort, tooLong] = [0, Infinity];
  let lower: Trial | undefined;
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = from.point.map((coordinate, i) => coordinate + step * direction[i]!);
    const value = objective(point);
    if (Number.isFinite(value) && value <= from.value + SUFFICIENT_DECREASE * step * slope) {
      lower = { point, value, slopes: gradient(point, value) };
      if (tooLong < Infinity || dot(lower.slopes, direction) >= SUFFICIENT_FLATTENING * slope) break;
      tooShort = step;
      step *= 3;
    } else {
      if (tooShort > 0) break;
      tooLong = step;
      const parabolaLow = (-slope * step) / (2 * (value - from.value - slope * step));
      step *= Number.isFinite(parabolaLow) ? Math.min(Math.max(parabolaLow, 0.1), 0.5) : 0.1;
    }
  }
  return lower;
}

/** The BFGS update, in place. It is skipped where the objective does not curve upwards along the step. */
function learnCurvature(inverse: Float64Array, from: Trial, to: Trial): void {
  const step = to.point.map((coordinate, i) => coordinate - from.point[i]!);
  const change = to.slopes.map((slope, i) => slope - from.slopes[i]!);
  const curvature = dot(step, change);
  if (!(curvature > 0)) return;
  const mapped = times(inverse, change);
  const weight = 1 + dot(change, mapped) / curvature;
  for (let i = 0; i < step.length; i++) {
    for (let j = 0; j < step.length; j++) {
      inverse[i * step.length + j]! +=
        (weight * step[i]! * step[j]! - mapped[i]! * step[j]! - step[i]! * mapped[j]!) / curvature;
    }
  }
}

/**
 * A local minimum by BFGS. There are no constraints: map bounded parameters onto the whole line, at a scale of about
 * one. The objective may return NaN or Infinity where it is not defined.
 */
export function minimise(objective: Objective, start: ArrayLike<number>, search: Search = {}): Minimum {
  const { gradient = forwardDifferences(objective), tolerance = 1e-8, maxIterations = 500 } = search;
  const inverseHessian = search.inverseHessian?.slice() ?? Float64Array.from(Matrix.eye(start.length).to1DArray());
  const point = Float64Array.from(start);
  const value = objective(point);
  if (!Number.isFinite(value)) return { point, value: Infinity, converged: false, iterations: 0, inverseHessian };

  let current: Trial = { point, value, slopes: gradient(point, value) };
  for (let iterations = 0; ; iterations++) {
    const direction = times(inverseHessian, current.slopes).map((component) => -component);
    const expectedGain = -dot(current.slopes, direction) / 2;
    const converged = Math.abs(expectedGain) < tolerance;
    const goesOn = expectedGain >= tolerance && iterations < maxIterations;
    const next = goesOn ? lineSearch(objective, gradient, current, direction) : undefined;
    if (!next) return { point: current.point, value: current.value, converged, iterations, inverseHessian };
    learnCurvature(inverseHessian, current, next);
    current = next;
  }
}

/**
 * Second derivatives, by central differences of the gradient. Along a coordinate in which the objective is quadratic a
 * long step is exact, and keeps the gradient's rounding from swamping a slight curvature.
 */
export function hessianAt(
  objective: Objective,
  gradient: Gradient,
  point: Float64Array,
  isQuadratic: readonly boolean[] = [],
): Matrix {
  const slopesAt = (moved: Float64Array): Float64Array => gradient(moved, objective(moved));
  const steps = Array.from(point, (_, i) => (isQuadratic[i] ? LONG_STEP : HESSIAN_STEP));
  const rises = steps.map((step, i) => {
    const below = slopesAt(nudged(point, i, -step));
    return slopesAt(nudged(point, i, step)).map((slope, j) => slope - below[j]!);
  });
  // Each cross term is found twice, and the longer step counts for more.
  return new Matrix(
    steps.map((own, i) => steps.map((other, j) => (rises[i]![j]! + rises[j]![i]!) / (2 * (own + other)))),
  );
}

/** The inverse of a symmetric matrix after each eigenvalue is made positive and at least `floor`. */
export function positiveInverse(matrix: Matrix, floor: number): Matrix {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
  const inverses = realEigenvalues.map((value) => 1 / Math.max(Math.abs(value), floor));
  return eigenvectorMatrix.clone().mulRowVector(inverses).mmul(eigenvectorMatrix.transpose());
}
