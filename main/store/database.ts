import type Database from 'better-sqlite3';

export type Db = Database.Database;

/** All of `work` is saved or none. It takes the write lock first, so it waits for another writer instead of failing. */
export function transaction<T>(db: Db, work: () => T): T {
  return db.transaction(work).immediate();
}

/** Everything that `work` reads comes from one state of the workspace, whatever is written meanwhile. */
export function consistently<T>(db: Db, work: () => T): T {
  return db.transaction(work).deferred();
}
