import { cache } from '../../../shared/domain/cache.ts';
import { roughNormalCdf } from '../numerics/distributions.ts';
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

const rooms = cache<Room>();

/** It is taken back at the next call. */
export const roomFor = ({ width }: Batch): Room =>
  rooms(rooms, [width], () => {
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
    logs[i] = forward <= 0 || unit <= 0 ? (forward > unit ? Infinity : -Infinity) : Math.log(forward / unit);
  }
  return columns;
}

/** With this for a deviation of zero, the formula gives the intrinsic value and needs no branch. */
const NO_DEVIATION = 1e-150;

/** Adds `size` times the expected payoff to each total. A put's strike is negated. Revaluation spends most of its time here. */
export function addPayoffs(totals: Float64Array, size: number, signedStrike: number, columns: Forwards): void {
  const sign = signedStrike > 0 ? 1 : -1;
  const strike = sign * signedStrike;
  const { forwards, units, logs, deviations } = columns;
  const logStrike = Math.log(strike);
  const weight = sign * size;
  for (let i = 0; i < totals.length; i++) {
    const deviation = sign * (deviations[i]! + NO_DEVIATION);
    const upper = (logs[i]! - logStrike) / deviation + deviation / 2;
    totals[i]! +=
      weight * (forwards[i]! * roughNormalCdf(upper) - strike * units[i]! * roughNormalCdf(upper - deviation));
  }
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
  const logStrike = Math.log(strike);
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
