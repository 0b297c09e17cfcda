import { memoised } from '../../../shared/domain/cache.ts';
import { GRID, roughNormalCdf } from '../numerics/distributions.ts';
import { log } from '../numerics/series.ts';
import type { Batch } from './batch.ts';
import type { Discount } from './discount.ts';
import { withEarlyExercise } from './formulas/american.ts';
import { intrinsic, type Sign } from './formulas/european.ts';

/** A lognormal forward in each state of a batch. */
export interface Forwards {
  readonly forwards: Float64Array;
  /** What a strike is multiplied by, since some strikes move. */
  readonly units: Float64Array;
  /** Of the forward over the unit. It is infinite where either is not positive, since the outcome is then certain. */
  readonly logs: Float64Array;
  readonly deviations: Float64Array;
}

/** What an option is written on. It is worked out once for all the options whose underlying has the same key. */
export interface Underlying {
  readonly key: string;
  /** It may write to the columns of `room`, and give them back. */
  inBatch(batch: Batch, room: Forwards): Forwards;
}

/** An option that Black's formula values. */
export interface BlackOption {
  readonly underlying: Underlying;
  readonly sign: Sign;
  /** It is positive. */
  readonly strike: number;
  readonly discount: Discount;
  readonly isAmerican?: boolean;
}

/** Columns to work in. */
export interface Room extends Forwards {
  readonly payoffs: Float64Array;
  readonly worths: Float64Array;
}

/** For batches of a width. It is taken back at the next call. */
export const roomFor = memoised((width: number): Room => {
  const column = (): Float64Array => new Float64Array(width);
  const [forwards, units, logs] = [column(), column(), column()];
  return { forwards, units, logs, deviations: column(), payoffs: column(), worths: column() };
});

/** Sets the logs from the forwards and the units. */
export function withLogs(columns: Forwards): Forwards {
  const { forwards, units, logs } = columns;
  for (let i = 0; i < logs.length; i++) {
    const forward = forwards[i]!;
    const unit = units[i]!;
    logs[i] = forward <= 0 || unit <= 0 ? (forward > unit ? Infinity : -Infinity) : log(forward / unit);
  }
  return columns;
}

/** With this for a deviation of zero, the formula gives the intrinsic value and needs no branch. */
const NO_DEVIATION = 1e-150;

/** How many numbers `Strikes` has for each. */
const TERMS = 4;

/** Options on one underlying: for each strike its sign, its log, and what the forward and the unit are multiplied by. */
export type Strikes = Float64Array;

/** From the net size at each strike. A put's strike is negated. */
export function strikesOf(sizes: ReadonlyMap<number, number>): Strikes {
  const terms = new Float64Array(TERMS * sizes.size);
  let at = 0;
  sizes.forEach((size, strike) => {
    terms[at++] = Math.sign(strike);
    terms[at++] = log(Math.abs(strike));
    terms[at++] = Math.sign(strike) * size;
    terms[at++] = strike * size;
  });
  return terms;
}

const { perUnit: PER_UNIT, zero: ZERO } = GRID;

function addSeveral(totals: Float64Array, scale: number, strikes: Strikes, columns: Forwards): void {
  const { forwards, units, logs, deviations } = columns;
  for (let i = 0; i < totals.length; i++) {
    const deviation = deviations[i]! + NO_DEVIATION;
    const perLog = PER_UNIT / deviation;
    const half = (PER_UNIT / 2) * deviation;
    const logForward = logs[i]!;
    let inForwards = 0;
    let inUnits = 0;
    for (let at = 0; at < strikes.length; at += TERMS) {
      const middle = strikes[at]! * (logForward - strikes[at | 1]!) * perLog + ZERO;
      const spread = strikes[at]! * half;
      inForwards += strikes[at | 2]! * roughNormalCdf(middle + spread);
      inUnits += strikes[at | 3]! * roughNormalCdf(middle - spread);
    }
    totals[i]! += scale * (inForwards * forwards[i]! - inUnits * units[i]!);
  }
}

/** With no inner loop it is a third quicker, and an option with a volatility of its own is alone in its chain. */
function addOne(totals: Float64Array, scale: number, strikes: Strikes, columns: Forwards): void {
  const { forwards, units, logs, deviations } = columns;
  const signed = strikes[0]! * PER_UNIT;
  const logStrike = strikes[1]!;
  const perForward = scale * strikes[2]!;
  const perUnit = scale * strikes[3]!;
  for (let i = 0; i < totals.length; i++) {
    const deviation = deviations[i]! + NO_DEVIATION;
    const middle = (signed * (logs[i]! - logStrike)) / deviation + ZERO;
    const spread = (signed / 2) * deviation;
    totals[i]! +=
      perForward * forwards[i]! * roughNormalCdf(middle + spread) -
      perUnit * units[i]! * roughNormalCdf(middle - spread);
  }
}

/** Adds `scale` times the expected payoffs to each total. Revaluation spends most of its time here. */
export function addPayoffs(totals: Float64Array, scale: number, strikes: Strikes, columns: Forwards): void {
  (strikes.length === TERMS ? addOne : addSeveral)(totals, scale, strikes, columns);
}

/** Turns an American option's expected payoffs into its premiums. */
export function addEarlyExercise(
  payoffs: Float64Array,
  signedStrike: number,
  columns: Forwards,
  discounts: Float64Array,
): void {
  const sign = signedStrike > 0 ? 1 : -1;
  const strike = sign * signedStrike;
  const { forwards, logs, deviations } = columns;
  const logStrike = log(strike);
  for (let i = 0; i < payoffs.length; i++) {
    const depth = (sign * (logs[i]! - logStrike)) / deviations[i]!;
    payoffs[i] = withEarlyExercise(
      payoffs[i]!,
      intrinsic(sign, forwards[i]!, strike),
      depth,
      deviations[i]!,
      discounts[i]!,
    );
  }
}
