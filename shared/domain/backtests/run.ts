import { z } from 'zod';
import { countOf } from '../format.ts';
import { notices } from '../notices/index.ts';
import { positionList } from '../positions.ts';
import { recordId } from '../references.ts';
import type { SavedRun } from '../runs.ts';
import type { BacktestResult } from './result.ts';
import { backtestSettings } from './settings.ts';

export const backtestInputs = z.object({
  portfolio: z.object({ id: recordId, name: z.string() }),
  positions: positionList,
  settings: backtestSettings,
  /** The data-quality flags that were open when it was run. */
  dataNotices: notices,
});
export type BacktestInputs = z.infer<typeof backtestInputs>;

export type BacktestRun = SavedRun<BacktestInputs, BacktestResult>;

/** `4,448 days from 2008-01-02 to 2025-08-29`. */
export function describePeriod({ days, horizon, from, to }: BacktestResult): string {
  const count = horizon === 1 ? countOf(days, 'day') : `${countOf(days, 'period')} of ${horizon} days`;
  return `${count} from ${from} to ${to}`;
}
