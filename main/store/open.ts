import Database from 'better-sqlite3';
import { Failure } from '../../shared/domain/errors.ts';
import type { Db } from './database.ts';
import { explained } from './failures.ts';
import { migrate } from './migrate.ts';
import { MIGRATIONS } from './migrations/index.ts';
import { isOnSharedStorage } from './shared-storage.ts';

/** Long enough to sit out a large import by another process. */
const BUSY_TIMEOUT_MS = 120_000;

/** Opens a workspace, making it or bringing it up to date as needed. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Db {
  let db: Db | undefined;
  try {
    db = new Database(path, { timeout: BUSY_TIMEOUT_MS });
    db.pragma('foreign_keys = ON');
    db.pragma('synchronous = FULL');
    migrate(db, migrations);
    // A write-ahead log needs memory shared on one machine, and a syncing program would copy the file without it.
    db.pragma(`journal_mode = ${isOnSharedStorage(path) ? 'DELETE' : 'WAL'}`);
    return db;
  } catch (error) {
    db?.close();
    if (error instanceof TypeError)
      throw new Failure('storage', `The folder for ${path} does not exist.`, 'Create it first.');
    throw explained(error, path);
  }
}
