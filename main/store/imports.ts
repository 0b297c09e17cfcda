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
