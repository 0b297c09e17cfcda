import { Failure } from '../../shared/domain/errors.ts';
import { PROGRAM_VERSION } from '../../shared/domain/version.ts';
import { transaction, type Db } from './database.ts';
import { APPLICATION_ID } from './inspect.ts';
import { backUp, checkIntegrity } from './maintenance.ts';

const formatOf = (db: Db): number => Number(db.pragma('user_version', { simple: true }));

/** Applies the migrations that a workspace lacks, all or none, after backing it up beside itself. */
export function migrate(db: Db, migrations: readonly string[]): void {
  const format = formatOf(db);
  if (format === migrations.length) return;
  if (format > migrations.length) {
    throw new Failure(
      'storage',
      `The workspace ${db.name} was saved by a newer Cantilever: it has format ${format}, and version ${PROGRAM_VERSION} reads up to ${migrations.length}.`,
      'Update Cantilever to open it. The file was left untouched.',
    );
  }
  if (format > 0) {
    checkIntegrity(db);
    backUp(db, `${db.name}.format-${format}.backup`);
  }
  transaction(db, () => {
    // Another process may have migrated it while this one waited for the lock.
    for (const sql of migrations.slice(formatOf(db))) db.exec(sql);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  });
}
