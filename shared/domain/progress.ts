/**
 * Reports how much of a long task is done, from 0 to 1. It throws once the user has cancelled, so a task calls it at
 * least every 100 ms or so and lets its errors pass. Calls are cheap.
 */
export type Progress = (fraction: number, step?: string) => void;

export const noProgress: Progress = () => undefined;

/** The progress of a part that takes the whole from `from` to `to`. */
export function partOf(progress: Progress, from: number, to: number, step?: string): Progress {
  return (fraction, innerStep) => progress(from + (to - from) * fraction, innerStep ?? step);
}
