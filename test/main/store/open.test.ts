import { chmodSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../../main/store/migrations/index.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { commandLine } from '../../support/cli.ts';
import { temporaryFolder } from '../../support/workspace.ts';

function writeWorkspace(path, migrations = MIGRATIONS) {
  const db = openDatabase(path, migrations);
  db.prepare("INSERT INTO settings VALUES ('note', ?)").run('kept '.repeat(20_000));
  db.close();
}

const FAULTS = {
  'a text file': [(path) => writeFileSync(path, 'date,settle\n'), 'is not a Cantilever workspace'],
  "another program's database": [
    (path) => new Database(path).exec('CREATE TABLE notes (text)').close(),
    'is not a Cantilever workspace',
  ],
  'a workspace from a newer version': [
    (path) => writeWorkspace(path, [...MIGRATIONS, 'CREATE TABLE later (x)']),
    'saved by a newer Cantilever',
  ],
  'a read-only workspace': [(path) => (writeWorkspace(path), chmodSync(path, 0o444)), 'is read-only'],
  'a workspace cut short': [(path) => (writeWorkspace(path), truncateSync(path, 30_000)), 'is damaged'],
  'a workspace with a page overwritten': [
    (path) => {
      writeWorkspace(path);
      const bytes = readFileSync(path);
      writeFileSync(path, bytes.fill(0xff, bytes.length - 3 * 4096, bytes.length - 2 * 4096));
    },
    'is damaged',
  ],
};

describe('opening a workspace', () => {
  it.each(Object.entries(FAULTS))('refuses %s by name, and leaves it untouched', (_, [prepare, message]) => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'desk.cantilever');
    prepare(path);
    const before = readFileSync(path);
    const { status, stderr } = commandLine(path).run('workspace', 'backup', join(folder.path, 'copy'));
    expect(status).toBe(1);
    expect(stderr).toContain(message);
    expect(stderr).toContain(path);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder.path)).toEqual(['desk.cantilever']);
  });

  it('does not make one for a command that only reads', () => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'mistyped.cantilever');
    expect(commandLine(path).run('workspace', 'check').stderr).toContain(`There is no workspace at ${path}`);
    expect(existsSync(path)).toBe(false);
  });

  it('uses a write-ahead log and foreign keys', () => {
    using folder = temporaryFolder();
    const db = openDatabase(join(folder.path, 'desk.cantilever'));
    expect(['journal_mode', 'foreign_keys'].map((name) => db.pragma(name, { simple: true }))).toEqual(['wal', 1]);
    db.close();
  });
});

describe('migrating', () => {
  const formatOf = (path) => {
    const db = new Database(path);
    const state = [
      db.pragma('user_version', { simple: true }),
      db.prepare("SELECT length(value) FROM settings WHERE key = 'note'").pluck().get(),
    ];
    db.close();
    return state;
  };

  it.each(MIGRATIONS.slice(1).map((_, i) => i + 1))(
    'backs up format %i, then brings it up to date with its content',
    (format) => {
      using folder = temporaryFolder();
      const path = join(folder.path, 'desk.cantilever');
      writeWorkspace(path, MIGRATIONS.slice(0, format));
      openDatabase(path).close();
      expect(formatOf(path)).toEqual([MIGRATIONS.length, 100_000]);
      expect(formatOf(`${path}.format-${format}.backup`)).toEqual([format, 100_000]);
    },
  );

  it('keeps none of the steps when one fails', () => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'desk.cantilever');
    writeWorkspace(path);
    expect(() => openDatabase(path, [...MIGRATIONS, 'DELETE FROM settings', 'DROP TABLE missing'])).toThrow('missing');
    expect(formatOf(path)).toEqual([MIGRATIONS.length, 100_000]);
  });
});
