import { memoised } from '../../../../shared/domain/cache.ts';

/** A smooth function of a few bounded variables. */
export interface BoundedProblem {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  value(point: Float64Array): number;
  /** Fills in the gradient, and the Hessian's lower triangle by rows, at the point last given to `value`. */
  differentiate(point: Float64Array, gradient: Float64Array, hessian: Float64Array): void;
}

export interface Minimum {
  readonly point: Float64Array;
  readonly value: number;
  readonly converged: boolean;
}

const MOST_STEPS = 100;
const MOST_HALVINGS = 30;
/** The search stops when a full step promises to gain less than this. */
const TOLERANCE = 1e-9;
/** Near the minimum each step squares the error. So one that promises this little, and keeps to it this closely, is the last. */
const LAST_STEP = { promised: 1e-5, miss: 0.005 };

/** Cholesky's factor of the Hessian's `free` rows and columns, its diagonal raised by a share. False if there is none. */
function factorise(
  hessian: Float64Array,
  size: number,
  free: number[],
  damping: number,
  factor: Float64Array,
): boolean {
  for (let i = 0; i < free.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = hessian[free[i]! * size + free[j]!]!;
      if (i === j) rest += damping * (Math.abs(rest) + 1);
      for (let k = 0; k < j; k++) rest -= factor[i * size + k]! * factor[j * size + k]!;
      if (i === j && !(rest > 0)) return false;
      factor[i * size + j] = i === j ? Math.sqrt(rest) : rest / factor[j * size + j]!;
    }
  }
  return true;
}

/** Newton's step in the `free` variables, damped as far as it takes to lead downhill. */
function solveStep(
  gradient: Float64Array,
  hessian: Float64Array,
  free: number[],
  factor: Float64Array,
  step: Float64Array,
): void {
  const size = gradient.length;
  let damping = 1e-10;
  while (!factorise(hessian, size, free, damping, factor) && damping < 1e12) damping = Math.max(4 * damping, 1e-4);
  step.fill(0);
  for (let i = 0; i < free.length; i++) {
    let rest = -gradient[free[i]!]!;
    for (let k = 0; k < i; k++) rest -= factor[i * size + k]! * step[free[k]!]!;
    step[free[i]!] = rest / factor[i * size + i]!;
  }
  for (let i = free.length - 1; i >= 0; i--) {
    let rest = step[free[i]!]!;
    for (let k = i + 1; k < free.length; k++) rest -= factor[k * size + i]! * step[free[k]!]!;
    step[free[i]!] = rest / factor[i * size + i]!;
  }
}

const squaresOf = memoised((size: number) => [new Float64Array(size * size), new Float64Array(size * size)] as const);

/**
 * Newton's method within bounds. A variable on a bound is held there while the gradient or the step points outward. The
 * point that it gives is the last that it gave to `value`.
 */
export function minimiseByNewton(problem: BoundedProblem, start: Float64Array): Minimum {
  const { lower, upper } = problem;
  const size = start.length;
  const vector = (): Float64Array => new Float64Array(size);
  const [point, trial, gradient, step] = [start.slice(), start.slice(), vector(), vector()];
  const [hessian, factor] = squaresOf(size);
  const isBlocked = (i: number, heading: number): boolean =>
    heading < 0 ? point[i]! <= lower[i]! : heading > 0 && point[i]! >= upper[i]!;
  const variables = [...lower.keys()].filter((i) => lower[i]! < upper[i]!);
  let value = problem.value(point);

  /** Moves along the step, no further than the first bound, to a lower value if there is one. */
  function descend(): boolean {
    let length = 1;
    for (const i of variables) {
      if (step[i] !== 0) length = Math.min(length, ((step[i]! < 0 ? lower : upper)[i]! - point[i]!) / step[i]! + 1e-9);
    }
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      for (const i of variables) trial[i] = Math.min(Math.max(point[i]! + length * step[i]!, lower[i]!), upper[i]!);
      const reached = problem.value(trial);
      if (reached > value || Number.isNaN(reached)) continue;
      value = reached;
      point.set(trial);
      return true;
    }
    return false;
  }

  for (let steps = 0; steps < MOST_STEPS; steps++) {
    problem.differentiate(point, gradient, hessian);
    let free = variables.filter((i) => !isBlocked(i, -gradient[i]!));
    solveStep(gradient, hessian, free, factor, step);
    while (free.some((i) => isBlocked(i, step[i]!))) {
      free = free.filter((i) => !isBlocked(i, step[i]!));
      solveStep(gradient, hessian, free, factor, step);
    }
    const promised = -free.reduce((total, i) => total + gradient[i]! * step[i]!, 0);
    if (promised < TOLERANCE) return { point, value, converged: true };
    const before = value;
    if (!descend()) break;
    const isAsPromised = Math.abs((2 * (before - value)) / promised - 1) < LAST_STEP.miss;
    if (promised < LAST_STEP.promised && isAsPromised && free.length === variables.length)
      return { point, value, converged: true };
  }
  return { point, value: problem.value(point), converged: false };
}
