import binomial from '@stdlib/stats-base-dists-binomial-cdf';
import chiSquare from '@stdlib/stats-base-dists-chisquare-cdf';
import normal from '@stdlib/stats-base-dists-normal-cdf';
import inverseNormal from '@stdlib/stats-base-dists-normal-quantile';

export const normalDensity = (x: number): number => Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);

const REACH = 8.5;
const KNOTS_PER_UNIT = 128;
const TERMS = 8;

/** The Taylor series of the normal distribution function about each knot. Its derivatives are Hermite polynomials. */
const SERIES = new Float64Array((2 * REACH * KNOTS_PER_UNIT + 1) * TERMS);
for (let at = 0; at < SERIES.length; at += TERMS) {
  const x = at / TERMS / KNOTS_PER_UNIT - REACH;
  SERIES[at] = normal(x, 0, 1);
  for (let n = 1, before = 0, derivative = normalDensity(x), factorial = 1; n < TERMS; factorial *= ++n) {
    SERIES[at + n] = derivative / factorial;
    [before, derivative] = [derivative, -x * derivative - (n - 1) * before];
  }
}

function fromSeries(x: number): number {
  const knot = ((x + REACH) * KNOTS_PER_UNIT + 0.5) | 0;
  const h = x - (knot / KNOTS_PER_UNIT - REACH);
  const square = h * h;
  const at = (knot * TERMS) | 0;
  const series = SERIES;
  const low = series[at + 1]! + h * series[at + 2]! + square * (series[at + 3]! + h * series[at + 4]!);
  const high = series[at + 5]! + h * series[at + 6]! + square * series[at + 7]!;
  return series[at]! + h * (low + square * square * high);
}

/** Good to 14 significant digits, and several times quicker than the error function: options spend their time here. */
export function normalCdf(x: number): number {
  return x > -REACH && x < REACH ? fromSeries(x) : x >= REACH ? 1 : normal(x, 0, 1);
}

/** Within 1e-14, for scenarios. A loop over it is much quicker for the terms left out, and for never calling the library. */
export function roughNormalCdf(x: number): number {
  if (x <= -REACH) return 0;
  if (x >= REACH) return 1;
  const knot = ((x + REACH) * KNOTS_PER_UNIT + 0.5) | 0;
  const h = x - (knot / KNOTS_PER_UNIT - REACH);
  const at = (knot * TERMS) | 0;
  const series = SERIES;
  return series[at]! + h * (series[at | 1]! + h * series[at | 2]! + h * h * (series[at | 3]! + h * series[at | 4]!));
}

export const normalQuantile = (p: number): number => inverseNormal(p, 0, 1);

/** The p-value of a likelihood ratio. */
export const chiSquareTail = (x: number, degrees: number): number => 1 - chiSquare(x, degrees);

/** The chance of at most `count` successes. */
export const binomialCdf = (count: number, trials: number, p: number): number => binomial(count, trials, p);
