import { z } from 'zod';
import type { ImportRecord } from '../../shared/domain/imports/report.ts';
import type { Db } from './database.ts';

export interface ImportSource {
  /** The file's name, or whatever else the list of imports should call it. */
  readonly name: string;
  readonly importedAt: string;
}

interface ImportTotals {
  readonly markets: readonly string[];
  readonly added: number;
  readonly revised: number;
}

export function recordImport(db: Db, source: ImportSource, { markets, added, revised }: ImportTotals): number {
  const { lastInsertRowid } = db
    .prepare('INSERT INTO imports (source, imported_at, markets, added, revised) VALUES (?, ?, ?, ?, ?)')
    .run(source.name, source.importedAt, JSON.stringify(markets), added, revised);
  return Number(lastInsertRowid);
}

/** The latest first. */
export function listImports(db: Db): ImportRecord[] {
  return db
    .prepare<[], Omit<ImportRecord, 'markets'> & { markets: string }>(
      `SELECT id, source, imported_at AS importedAt, markets, added, revised, undone_at AS undoneAt
       FROM imports ORDER BY id DESC`,
    )
    .all()
    .map((row) => ({ ...row, markets: z.array(z.string()).parse(JSON.parse(row.markets)) }));
}

export function markUndone(db: Db, importId: number, undoneAt: string): void {
  db.prepare('UPDATE imports SET undone_at = ? WHERE id = ?').run(undoneAt, importId);
}
