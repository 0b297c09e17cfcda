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

/** A place on the grid of `roughNormalCdf` is `perUnit` times x, plus `zero`. */
export const GRID = { perUnit: 512, zero: 512 * REACH } as const;
const LAST_PLACE = 2 * GRID.zero;

/** For each step of the grid, the Taylor series about its middle, with the fourth power economised into the others. */
const CUBICS = new Float64Array(4 * LAST_PLACE);
for (let place = 0; place < LAST_PLACE; place++) {
  const x = (place + 0.5) / GRID.perUnit - REACH;
  const step = 1 / GRID.perUnit;
  const slope = normalDensity(x) * step;
  const quartic = (slope * step ** 3 * (3 * x - x ** 3)) / 24;
  CUBICS[4 * place] = fromSeries(x) - quartic / 128;
  CUBICS[4 * place + 1] = slope;
  CUBICS[4 * place + 2] = (-slope * step * x) / 2 + quartic / 4;
  CUBICS[4 * place + 3] = (slope * step * step * (x * x - 1)) / 6;
}

/** At a place on the grid, and within 1e-14. It is for scenarios, whose loops are much quicker for calling no library. */
export function roughNormalCdf(place: number): number {
  if (place <= 0) return 0;
  if (place >= LAST_PLACE) return 1;
  const step = place | 0;
  const h = place - step - 0.5;
  const at = step << 2;
  return CUBICS[at]! + h * CUBICS[at | 1]! + h * h * (CUBICS[at | 2]! + h * CUBICS[at | 3]!);
}

export const normalQuantile = (p: number): number => inverseNormal(p, 0, 1);

/** The p-value of a likelihood ratio. */
export const chiSquareTail = (x: number, degrees: number): number => 1 - chiSquare(x, degrees);

/** The chance of at most `count` successes. */
export const binomialCdf = (count: number, trials: number, p: number): number => binomial(count, trials, p);
