import { Worker } from 'node:worker_threads';
import type { Problem } from '../../shared/domain/errors.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { FromWorker, Task, TaskEnd, ToWorker, WorkerSettings } from './messages.ts';

export interface ThreadSettings extends Omit<WorkerSettings, 'cancelled'> {
  readonly script: string;
  readonly heapMegabytes: number;
  /** For short-lived objects. Every thread soon fills it, so it is kept far under V8's default. */
  readonly youngMegabytes?: number;
}

/** A task that has not noticed Cancel by now has its thread stopped. SQLite rolls back whatever it had begun. */
const CANCEL_GRACE_MS = 700;

export const CANCELLED: TaskEnd = { type: 'failed', problem: { code: 'cancelled', message: 'The job was cancelled.' } };

function crash(error?: NodeJS.ErrnoException): TaskEnd {
  const problem: Problem =
    error?.code === 'ERR_WORKER_OUT_OF_MEMORY'
      ? { code: 'too-large', message: 'The job ran out of memory.', remedy: 'Try fewer dates, draws or positions.' }
      : { code: 'internal', message: 'The job stopped unexpectedly.', remedy: 'The log file has the details.' };
  return { type: 'failed', problem, stack: error?.stack };
}

/** One worker thread, which does one task at a time. Whatever happens to it ends that task alone. */
export class Thread {
  readonly #worker: Worker;
  readonly #cancelled = new Int32Array(new SharedArrayBuffer(4));
  readonly #exited: Promise<void>;
  #current?: { readonly finish: (end: TaskEnd) => void; readonly progress?: Progress };
  #alive = true;
  #hasWorked = false;

  constructor({ script, heapMegabytes, youngMegabytes = 24, ...settings }: ThreadSettings) {
    const workerData: WorkerSettings = { ...settings, cancelled: this.#cancelled };
    const resourceLimits = { maxOldGenerationSizeMb: heapMegabytes, maxYoungGenerationSizeMb: youngMegabytes };
    this.#worker = new Worker(script, { workerData, resourceLimits });
    this.#worker.on('message', (message: FromWorker) => {
      if (message.type === 'progress') this.#current?.progress?.(message.fraction, message.step, message.headline);
      else this.#finish(message);
    });
    this.#worker.on('error', (error) => this.#die(crash(error)));
    this.#exited = new Promise((resolve) => {
      this.#worker.on('exit', () => {
        this.#die(crash());
        resolve();
      });
    });
  }

  get alive(): boolean {
    return this.#alive;
  }

  get hasWorked(): boolean {
    return this.#hasWorked;
  }

  get busy(): boolean {
    return this.#current !== undefined;
  }

  run(task: Task, progress?: Progress): Promise<TaskEnd> {
    Atomics.store(this.#cancelled, 0, 0);
    this.#hasWorked = true;
    this.#send(task);
    return new Promise((finish) => (this.#current = { finish, progress }));
  }

  cancel(): void {
    const cancelling = this.#current;
    if (!cancelling) return;
    Atomics.store(this.#cancelled, 0, 1);
    setTimeout(() => {
      if (this.#current !== cancelling) return;
      this.#die(CANCELLED);
      void this.#worker.terminate();
    }, CANCEL_GRACE_MS).unref();
  }

  /** Cancels the task in hand, and lets the thread close its connection. */
  close(): Promise<void> {
    this.#alive = false;
    this.cancel();
    this.#send('close');
    return this.#exited;
  }

  #send(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #finish(end: TaskEnd): void {
    this.#current?.finish(end);
    this.#current = undefined;
  }

  #die(end: TaskEnd): void {
    this.#alive = false;
    this.#finish(end);
  }
}
