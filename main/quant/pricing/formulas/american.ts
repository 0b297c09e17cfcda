import { EUROPEAN, intrinsic, type Distribution, type Sign } from './european.ts';

/*
 * Early exercise of an option on a future only ever earns interest, so its value lies between the European option's and
 * that of the same option undiscounted. The share of that gap which it recovers depends on three numbers: how many
 * deviations it is in the money, the deviation itself, and the interest to expiry. Calls and puts have the same share,
 * and a normal price has that of a lognormal one with no deviation. The share is found by finite differences at a few
 * deviations and amounts of interest, as they are needed, and interpolated.
 */

/** In deviations into the money. */
const [REACH, SPACING] = [8, 1 / 16];
const POINTS = (2 * REACH) / SPACING + 1;
/** The ratio of time step to spacing at which the explicit scheme is of fourth order. */
const STEPS = 3 / SPACING ** 2;
/** Nearer the ends than this, the grid feels its boundary. */
const TRUSTED_REACH = 6;

const [DEVIATION_STEP, DEVIATIONS] = [1 / 8, 48];
/** Of the root of the interest. */
const [INTEREST_STEP, INTERESTS] = [1 / 32, 64];

/** The share at each point, for prices in units of the root of forward times strike. */
function solveShares(deviation: number, interest: number): Float64Array {
  const payoff = Float64Array.from({ length: POINTS }, (_, i) => {
    const depth = Math.max(i * SPACING - REACH, 0);
    return deviation > 0 ? Math.sinh((deviation * depth) / 2) : depth;
  });
  const side = 1 / (4 + 2 * Math.cosh((deviation * SPACING) / 2));
  const stepDiscount = Math.exp(-interest / STEPS);
  const [early, undiscounted] = [payoff.slice(), payoff.slice()];
  for (let step = 0; step < STEPS; step++) {
    for (let i = 1, earlyBelow = 0, below = 0; i < POINTS - 1; i++) {
      const held = stepDiscount * side * (earlyBelow + 4 * early[i]! + early[i + 1]!);
      const waited = side * (below + 4 * undiscounted[i]! + undiscounted[i + 1]!);
      earlyBelow = early[i]!;
      below = undiscounted[i]!;
      early[i] = held > payoff[i]! ? held : payoff[i]!;
      undiscounted[i] = waited;
    }
  }
  const discount = Math.exp(-interest);
  const boundary = early.findIndex((value, i) => value > 0 && value === payoff[i]);
  // Past the exercise boundary the share is bent down, so that the intrinsic value wins exactly.
  const bend = (i: number): number => 0.01 * (Math.max(i - boundary, 0) * SPACING) ** 2;
  return early.map((value, i) => (value / undiscounted[i]! - discount) / (1 - discount) - bend(i));
}

const solved = new Array<Float64Array | undefined>((DEVIATIONS + 1) * (INTERESTS + 1)).fill(undefined);

/** By a quadratic B-spline, so that delta is continuous. `offset` is from the nearest point, in spacings. */
function shareAt(row: number, column: number, point: number, offset: number): number {
  const shares = (solved[row * (INTERESTS + 1) + column] ??= solveShares(
    row * DEVIATION_STEP,
    ((column + 1) * INTEREST_STEP) ** 2,
  ));
  const rise = shares[point + 1]! - shares[point]!;
  const before = shares[point]! - shares[point - 1]!;
  return shares[point]! + (rise * (0.5 + offset) ** 2 - before * (0.5 - offset) ** 2) / 2;
}

function recoveredShare(depth: number, deviation: number, interest: number): number {
  const along = (Math.min(Math.max(depth, -TRUSTED_REACH), TRUSTED_REACH) + REACH) / SPACING;
  const point = (along + 0.5) | 0;
  const offset = along - point;
  const down = Math.min(deviation / DEVIATION_STEP, DEVIATIONS - 1);
  const across = Math.min(Math.max(Math.sqrt(interest) / INTEREST_STEP - 1, 0), INTERESTS - 1);
  const row = down | 0;
  const column = across | 0;
  const right = across - column;
  const near = (1 - right) * shareAt(row, column, point, offset) + right * shareAt(row, column + 1, point, offset);
  const far =
    (1 - right) * shareAt(row + 1, column, point, offset) + right * shareAt(row + 1, column + 1, point, offset);
  return Math.max(near + (down - row) * (far - near), 0);
}

/**
 * From the European option's expected payoff and the intrinsic value. `depth` is in deviations into the money, and is
 * not finite for an option whose outcome is certain.
 */
export function withEarlyExercise(
  undiscounted: number,
  exercised: number,
  depth: number,
  logDeviation: number,
  discount: number,
): number {
  const share = discount < 1 && Number.isFinite(depth) ? recoveredShare(depth, logDeviation, -Math.log(discount)) : 0;
  return Math.max(undiscounted * (discount + (1 - discount) * share), exercised);
}

/** The premium of an American option on a future. `discount` is from expiry. */
export function american(
  distribution: Distribution,
  sign: Sign,
  forward: number,
  strike: number,
  deviation: number,
  discount: number,
): number {
  const undiscounted = EUROPEAN[distribution](sign, forward, strike, deviation);
  const isNormal = distribution === 'normal';
  const depth = (sign * (isNormal ? forward - strike : Math.log(Math.max(forward, 0) / strike))) / deviation;
  return withEarlyExercise(undiscounted, intrinsic(sign, forward, strike), depth, isNormal ? 0 : deviation, discount);
}
