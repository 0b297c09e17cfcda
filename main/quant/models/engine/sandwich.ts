import { Matrix } from 'ml-matrix';
import { nudged } from '../../numerics/optimiser.ts';
import { mean } from '../../numerics/statistics.ts';

/** Dates may depend on each other over this share of the period: pricing errors persist for months or years. */
const BANDWIDTH = 1 / 4;
const STEP = 1e-5;

/**
 * The covariance of estimates whose errors are neither independent nor normal: H⁻¹ΩH⁻¹, where Ω is the long-run
 * covariance of each date's slopes, with Newey and West's weights.
 */
export function sandwich(
  byDate: (point: Float64Array) => Float64Array,
  point: Float64Array,
  inverseHessian: Matrix,
): Matrix {
  const parts = byDate(point);
  const width = Math.ceil(BANDWIDTH * parts.length);
  // Sums over a sliding window, multiplied together, give those weights.
  const windowSums = Array.from(point, (_, index) => {
    const slopes = byDate(nudged(point, index, STEP)).map((part, date) => (part - parts[date]!) / STEP);
    const centre = mean(slopes);
    const at = (date: number): number => (slopes[date] ?? centre) - centre;
    let total = 0;
    return Array.from({ length: parts.length + width }, (_, date) => (total += at(date) - at(date - width)));
  });
  const effects = inverseHessian.mmul(new Matrix(windowSums));
  // Taking out the mean takes this much of the variance with it (Kiefer and Vogelsang).
  const kept = 1 - BANDWIDTH + BANDWIDTH ** 2 / 3;
  return effects.mmul(effects.transpose()).div(width * kept);
}
