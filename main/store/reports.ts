import { required } from '../../shared/domain/errors.ts';
import { REPORT_FORMATS, type EarlierReport, type ReportFormat } from '../../shared/domain/reports/reports.ts';
import type { Db } from './database.ts';
import { readRun } from './runs.ts';

export function recordReport(db: Db, runId: number, format: ReportFormat, writtenAt: string): void {
  db.prepare('INSERT OR REPLACE INTO reports (run_id, format, written_at) VALUES (?, ?, ?)').run(
    runId,
    format,
    writtenAt,
  );
}

/** The last written first. */
export function listReports(db: Db): EarlierReport[] {
  return db
    .prepare<[], { runId: number; formats: string; writtenAt: string }>(
      `SELECT run_id AS runId, group_concat(format) AS formats, max(written_at) AS writtenAt
       FROM reports GROUP BY run_id ORDER BY writtenAt DESC, run_id DESC`,
    )
    .all()
    .map(({ runId, formats, writtenAt }) => ({
      run: required(readRun(db, runId)).header,
      formats: REPORT_FORMATS.filter((format) => formats.split(',').includes(format)),
      writtenAt,
    }));
}
