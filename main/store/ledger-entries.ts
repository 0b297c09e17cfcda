import { deflateSync, inflateSync } from 'node:zlib';
import { z } from 'zod';
import { memoised } from '../../shared/domain/cache.ts';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { required } from '../../shared/domain/errors.ts';
import { ledgerChanges } from '../../shared/domain/ledger/entries.ts';
import type { LedgerChange, LedgerChanges, LedgerEntry, LedgerKind } from '../../shared/domain/ledger/entries.ts';
import { position, type Position } from '../../shared/domain/positions.ts';
import { hashOf } from './blobs.ts';
import type { Db } from './database.ts';
import { termsOf } from './portfolios.ts';

export interface NewEntry extends LedgerChanges {
  readonly kind: LedgerKind;
  readonly source: string;
  readonly recordedAt: string;
  readonly asOf: IsoDate | null;
  readonly content: string;
  readonly markets: readonly string[];
}

/** A file of positions, as the ledger keeps it. */
export interface StatementBody {
  readonly rows: readonly Position[];
  readonly closed: readonly { readonly position: Position; readonly closingPrice: number }[];
}

export interface StatementHeader {
  readonly id: number;
  /** Null for what was held before the first file. */
  readonly asOf: IsoDate | null;
  readonly content: string;
  readonly markets: readonly string[];
}

export const marketList = (json: string): string[] => z.array(z.string()).parse(JSON.parse(json));

/** A row to a line, so that one that repeats from day to day is checked once. A closed row starts with its price. */
function textOf({ rows, closed }: StatementBody): string {
  return [...rows.map(termsOf), ...closed.map((row) => `${row.closingPrice}\t${termsOf(row.position)}`)].join('\n');
}

export const statementHash = (body: StatementBody): string => hashOf(textOf(body));

export function insertEntry(db: Db, portfolioId: number, entry: NewEntry, body?: StatementBody): number {
  const { kind, source, recordedAt, asOf, content } = entry;
  const lists = [entry.markets, entry.counts, entry.changes].map((part) => JSON.stringify(part));
  const { lastInsertRowid } = db
    .prepare('INSERT INTO ledger_entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)')
    .run(portfolioId, kind, source, recordedAt, asOf, content, ...lists, body ? deflateSync(textOf(body)) : null);
  return Number(lastInsertRowid);
}

/** The newest first. */
export function listEntries(db: Db, portfolioId: number): LedgerEntry[] {
  return db
    .prepare<[number], Omit<LedgerEntry, 'counts'> & { counts: string }>(
      `SELECT id, source, recorded_at AS recordedAt, as_of AS asOf, counts
       FROM ledger_entries WHERE portfolio_id = ? ORDER BY id DESC`,
    )
    .all(portfolioId)
    .map((row) => ({ ...row, counts: ledgerChanges.shape.counts.parse(JSON.parse(row.counts)) }));
}

export function changesOfEntry(db: Db, id: number): LedgerChange[] {
  const json = db.prepare<[number], string>('SELECT changes FROM ledger_entries WHERE id = ?').pluck().get(id);
  return ledgerChanges.shape.changes.parse(JSON.parse(json ?? '[]'));
}

export function hasEntry(db: Db, portfolioId: number, content: string): boolean {
  return (
    db.prepare('SELECT 1 FROM ledger_entries WHERE portfolio_id = ? AND content = ?').get(portfolioId, content) !==
    undefined
  );
}

/** Changes whenever the ledger does. An id alone could be given out again after a failed import. */
export function ledgerRevision(db: Db, portfolioId: number): string | undefined {
  return db
    .prepare<[number], string>(
      'SELECT id || content FROM ledger_entries WHERE id = (SELECT max(id) FROM ledger_entries WHERE portfolio_id = ?)',
    )
    .pluck()
    .get(portfolioId);
}

/** The file that stands for each date, oldest first. */
export function listStatements(db: Db, portfolioId: number): StatementHeader[] {
  return db
    .prepare<[number], Omit<StatementHeader, 'markets'> & { markets: string }>(
      `SELECT max(id) AS id, as_of AS asOf, content, markets FROM ledger_entries
       WHERE portfolio_id = ? AND kind = 'positions' GROUP BY as_of ORDER BY as_of`,
    )
    .all(portfolioId)
    .map((row) => ({ ...row, markets: marketList(row.markets) }));
}

/** The files that it reads share one object for each distinct row. */
export function statementReader(db: Db): (id: number) => StatementBody {
  const select = db.prepare<[number], Buffer>('SELECT statement FROM ledger_entries WHERE id = ?').pluck();
  const parsed = memoised((terms: string) => position.parse(JSON.parse(terms)));
  return memoised((id) => {
    const lines = inflateSync(required(select.get(id)))
      .toString()
      .split('\n')
      .filter(Boolean);
    return {
      rows: lines.filter((line) => line.startsWith('{')).map(parsed),
      closed: lines
        .filter((line) => !line.startsWith('{'))
        .map((line) => ({ closingPrice: parseFloat(line), position: parsed(line.slice(line.indexOf('\t') + 1)) })),
    };
  });
}
