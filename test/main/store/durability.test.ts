import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../../../main/quant/numerics/random.ts';
import { MIGRATIONS } from '../../../main/store/migrations/index.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { BIN, commandLine } from '../../support/cli.ts';
import { simulatedPrices } from '../../support/simulated-files.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const KILLS_EACH = 14;

/** A hash of all that a workspace holds apart from time stamps and cache keys, once SQLite has found it sound. */
function contentOf(path) {
  const db = new Database(path);
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(db.pragma('foreign_key_check')).toEqual([]);
  const tables = db.prepare("SELECT name FROM sqlite_schema WHERE type = 'table' ORDER BY name").pluck().all();
  const rows = tables.map((name) => [name, db.prepare(`SELECT * FROM "${name}"`).all()]);
  const text = JSON.stringify([db.pragma('user_version'), rows]).replace(/T\d\d:\d\d:\d\d\.\d+Z|"revision":-?\d+/g, '');
  db.close();
  return createHash('sha256').update(text).digest('hex');
}

describe('a workspace under faults', () => {
  let folder, inFolder;
  beforeAll(() => {
    folder = temporaryFolder();
    inFolder = (name) => join(folder.path, name);
    writeFileSync(inFolder('recent.csv'), simulatedPrices(300));
    writeFileSync(inFolder('all.csv'), simulatedPrices(1500));
    const positions = Array.from({ length: 3000 }, (_, i) => `CL,future,CLZ25,${i + 1}`);
    writeFileSync(inFolder('book.csv'), ['market,type,contract,quantity', ...positions].join('\n'));

    const current = commandLine(inFolder('current'));
    current.json('import', inFolder('recent.csv'));
    current.json('portfolio', 'add', 'Book', '--market', 'CL', '--forward', '90:1000');
    const old = openDatabase(inFolder('old'), MIGRATIONS.slice(0, 1));
    old.prepare("INSERT INTO settings VALUES ('note', ?)").run('kept '.repeat(100_000));
    old.close();
  });
  afterAll(() => folder[Symbol.dispose]());

  function freshCopy(original) {
    const path = inFolder('victim');
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    copyFileSync(inFolder(original), path);
    return path;
  }

  const CHANGES = {
    'an import': ['current', () => ['import', inFolder('all.csv')]],
    'the saving of positions': ['current', () => ['portfolio', 'import', inFolder('book.csv'), '--name', 'Large']],
    'the saving of a run': ['current', () => ['var', '--portfolio', 'Book', '--scheme', 'HS250']],
    'a migration': ['old', () => ['workspace', 'check']],
  };

  it.each(Object.entries(CHANGES))(
    'holds all or none of %s after a kill at any moment',
    async (_, [original, args]) => {
      const random = seededRandom(8);
      const before = contentOf(inFolder(original));
      const path = freshCopy(original);
      const started = performance.now();
      commandLine(path).json(...args());
      const duration = performance.now() - started;
      const after = contentOf(path);
      expect(after).not.toBe(before);

      let kills = 0;
      for (let attempt = 0; kills < KILLS_EACH && attempt < 4 * KILLS_EACH; attempt++) {
        freshCopy(original);
        const child = spawn(process.execPath, [BIN, ...args(), '--workspace', path], {
          env: { ...process.env, CANTILEVER_HOME: folder.path },
          stdio: 'ignore',
        });
        const exited = once(child, 'exit');
        const waitWhile = async (condition) => {
          while (child.exitCode === null && condition()) await setImmediate();
        };
        // Writing is a sliver of the run, so two kills in three are aimed at the milliseconds after it begins.
        const aimed = attempt % 3 > 0;
        if (aimed) await waitWhile(() => !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size);
        const moment = performance.now() + (aimed ? 8 * random.uniform() ** 3 : duration * random.uniform());
        await waitWhile(() => performance.now() < moment);
        child.kill('SIGKILL');
        if ((await exited)[1] === 'SIGKILL') kills++;
        expect([before, after]).toContain(contentOf(path));
      }
      expect(kills).toBe(KILLS_EACH);
    },
  );

  it.skipIf(process.platform === 'win32')('is as it was when the disk fills during an import', () => {
    const path = freshCopy('current');
    // A limit on the size of files, in blocks of 512 bytes, fails a write as a full disk does.
    const command = [process.execPath, BIN, 'import', inFolder('all.csv'), '--workspace', path];
    const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...command], {
      encoding: 'utf8',
      env: { ...process.env, CANTILEVER_HOME: folder.path },
    });
    expect(stderr).toContain(`The disk that holds ${path} is full`);
    expect(status).toBe(1);
    expect(contentOf(path)).toBe(contentOf(inFolder('current')));
  });
});
