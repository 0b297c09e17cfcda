import type { Db } from './database.ts';

export interface StartedJob {
  readonly id: string;
  readonly title: string;
  readonly startedAt: string;
  readonly processId: number;
}

export function insertStartedJob(db: Db, job: StartedJob): void {
  db.prepare('INSERT INTO started_jobs VALUES (:id, :title, :startedAt, :processId)').run(job);
}

export function deleteStartedJob(db: Db, id: string): void {
  db.prepare('DELETE FROM started_jobs WHERE id = ?').run(id);
}

export function listStartedJobs(db: Db): StartedJob[] {
  return db
    .prepare<[], StartedJob>(
      'SELECT id, title, started_at AS startedAt, process_id AS processId FROM started_jobs ORDER BY started_at',
    )
    .all();
}
