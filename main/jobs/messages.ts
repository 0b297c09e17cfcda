import type { Problem } from '../../shared/domain/errors.ts';
import type { Figure } from '../../shared/domain/runs.ts';
import type { TaskName } from '../services/index.ts';

export interface WorkerSettings {
  readonly workspace: string;
  /** Holds the files that the user chose, each under its id. */
  readonly uploadFolder: string;
  /** One number, which the pool sets to 1 to cancel the task in hand. */
  readonly cancelled: Int32Array;
}

/** Requests and results stay JSON text between the worker and the renderer, so the main thread never parses them. */
export interface Task {
  readonly name: TaskName;
  readonly json: string;
}

export type TaskEnd =
  | { readonly type: 'done'; readonly json: string }
  | { readonly type: 'failed'; readonly problem: Problem; readonly stack?: string };

export type ToWorker = Task | 'close';
export type FromWorker =
  | TaskEnd
  | {
      readonly type: 'progress';
      readonly fraction: number;
      readonly step?: string;
      readonly headline?: readonly Figure[];
    };
