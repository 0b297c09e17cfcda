import { z } from 'zod';
import { RUN_KINDS, type RunHeader, type RunKindName } from '../../shared/domain/runs.ts';
import type { Db } from './database.ts';

/** The hashes of a run's blobs. */
export interface RunBody {
  readonly inputs: string;
  readonly marketData: string;
  readonly result: string;
}

export interface RunFilter {
  readonly kind?: RunKindName;
  readonly portfolioId?: number;
}

const numberFormat = z.object({
  decimals: z.number(),
  currency: z.string().optional(),
  percent: z.boolean().optional(),
  signed: z.boolean().optional(),
});

const storedHeader = z.object({
  kind: z.enum(RUN_KINDS),
  title: z.string(),
  subject: z.string(),
  portfolioId: z.number().nullable(),
  asOf: z.string(),
  figures: z.array(z.object({ key: z.string(), label: z.string(), value: z.number(), format: numberFormat })),
  createdAt: z.string(),
  programVersion: z.string(),
  fingerprint: z.string(),
  markets: z.array(z.string()),
  simulated: z.boolean(),
});

interface Row {
  readonly id: number;
  readonly header: string;
}

const headerOf = ({ id, header }: Row): RunHeader => ({ id, ...storedHeader.parse(JSON.parse(header)) });

export function insertRun(db: Db, identity: string, header: Omit<RunHeader, 'id'>, body: RunBody): number {
  const { lastInsertRowid } = db
    .prepare('INSERT INTO runs (kind, portfolio_id, as_of, identity, header) VALUES (?, ?, ?, ?, ?)')
    .run(header.kind, header.portfolioId, header.asOf, identity, JSON.stringify(storedHeader.parse(header)));
  const id = Number(lastInsertRowid);
  db.prepare('INSERT INTO run_bodies VALUES (:id, :inputs, :marketData, :result)').run({ id, ...body });
  return id;
}

export function runIdWithIdentity(db: Db, identity: string): number | undefined {
  return db.prepare<[string], number>('SELECT id FROM runs WHERE identity = ?').pluck().get(identity);
}

export function readRun(db: Db, id: number): { header: RunHeader; body: RunBody } | undefined {
  const row = db
    .prepare<[number], Row & RunBody>(
      `SELECT id, header, inputs, market_data AS marketData, result
       FROM runs JOIN run_bodies ON run_id = id WHERE id = ?`,
    )
    .get(id);
  return row && { header: headerOf(row), body: row };
}

/** The newest first. */
export function listRuns(db: Db, { kind, portfolioId }: RunFilter = {}): RunHeader[] {
  return db
    .prepare<object, Row>(
      `SELECT id, header FROM runs
       WHERE (:kind IS NULL OR kind = :kind) AND (:portfolioId IS NULL OR portfolio_id = :portfolioId)
       ORDER BY id DESC`,
    )
    .all({ kind: kind ?? null, portfolioId: portfolioId ?? null })
    .map(headerOf);
}

/** Notes that a run is the answer while the workspace is in a state, under a name that the caller gives it. */
export function saveRunState(db: Db, state: string, runId: number): void {
  db.prepare('INSERT OR IGNORE INTO run_states (state, run_id) VALUES (?, ?)').run(state, runId);
}

export function runIdInState(db: Db, state: string): number | undefined {
  return db.prepare<[string], number>('SELECT run_id FROM run_states WHERE state = ?').pluck().get(state);
}
