// V8 calls out to C for these, which costs three times what a series does. Scenarios need them of small numbers.

const SMALL = 0.25;

/** `Math.expm1`, to the last digit or two. */
export function expm1(x: number): number {
  if (!(x > -SMALL && x < SMALL)) return Math.expm1(x);
  const square = x * x;
  const fourth = square * square;
  const low = 1 / 2 + x * (1 / 6) + square * (1 / 24 + x * (1 / 120));
  const middle = 1 / 720 + x * (1 / 5040) + square * (1 / 40_320 + x * (1 / 362_880));
  const high = 1 / 3_628_800 + x * (1 / 39_916_800) + square * (1 / 479_001_600);
  return x + square * (low + fourth * (middle + fourth * high));
}

/** `Math.log1p`, to the last digit or two, as twice an inverse hyperbolic tangent. */
export function log1p(x: number): number {
  if (!(x > -SMALL && x < SMALL)) return Math.log1p(x);
  const ratio = x / (2 + x);
  const square = ratio * ratio;
  const fourth = square * square;
  const low = 1 / 3 + square * (1 / 5) + fourth * (1 / 7 + square * (1 / 9));
  const high = 1 / 11 + square * (1 / 13) + fourth * (1 / 15 + square * (1 / 17));
  return 2 * (ratio + ratio * square * (low + fourth * fourth * high));
}
