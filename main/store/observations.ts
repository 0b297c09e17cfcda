import { deflateSync, inflateSync } from 'node:zlib';
import { z } from 'zod';
import { cache } from '../../shared/domain/cache.ts';
import { exchangeQuote, type ExchangeQuote } from '../../shared/domain/rates.ts';
import { quotedSmile, smileKey, type QuotedSmile } from '../../shared/domain/surfaces.ts';
import { consistently, type Db } from './database.ts';
import { damaged } from './failures.ts';

/** Dated items of one kind, kept for each subject as the imports gave them. A later import outranks an earlier one. */
export interface Observations<Item> {
  keyOf(item: Item): string | number;
  subjects(db: Db): string[];
  /** It changes whenever the items do. */
  revision(db: Db, subject: string): string;
  /** In order of time. They are shared with other callers: never write to them. */
  read(db: Db, subject: string): readonly Item[];
  add(db: Db, importId: number, subject: string, items: readonly Item[]): void;
  /** Leaves every subject as it would be had the import never been made. */
  undo(db: Db, importId: number): void;
  delete(db: Db, subject: string): void;
}

export const isSameItem = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

const packed = (items: readonly unknown[]): Buffer => deflateSync(JSON.stringify(items), { level: 1 });

function observations<Item>(
  kind: string,
  schema: z.ZodType<Item>,
  keyOf: (item: Item) => string | number,
  inOrder: (a: Item, b: Item) => number,
): Observations<Item> {
  const kept = cache<Item[]>();
  function layers(db: Db, subject: string, column: 'changes' | 'given'): [importId: number, items: Item[]][] {
    const sql = `SELECT import_id, ${column} FROM observations WHERE kind = ? AND subject = ? ORDER BY import_id`;
    const rows = db.prepare<[string, string], [number, Buffer]>(sql).raw().all(kind, subject);
    try {
      return rows.map(([id, bytes]) => [id, z.array(schema).parse(JSON.parse(String(inflateSync(bytes))))]);
    } catch {
      throw damaged(db.name);
    }
  }
  const byKey = (items: readonly Item[]): Map<string | number, Item> =>
    new Map(items.map((item) => [keyOf(item), item]));
  /** Adds the items to `known`, and returns those that differ from it. */
  const laidOver = (known: Map<string | number, Item>, items: readonly Item[]): Item[] =>
    items.filter((item) => !isSameItem(known.get(keyOf(item)), item) && known.set(keyOf(item), item));

  const store: Observations<Item> = {
    keyOf,
    subjects: (db) =>
      db
        .prepare<[string], string>('SELECT DISTINCT subject FROM observations WHERE kind = ? ORDER BY 1')
        .pluck()
        .all(kind),
    revision: (db, subject) =>
      db
        .prepare<[string, string], number>(
          'SELECT import_id FROM observations WHERE kind = ? AND subject = ? ORDER BY 1',
        )
        .pluck()
        .all(kind, subject)
        .join(),
    read(db, subject) {
      const merged = (): Item[] =>
        [...byKey(layers(db, subject, 'changes').flatMap(([, items]) => items)).values()].sort(inOrder);
      return consistently(db, () => kept(db, [store.revision(db, subject)], merged, subject));
    },
    add(db, importId, subject, items) {
      const changes = laidOver(byKey(store.read(db, subject)), items);
      const insert = db.prepare('INSERT INTO observations VALUES (?, ?, ?, ?, ?)');
      insert.run(kind, subject, importId, packed(changes), packed(items));
    },
    undo(db, importId) {
      const subjects = db
        .prepare<[string, number], string>(
          'DELETE FROM observations WHERE kind = ? AND import_id = ? RETURNING subject',
        )
        .pluck()
        .all(kind, importId);
      const update = db.prepare('UPDATE observations SET changes = ? WHERE kind = ? AND subject = ? AND import_id = ?');
      for (const subject of subjects) {
        const known = byKey([]);
        for (const [id, items] of layers(db, subject, 'given')) {
          const changes = laidOver(known, items);
          if (id > importId) update.run(packed(changes), kind, subject, id);
        }
      }
    },
    delete(db, subject) {
      db.prepare('DELETE FROM observations WHERE kind = ? AND subject = ?').run(kind, subject);
    },
  };
  return store;
}

/** By market. */
export const storedSmiles: Observations<QuotedSmile> = observations(
  'smiles',
  quotedSmile,
  smileKey,
  (a, b) => a.day - b.day || a.expiry - b.expiry || (a.term < b.term ? -1 : 1),
);

/** By pair, as in `EURUSD`. */
export const storedExchangeRates: Observations<ExchangeQuote> = observations(
  'exchange rates',
  exchangeQuote,
  ([day]) => day,
  ([a], [b]) => a - b,
);
