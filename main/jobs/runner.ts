import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import type { Lane, Method } from '../../shared/contract/method.ts';
import type { RunningJob, SessionEvent } from '../../shared/contract/session.ts';
import type { Progress } from '../../shared/domain/progress.ts';
import type { TaskName, TaskRequest } from '../services/index.ts';
import type { Task, TaskEnd } from './messages.ts';
import { Pool } from './pool.ts';
import type { ThreadSettings } from './thread.ts';

const WATCH_INTERVAL_MS = 1000;
const MOST_JOBS_AT_ONCE = Math.min(Math.max(availableParallelism() - 1, 2), 4);

export const taskOf = <Name extends TaskName>(name: Name, request: TaskRequest<Name>): Task => ({
  name,
  json: JSON.stringify(request),
});

/**
 * Runs the services of one workspace in worker threads, so that the main thread is always free. Each lane has its own
 * pool: a long job never holds up a screen, and commands keep their order.
 */
export class Runner {
  readonly #pools: Readonly<Record<Lane, Pool>>;
  readonly #emit: (event: SessionEvent) => void;
  readonly #running = new Map<string, { job: RunningJob; readonly abort: AbortController }>();
  #watchTimer?: NodeJS.Timeout;
  #dataVersion?: string;
  #closed = false;

  constructor(settings: ThreadSettings, emit: (event: SessionEvent) => void) {
    const roomy = { ...settings, youngMegabytes: 48 };
    this.#pools = {
      query: new Pool(settings, { most: 2, ready: 2 }),
      // One thread, so that the prices are held once, and for longer than the user takes between two questions.
      study: new Pool(roomy, { most: 1, ready: 0, restAfterMs: 300_000, takesFrom: () => this.#pools.job }),
      command: new Pool(settings, { most: 1, ready: 1 }),
      job: new Pool(roomy, { most: MOST_JOBS_AT_ONCE, ready: 0, takesFrom: () => this.#pools.study }),
    };
    this.#emit = emit;
  }

  get jobs(): RunningJob[] {
    return [...this.#running.values()].map(({ job }) => job);
  }

  run(task: Task, { lane, title = task.name }: Pick<Method, 'lane' | 'title'>): Promise<TaskEnd> {
    return lane === 'job' ? this.#runJob(task, title) : this.#pools[lane].run(task);
  }

  cancel(jobId: string): void {
    this.#running.get(jobId)?.abort.abort();
  }

  /** Starts to announce what other programs write. */
  async watch(): Promise<void> {
    await this.#announceWrites(false);
    if (this.#closed) return;
    this.#watchTimer = setTimeout(() => void this.watch(), WATCH_INTERVAL_MS).unref();
  }

  /** Jobs that are cut off here keep their record, and so show as interrupted the next time. */
  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#watchTimer);
    await Promise.all(Object.values(this.#pools).map((pool) => pool.close()));
  }

  async #announceWrites(byJob: boolean): Promise<void> {
    const end = await this.#pools.command.run(taskOf('upkeep.dataVersion', {}));
    if (end.type !== 'done') return;
    if (end.json !== (this.#dataVersion ?? end.json)) this.#emit({ type: 'changed', byJob });
    this.#dataVersion = end.json;
  }

  async #runJob(task: Task, title: string): Promise<TaskEnd> {
    const id = randomUUID();
    const job: RunningJob = { id, method: task.name, title, fraction: null };
    const entry = { job, abort: new AbortController() };
    const { signal } = entry.abort;
    const announce = (): void => this.#emit({ type: 'jobs', jobs: this.jobs });
    const progress: Progress = (fraction, step, headline = entry.job.headline) => {
      entry.job = { ...job, fraction, step, headline };
      announce();
    };
    this.#running.set(id, entry);
    announce();

    const recorded = await this.#pools.command.run(taskOf('upkeep.jobStarted', { id, title }), { signal });
    const end = recorded.type === 'done' ? await this.#pools.job.run(task, { progress, signal }) : recorded;
    void this.#pools.command.run(taskOf('upkeep.jobEnded', { id }));
    void this.#announceWrites(true);
    this.#running.delete(id);
    announce();
    return end;
  }
}
