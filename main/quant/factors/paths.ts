import type { Day } from '../../../shared/domain/dates.ts';
import type { FactorSet } from './factor.ts';
import { smileFollower } from './volatility/smiles.ts';

/** Courses that a set of factors might take. A price stops moving on its delivery. */
export interface Paths {
  readonly count: number;
  /** The as-of date, then the day on which each step ends. */
  readonly days: readonly Day[];
  /**
   * Each factor's value after a step, counted from 1. The array is reused by the next call. It is quickest to finish
   * with one path, in order of time, before taking the next.
   */
  at(path: number, step: number): Float64Array;
  /** One factor's value at the end of every path. Only paths of prices alone have it, where that is the quicker way. */
  readonly endsOf?: (factor: number) => Float64Array;
}

export const endOf = (paths: Paths, path: number): Float64Array => paths.at(path, paths.days.length - 1);

/** One path of one step. Unless a later day is given, no time passes. */
export function jumpTo({ asOf }: FactorSet, values: Float64Array, day = asOf): Paths {
  return { count: 1, days: [asOf, day], at: () => values };
}

/** Takes its part of `values` from one step of a path to a later one. From step 0 it starts afresh. */
export type Stepper = (path: number, from: number, to: number, values: Float64Array) => void;

/** Paths that are worked out on demand, so that a large portfolio needs no large table. */
export function steppedPaths(
  set: FactorSet,
  { count, days }: Omit<Paths, 'at'>,
  steppers: readonly Stepper[],
  followsSmiles = true,
): Paths {
  const values = set.today.slice();
  const follow = followsSmiles ? smileFollower(set) : undefined;
  let current = -1;
  let reached = 0;
  function at(path: number, step: number): Float64Array {
    if (path !== current || step < reached) reached = 0;
    if (step > reached) for (let i = 0; i < steppers.length; i++) steppers[i]!(path, reached, step, values);
    current = path;
    reached = step;
    return follow ? follow(values) : values;
  }
  return { count, days, at };
}

/** The same paths, with only some factors moving. */
export function onlyMoving(paths: Paths, today: Float64Array, moves: readonly boolean[]): Paths {
  const values = today.slice();
  function at(path: number, step: number): Float64Array {
    const all = paths.at(path, step);
    for (let i = 0; i < values.length; i++) if (moves[i]) values[i] = all[i]!;
    return values;
  }
  return { count: paths.count, days: paths.days, at };
}
