// V8 calls out to C for these, which costs three times what a series does. Scenarios need them by the million.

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

const bits = new DataView(new ArrayBuffer(8));
/** A number's exponent and first seven binary digits name its cell. The cells run from 2⁻¹² to 2²⁰. */
const [FIRST_CELL, CELLS] = [(1023 - 12) << 7, 32 << 7];

/** For each cell, the reciprocal and the log of its middle. */
const MIDDLES = new Float64Array(2 * CELLS);
for (let cell = 0; cell < CELLS; cell++) {
  bits.setInt32(4, ((FIRST_CELL + cell) << 13) | (1 << 12), true);
  MIDDLES[2 * cell] = 1 / bits.getFloat64(0, true);
  MIDDLES[2 * cell + 1] = Math.log(bits.getFloat64(0, true));
}

/** `Math.log`, to within 1e-15 or its last digit. For a number next to 1, use `log1p`. */
export function log(x: number): number {
  bits.setFloat64(0, x, true);
  const at = ((bits.getInt32(4, true) >> 13) - FIRST_CELL) << 1;
  if (at < 0 || at >= MIDDLES.length) return Math.log(x);
  const rest = x * MIDDLES[at]! - 1;
  const square = rest * rest;
  return (
    MIDDLES[at | 1]! + rest + square * (rest * (1 / 3) - 1 / 2 + square * (rest * (1 / 5) - 1 / 4 - square * (1 / 6)))
  );
}
