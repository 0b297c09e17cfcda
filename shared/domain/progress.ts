import type { Figure } from './runs.ts';

/**
 * Reports how much of a long task is done, from 0 to 1. It throws once the user has cancelled, so a task calls it at
 * least every 100 ms or so and lets its errors pass. Calls are cheap. A task whose main figures are known long before
 * the rest gives them once, as `headline`.
 */
export type Progress = (fraction: number, step?: string, headline?: readonly Figure[]) => void;

export const noProgress: Progress = () => undefined;

/** The progress of a part that takes the whole from `from` to `to`. */
export function partOf(progress: Progress, from: number, to: number, step?: string): Progress {
  return (fraction, innerStep, headline) => progress(from + (to - from) * fraction, innerStep ?? step, headline);
}
