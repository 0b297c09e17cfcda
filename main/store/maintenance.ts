import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import type { Db } from './database.ts';
import { damaged, explained } from './failures.ts';

/** Reads every page, which takes about a second for each 300 MB. */
export function checkIntegrity(db: Db): void {
  if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw damaged(db.name);
}

/** Writes a consistent copy, even while others write. The copy appears under its name only when it is whole. */
export function backUp(db: Db, destination: string): void {
  const partial = `${destination}.${process.pid}.partial`;
  try {
    db.prepare('VACUUM INTO ?').run(partial);
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, destination);
  } catch (error) {
    rmSync(partial, { force: true });
    throw explained(error, destination);
  }
}

/** Changes whenever another connection commits. */
export function dataVersion(db: Db): number {
  return Number(db.pragma('data_version', { simple: true }));
}
