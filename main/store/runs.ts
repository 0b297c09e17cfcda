import { z } from 'zod';
import { RUN_KINDS, type RunHeader, type RunKindName } from '../../shared/domain/runs.ts';
import { readBlobs } from './blobs.ts';
import { transaction, type Db } from './database.ts';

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

/** A calibration may be built on, and a run that was official or had a report written is part of the record. */
const UNOFFICIAL = `SELECT id FROM runs WHERE kind IN ('risk', 'backtest') AND (:portfolioId IS NULL OR portfolio_id = :portfolioId)
  AND id NOT IN (SELECT run_id FROM official_days UNION SELECT run_id FROM reports)`;

/** The blobs of some runs, with those that their lists of market data name. */
function blobsOf(db: Db, bodies: readonly RunBody[]): Set<string> {
  const manifests = readBlobs(db, [...new Set(bodies.map((body) => body.marketData))]);
  const named = manifests.flatMap((manifest) => manifest.toString().match(/[0-9a-f]{32}/g) ?? []);
  return new Set([...bodies.flatMap((body) => [body.inputs, body.marketData, body.result]), ...named]);
}

/** Deletes the runs that were only looked at, with the prices that no other run read. Returns how many. */
export function clearUnofficialRuns(db: Db, portfolioId?: number): number {
  const filter = { portfolioId: portfolioId ?? null };
  const bodies = (test: string): RunBody[] =>
    db
      .prepare<object, RunBody>(
        `SELECT inputs, market_data AS marketData, result FROM run_bodies WHERE run_id ${test} (${UNOFFICIAL})`,
      )
      .all(filter);
  return transaction(db, () => {
    const [dropped, kept] = [blobsOf(db, bodies('IN')), blobsOf(db, bodies('NOT IN'))];
    for (const table of ['run_states', 'run_bodies'])
      db.prepare(`DELETE FROM ${table} WHERE run_id IN (${UNOFFICIAL})`).run(filter);
    const { changes } = db.prepare(`DELETE FROM runs WHERE id IN (${UNOFFICIAL})`).run(filter);
    const remove = db.prepare('DELETE FROM blobs WHERE hash = ?');
    for (const hash of dropped) if (!kept.has(hash)) remove.run(hash);
    return changes;
  });
}
