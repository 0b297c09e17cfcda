import { once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { FactorSet } from './factor.ts';
import { smileFollower } from './volatility/smiles.ts';

/** The factors on `width` paths in a row. Flat loops along a factor's values are what makes revaluation quick. */
export interface Block {
  /** The factor at index `f` has those from `f * width` on. */
  readonly values: Float64Array;
  /** Sets them as they stand after a step, from path `first` on. It is quickest to take the steps in order of time. */
  load(first: number, step: number): void;
}

/** Courses that a set of factors might take. A price stops moving on its delivery. */
export interface Paths {
  readonly count: number;
  /** The as-of date, then the day on which each step ends. */
  readonly days: readonly Day[];
  /** Each factor's value after a step, counted from 1. The array is reused by the next call. */
  at(path: number, step: number): Float64Array;
  /** Paths without it are copied into a block one at a time. */
  readonly blockOf?: (width: number) => Block;
}

/** How many paths there are, and on which days. */
export type Course = Pick<Paths, 'count' | 'days'>;

export const endOf = (paths: Paths, path: number): Float64Array => paths.at(path, paths.days.length - 1);

/** One path of one step. Unless a later day is given, no time passes. */
export function jumpTo({ asOf }: FactorSet, values: Float64Array, day = asOf): Paths {
  return { count: 1, days: [asOf, day], at: () => values };
}

/** Gives the factors of a block from index `first` up to `end` their values in `row`, on every path. */
export function spread(
  row: Float64Array,
  values: Float64Array,
  width: number,
  first = 0,
  end = row.length,
): Float64Array {
  if (width === 1) for (let factor = first; factor < end; factor++) values[factor] = row[factor]!;
  else for (let factor = first; factor < end; factor++) values.fill(row[factor]!, factor * width, (factor + 1) * width);
  return values;
}

/** The values of a block in which every path is `row`. */
export const repeated = (row: Float64Array, width: number): Float64Array =>
  spread(row, new Float64Array(row.length * width), width);

let counting = new Int32Array(0);

/** The picks of paths that take each move in turn. They are shared: never write to them. */
export function inOrder(count: number): Int32Array {
  if (count > counting.length) counting = new Int32Array(count).map((_, path) => path);
  return counting.subarray(0, count);
}

/**
 * Adds to each path's gain `weight` times the rise from `today` in the values from index `start` on. Call loops like this
 * one from `forEach`: inlined in a `for…of`, whose body V8 guards with a `try`, they run at half the speed.
 */
export function addGains(
  gains: Float64Array,
  weight: number,
  values: Float64Array,
  start: number,
  today: number,
): void {
  for (let path = 0; path < gains.length; path++) gains[path]! += weight * (values[start + path]! - today);
}

/** `size` is the number of factors. */
export function blockOf(paths: Paths, size: number, width: number): Block {
  if (paths.blockOf) return paths.blockOf(width);
  const values = new Float64Array(size * width);
  function load(first: number, step: number): void {
    for (let path = 0; path < width; path++) {
      const row = paths.at(first + path, step);
      for (let factor = 0; factor < size; factor++) values[factor * width + path] = row[factor]!;
    }
  }
  return { values, load };
}

function fromBlocks({ count, days }: Course, blockOf: (width: number) => Block): Paths {
  const single = once(() => blockOf(1));
  function at(path: number, step: number): Float64Array {
    const block = single();
    block.load(path, step);
    return block.values;
  }
  return { count, days, at, blockOf };
}

/**
 * For blocks of some width: takes its part of the `values` from one step of the paths to a later one. From step 0 it
 * starts afresh.
 */
export type Stepper = (values: Float64Array, width: number) => (first: number, from: number, to: number) => void;

/** Paths that are worked out on demand, so that a large portfolio needs no large table. */
export function steppedPaths(
  set: FactorSet,
  course: Course,
  steppers: readonly Stepper[],
  followsSmiles = true,
): Paths {
  const follow = followsSmiles ? smileFollower(set) : undefined;
  return fromBlocks(course, (width) => {
    const stepped = repeated(set.today, width);
    const values = follow ? stepped.slice() : stepped;
    const advances = steppers.map((stepper) => stepper(stepped, width));
    let current = -1;
    let reached = 0;
    function load(first: number, step: number): void {
      if (first !== current || step < reached) reached = 0;
      if (step > reached) advances.forEach((advance) => advance(first, reached, step));
      current = first;
      reached = step;
      if (!follow) return;
      values.set(stepped);
      follow(values, width);
    }
    return { values, load };
  });
}

/** The same paths, with only some factors moving. */
export function onlyMoving(paths: Paths, today: Float64Array, moves: readonly boolean[]): Paths {
  return fromBlocks(paths, (width) => {
    const [all, values] = [blockOf(paths, today.length, width), repeated(today, width)];
    function load(first: number, step: number): void {
      all.load(first, step);
      for (let start = moves.indexOf(true), end; start >= 0; start = moves.indexOf(true, end)) {
        for (end = start; moves[end];) end++;
        values.set(all.values.subarray(start * width, end * width), start * width);
      }
    }
    return { values, load };
  });
}
