import type { z } from 'zod';
import type { Db } from './database.ts';

/** A small value that a workspace keeps under a key, checked against its schema when it is read. */
export interface Setting<T> {
  read(db: Db): T;
  write(db: Db, value: T): void;
}

export function setting<T>(key: string, schema: z.ZodType<T>, initial: T): Setting<T> {
  return {
    read(db) {
      const json = db.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key);
      return json === undefined ? initial : schema.parse(JSON.parse(json));
    },
    write(db, value) {
      db.prepare('INSERT OR REPLACE INTO settings (key, value) VALUES (?, ?)').run(key, JSON.stringify(value));
    },
  };
}
