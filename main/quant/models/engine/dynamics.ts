export type Vector = readonly number[];
export type Square = readonly Vector[];

/** The drift b + AX of the factors X under one measure. */
export interface Drift {
  /** b. */
  readonly constant: Vector;
  /** A. The filter needs it upper triangular: a factor's drift may depend on itself and on later factors. */
  readonly feedback: Square;
}

export interface Gaussian {
  readonly mean: Vector;
  readonly covariance: Square;
}

/** The (log) futures price at one maturity is intercept + loadings·X. */
export interface FuturesTerms {
  readonly intercept: number;
  readonly loadings: Vector;
}

/** Noise whose covariance is in proportion to the second of two factors. The model is then affine, but not Gaussian. */
export interface SquareRoot {
  /** The value of that factor at which the covariance is as stated. */
  readonly usual: number;
  /** The value that it reverts to. */
  readonly longRun: number;
  readonly termsAt: (years: number) => FuturesTerms;
}

/** A linear Gaussian model, dX = (b + AX)dt + R dW, with time in years. Everything else is derived from this. */
export interface Dynamics {
  /** Whether `spot` gives the logarithm of the spot price, or the price itself. */
  readonly link: 'log' | 'price';
  /** c, such that the (log) spot price is cX. */
  readonly spot: Vector;
  readonly realWorld: Drift;
  readonly riskNeutral: Drift;
  /** RR′. */
  readonly covariance: Square;
  /** The factor that is the short interest rate, in a model that has one. */
  readonly shortRate?: number;
  /** The size at one year of a fixed bend in the curve, which frees the volatilities from explaining its mean shape. */
  readonly curveResidual?: number;
  readonly squareRoot?: SquareRoot;
}

/** Over some span of time X becomes decay·X + mean, plus noise of this covariance. */
export interface Transition extends Gaussian {
  readonly decay: Square;
}

/** The usual case, in which risk premia are constant: the two measures share A. */
export function drifts(
  feedback: Square,
  realWorld: Vector,
  riskNeutral: Vector,
): Pick<Dynamics, 'realWorld' | 'riskNeutral'> {
  return { realWorld: { feedback, constant: realWorld }, riskNeutral: { feedback, constant: riskNeutral } };
}

export function diagonal(entries: Vector): number[][] {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
}

/** Correlations are listed pair by pair: (1, 2), (1, 3), (2, 3), (1, 4), (2, 4), (3, 4). */
export function covarianceOf(volatilities: Vector, correlations: Vector): Square {
  const correlation = (low: number, high: number): number => correlations[(high * (high - 1)) / 2 + low]!;
  return volatilities.map((first, i) =>
    volatilities.map((second, j) => first * second * (i === j ? 1 : correlation(Math.min(i, j), Math.max(i, j)))),
  );
}

export function scaledBy(matrix: Square, scale: number): Square {
  return matrix.map((row) => row.map((entry) => scale * entry));
}

/** As a share of its long-run value. A filter can put a square-root factor below zero, where it would have no noise. */
const LOWEST_LEVEL = 0.1;

export const noiseLevel = ({ longRun }: SquareRoot, state: ArrayLike<number>): number =>
  Math.max(state[1]!, LOWEST_LEVEL * longRun);

/** What multiplies the stated covariance when the factors are at `state`. */
export function noiseScale({ squareRoot }: Dynamics, state: ArrayLike<number>): number {
  return squareRoot ? noiseLevel(squareRoot, state) / squareRoot.usual : 1;
}

export function inner(a: Vector, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

/** a′Mb. */
export function bilinear(a: Vector, matrix: Square, b: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i]! * inner(matrix[i]!, b);
  return total;
}

/** Where the factors are expected to be after a transition. */
export function meanAfter({ decay, mean }: Transition, state: ArrayLike<number>): Vector {
  return decay.map((row, i) => inner(row, state) + mean[i]!);
}
