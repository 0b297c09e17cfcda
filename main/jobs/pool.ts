import type { Progress } from '../../shared/domain/progress.ts';
import type { Task, TaskEnd } from './messages.ts';
import { CANCELLED, Thread, type ThreadSettings } from './thread.ts';

export interface RunOptions {
  readonly progress?: Progress;
  readonly signal?: AbortSignal;
}

interface Waiting extends RunOptions {
  readonly task: Task;
  readonly finish: (end: TaskEnd) => void;
}

export interface PoolSize {
  readonly most: number;
  /** How many threads stand ready when there is nothing to do, since starting one takes longer than most tasks. */
  readonly ready: number;
  /** How long the pool waits, after a task, before it gives memory back. */
  readonly restAfterMs?: number;
  /** A pool whose idle thread is taken over before a new one is started, so that the prices are held once. */
  readonly takesFrom?: () => Pool;
}

const REST_AFTER_MS = 15_000;

/** Threads that take tasks in the order they were given. */
export class Pool {
  readonly #settings: ThreadSettings;
  readonly #size: PoolSize;
  #threads: Thread[] = [];
  #queue: Waiting[] = [];
  #idleTimer?: NodeJS.Timeout;
  #closed = false;

  constructor(settings: ThreadSettings, size: PoolSize) {
    this.#settings = settings;
    this.#size = size;
    this.#standReady();
  }

  run(task: Task, options: RunOptions = {}): Promise<TaskEnd> {
    if (this.#closed || options.signal?.aborted) return Promise.resolve(CANCELLED);
    return new Promise((finish) => {
      const waiting = { ...options, task, finish };
      this.#queue.push(waiting);
      options.signal?.addEventListener('abort', () => this.#withdraw(waiting));
      this.#startWaiting();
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
  #freeThread(): Thread | undefined {
    this.#threads = this.#threads.filter((thread) => thread.alive);
    if (this.#threads.length < this.#size.most && this.#threads.every((thread) => thread.busy)) {
      const other = this.#size.takesFrom?.();
      this.#threads.push((other && other.#giveUpIdle()) ?? new Thread(this.#settings));
    }
    return this.#threads.find((thread) => !thread.busy);
  }

  #giveUpIdle(): Thread | undefined {
    const idle = this.#threads.find((thread) => thread.alive && !thread.busy);
    this.#threads = this.#threads.filter((thread) => thread !== idle);
    return idle;
  }

  #startWaiting(): void {
    const [next] = this.#queue;
    const thread = next && this.#freeThread();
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
    this.#idleTimer = setTimeout(() => this.#rest(), this.#size.restAfterMs ?? REST_AFTER_MS).unref();
  }

  #standReady(): void {
    while (this.#threads.filter(({ alive }) => alive).length < this.#size.ready) {
      this.#threads.push(new Thread(this.#settings));
    }
  }

  /** Threads give their memory back by closing. Only the first that stands ready keeps what it has cached. */
  #rest(): void {
    const others = this.#threads.slice(Math.min(this.#size.ready, 1));
    for (const thread of others) if (thread.hasWorked && !thread.busy) void thread.close();
    this.#standReady();
  }
}
