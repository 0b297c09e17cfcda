import type { IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { OfficialDay } from '../../../shared/domain/official/days.ts';
import { sameSettings } from '../../../shared/domain/risk/settings.ts';
import type { RunHeader } from '../../../shared/domain/runs.ts';
import { transaction, type Db } from '../../store/database.ts';
import { officialRuns } from '../../store/official-days.ts';
import { listReports } from '../../store/reports.ts';
import { listRuns } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { riskRun } from '../risk/run-kind.ts';
import { savedRisk } from '../risk/saved.ts';
import { loadRun } from '../runs/load.ts';
import { makeOfficial } from './days.ts';

// Early releases did not record which runs were the evening's, so none becomes official until the user says so.

function isBySavedSettings(db: Db, id: number): boolean {
  const { settings, limitSettings } = savedRisk(db, id);
  return sameSettings(settings, limitSettings);
}

/** For each date before the first official day: the last run with a report that was not a look back from a later date. */
export function adoptableRuns(db: Db, portfolioId: number): RunHeader[] {
  const first = officialRuns(db, portfolioId)[0]?.asOf;
  const written = new Set(listReports(db).map(({ run }) => run.id));
  const byDate = new Map<IsoDate, RunHeader>();
  let reached = '';
  for (const run of listRuns(db, { kind: 'risk', portfolioId }).reverse()) {
    if (run.asOf < reached || !written.has(run.id)) continue;
    reached = run.asOf;
    if ((first === undefined || run.asOf < first) && isBySavedSettings(db, run.id)) byDate.set(run.asOf, run);
  }
  return [...byDate.values()];
}

export function adoptRuns(context: Context, portfolioId: number, runIds?: readonly number[]): OfficialDay[] {
  const { db } = context;
  return transaction(db, () =>
    (runIds ?? adoptableRuns(db, portfolioId).map(({ id }) => id)).map((id, index, all) => {
      context.progress(index / all.length);
      const run = loadRun(db, riskRun, id);
      if (run.portfolioId !== portfolioId)
        throw new Failure('invalid-input', `Run ${id} is of another portfolio, "${run.subject}".`);
      if (!isBySavedSettings(db, id))
        throw new Failure(
          'invalid-input',
          `Run ${id} tried other settings than the portfolio’s, so it cannot be official.`,
        );
      return makeOfficial(context, run, 'Adopted from a saved run.');
    }),
  );
}
