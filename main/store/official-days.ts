import type { IsoDate } from '../../shared/domain/dates.ts';
import type { Notice } from '../../shared/domain/notices/index.ts';
import { dayFigures, type DayFigures, type OfficialDay, type Remark } from '../../shared/domain/official/days.ts';
import { breachesOf } from '../../shared/domain/risk/limits.ts';
import type { Db } from './database.ts';

export type Topic = 'acceptance' | 'breach' | 'sign-off' | 'exceedance';

export interface FiledRemark extends Remark {
  readonly subject: string;
  readonly asOf: IsoDate;
}

export interface DayOutcome {
  readonly date: IsoDate;
  readonly hypothetical: number;
  readonly actual: number | null;
}

export function insertRemark(db: Db, portfolioId: number, topic: Topic, filed: FiledRemark): void {
  const { subject, asOf, comment, by = null, recordedAt } = filed;
  db.prepare('INSERT INTO remarks VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)').run(
    portfolioId,
    topic,
    subject,
    asOf,
    comment,
    by,
    recordedAt,
  );
}

/** The oldest first. */
export function listRemarks(db: Db, portfolioId: number, topic: Topic): FiledRemark[] {
  return db
    .prepare<[number, string], Omit<FiledRemark, 'by'> & { author: string | null }>(
      `SELECT subject, as_of AS asOf, comment, author, recorded_at AS recordedAt
       FROM remarks WHERE portfolio_id = ? AND topic = ? ORDER BY id`,
    )
    .all(portfolioId, topic)
    .map(({ author, ...filed }) => ({ ...filed, by: author ?? undefined }));
}

export const remarkOf = ({ comment, by, recordedAt }: Remark): Remark => ({ comment, by, recordedAt });

/** An acceptance is of one notice, so it holds through a rerun that gives the same and vouches for no other. */
export const subjectOf = (accepted: Notice): string => JSON.stringify(accepted);

export function insertOfficialDay(
  db: Db,
  portfolioId: number,
  day: Pick<OfficialDay, 'asOf' | 'runId' | 'reason' | 'recordedAt'>,
  figures: DayFigures,
): void {
  db.prepare('INSERT INTO official_days VALUES (NULL, ?, ?, ?, ?, ?, ?)').run(
    ...[portfolioId, day.asOf, day.runId, day.reason, day.recordedAt, JSON.stringify(dayFigures.parse(figures))],
  );
}

/** Every version of every official day, or of one, oldest first. */
export function dayVersions(db: Db, portfolioId: number, asOf?: IsoDate): OfficialDay[] {
  const rows = db
    .prepare<object, Pick<OfficialDay, 'asOf' | 'runId' | 'reason' | 'recordedAt'> & { figures: string }>(
      `SELECT as_of AS asOf, run_id AS runId, reason, recorded_at AS recordedAt, figures FROM official_days
       WHERE portfolio_id = :portfolioId AND (:asOf IS NULL OR as_of = :asOf) ORDER BY as_of, id`,
    )
    .all({ portfolioId, asOf: asOf ?? null });
  const acceptances = new Map(listRemarks(db, portfolioId, 'acceptance').map((one) => [one.asOf + one.subject, one]));
  return rows.map(({ figures: json, ...row }, index) => {
    const figures = dayFigures.parse(JSON.parse(json));
    const given = figures.notices.map((one) => acceptances.get(row.asOf + subjectOf(one)));
    const isProvisional = given.includes(undefined);
    const [before, accepted] = [rows[index - 1], given.at(-1)];
    return {
      ...row,
      ...figures,
      status: rows[index + 1]?.asOf === row.asOf ? 'superseded' : isProvisional ? 'provisional' : 'official',
      supersedes: before?.asOf === row.asOf ? before.runId : null,
      accepted: accepted && !isProvisional ? remarkOf(accepted) : null,
      breaches: breachesOf(figures.limits).length,
    };
  });
}

/** The version that stands for each day, oldest first. */
export const officialDays = (db: Db, portfolioId: number): OfficialDay[] =>
  dayVersions(db, portfolioId).filter(({ status }) => status !== 'superseded');

export const officialDayOn = (db: Db, portfolioId: number, asOf: IsoDate): OfficialDay | undefined =>
  dayVersions(db, portfolioId, asOf).at(-1);

/** As `officialDays`, without reading their figures. */
export function officialRuns(db: Db, portfolioId: number): { asOf: IsoDate; runId: number }[] {
  return db
    .prepare<[number], { asOf: IsoDate; runId: number }>(
      `SELECT as_of AS asOf, run_id AS runId FROM official_days
       WHERE id IN (SELECT max(id) FROM official_days WHERE portfolio_id = ? GROUP BY as_of) ORDER BY as_of`,
    )
    .all(portfolioId);
}

export function insertOutcome(db: Db, runId: number, { date, hypothetical, actual }: DayOutcome): void {
  db.prepare('INSERT INTO day_outcomes VALUES (NULL, ?, ?, ?, ?)').run(runId, date, hypothetical, actual);
}

export function outcomeFinder(db: Db): (runId: number) => DayOutcome | undefined {
  const select = db.prepare<[number], DayOutcome>(
    'SELECT date, hypothetical, actual FROM day_outcomes WHERE run_id = ? ORDER BY id DESC',
  );
  return (runId) => select.get(runId);
}
