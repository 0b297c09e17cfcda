import type { Progress } from '../../shared/progress.ts';
import type { Task, TaskEnd } from './messages.ts';
import { CANCELLED, Thread, type ThreadSettings } from './thread.ts';

export interface RunOptions {
  readonly progress?: Progress;
  readonly signal?: AbortSignal;
}

interface Waiting extends RunOptions {
  readonly task: Task;
  readonly finish: (end: TaskEnd) => void;
  isOverdue?: boolean;
}

export interface PoolSize {
  readonly most: number;
  /** How many threads stay when there is nothing to do. The rest close, to give their memory back. */
  readonly kept: number;
}

const IDLE_MS = 15_000;
/** Starting a thread takes about this long, and most tasks less, so a task first waits for one that is running. */
const PATIENCE_MS = 100;

/** Threads that take tasks in the order they were given. */
export class Pool {
  readonly #settings: ThreadSettings;
  readonly #size: PoolSize;
  #threads: Thread[];
  #queue: Waiting[] = [];
  #idleTimer?: NodeJS.Timeout;
  #closed = false;

  constructor(settings: ThreadSettings, size: PoolSize) {
    this.#settings = settings;
    this.#size = size;
    this.#threads = Array.from({ length: size.kept }, () => new Thread(settings));
  }

  run(task: Task, options: RunOptions = {}): Promise<TaskEnd> {
    if (this.#closed || options.signal?.aborted) return Promise.resolve(CANCELLED);
    return new Promise((finish) => {
      const waiting: Waiting = { ...options, task, finish };
      this.#queue.push(waiting);
      options.signal?.addEventListener('abort', () => this.#withdraw(waiting));
      this.#startWaiting();
      if (!this.#queue.includes(waiting)) return;
      setTimeout(() => {
        waiting.isOverdue = true;
        this.#startWaiting();
      }, PATIENCE_MS);
    });
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#idleTimer);
    for (const waiting of this.#queue) this.#withdraw(waiting);
    await Promise.all(this.#threads.map((thread) => thread.close()));
  }

  #withdraw(waiting: Waiting): void {
    if (!this.#queue.includes(waiting)) return;
    this.#queue = this.#queue.filter((other) => other !== waiting);
    waiting.finish(CANCELLED);
  }

  /** The first free thread is preferred, since it is the likeliest to have the prices cached. */
  #threadFor({ isOverdue }: Waiting): Thread | undefined {
    this.#threads = this.#threads.filter((thread) => thread.alive);
    const mayGrow = this.#threads.length < (isOverdue ? this.#size.most : 1);
    if (mayGrow && this.#threads.every((thread) => thread.busy)) this.#threads.push(new Thread(this.#settings));
    return this.#threads.find((thread) => !thread.busy);
  }

  #startWaiting(): void {
    const [next] = this.#queue;
    const thread = next && this.#threadFor(next);
    if (!thread) return;
    this.#queue.shift();
    void this.#runOn(thread, next);
  }

  async #runOn(thread: Thread, { task, progress, signal, finish }: Waiting): Promise<void> {
    const cancel = (): void => thread.cancel();
    signal?.addEventListener('abort', cancel);
    progress?.(0);
    finish(await thread.run(task, progress));
    signal?.removeEventListener('abort', cancel);
    if (this.#closed) return;
    this.#startWaiting();
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => this.#closeIdle(), IDLE_MS).unref();
  }

  #closeIdle(): void {
    for (const thread of this.#threads.slice(this.#size.kept)) if (!thread.busy) void thread.close();
  }
}
