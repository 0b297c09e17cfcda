import type { z } from 'zod';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { RunKindName, RunSummary } from '../../../shared/domain/runs.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import type { Threads } from '../../quant/threads.ts';

/** A kind of calculation that is saved with all it read, so that it can be reopened, recomputed and compared. */
export interface RunKind<Inputs, Result> {
  readonly name: RunKindName;
  /** Everything but the market data. Later releases must go on reading what this schema and `result` accept. */
  readonly inputs: z.ZodType<Inputs>;
  readonly result: z.ZodType<Result>;
  /** Pure: the same inputs and data give the same result, on any number of threads. */
  compute(inputs: Inputs, data: MarketData, progress: Progress, threads: Threads): Result;
  summarise(inputs: Inputs, result: Result): RunSummary;
}
