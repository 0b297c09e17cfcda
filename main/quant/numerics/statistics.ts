export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i]!;
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The mean of the absolute values. */
export function meanSize(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]!);
  return total / values.length;
}

/** Two running totals let the processor work on both at once. */
export function dot(xs: Float64Array, ys: Float64Array): number {
  let even = 0;
  let odd = xs.length % 2 ? xs[xs.length - 1]! * ys[xs.length - 1]! : 0;
  for (let i = 1; i < xs.length; i += 2) {
    even += xs[i - 1]! * ys[i - 1]!;
    odd += xs[i]! * ys[i]!;
  }
  return even + odd;
}

/** The sample covariance, over n − 1. */
export function covariance(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  const xMean = mean(xs);
  const yMean = mean(ys);
  let total = 0;
  for (let i = 0; i < xs.length; i++) total += (xs[i]! - xMean) * (ys[i]! - yMean);
  return total / (xs.length - 1);
}

/** The indices of some values, from that of the least to that of the greatest. Equals keep their order. */
export function ascendingOrder(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, index) => index).sort((a, b) => values[a]! - values[b]!);
}

/** The places that a value may be out of order, on average, for sorting by insertion to be the quicker. */
const MOST_DISORDER = 16;

/** Sorts in place, several times faster than `sort` when the values are nearly in order and little slower otherwise. */
export function sortNearlyOrdered(values: Float64Array): Float64Array {
  for (let next = 1, shifts = 0; next < values.length; next++) {
    if (shifts > MOST_DISORDER * next) return values.sort();
    const value = values[next]!;
    let index = next;
    for (; index > 0 && values[index - 1]! > value; index--) values[index] = values[index - 1]!;
    values[index] = value;
    shifts += next - index;
  }
  return values;
}

/** Where `quantile` reads among `count` ascending values, counted from 0. */
export function quantileIndex(count: number, p: number): number {
  return Math.min(Math.max((count + 1) * p - 1, 0), count - 1);
}

/**
 * The order statistic at (n + 1)p of ascending values, interpolated (R's type 6), so that one more draw falls below
 * it with probability p. It stops at the first and last values.
 */
export function quantile(sorted: ArrayLike<number>, p: number): number {
  const index = quantileIndex(sorted.length, p);
  const below = Math.floor(index);
  return sorted[below]! + (index - below) * (sorted[Math.ceil(index)]! - sorted[below]!);
}
