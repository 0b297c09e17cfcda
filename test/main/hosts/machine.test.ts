import { chmodSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { writing } from '../../../main/files/access.ts';
import { commandIn, workspaceIn } from '../../../main/hosts/desktop/arguments.ts';
import { electronBinary } from '../../../main/hosts/electron-binary.ts';
import { defaultWorkspace } from '../../../main/hosts/locations.ts';
import { knownWorkspaces, lastWorkspace } from '../../../main/hosts/session/recent.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { namesSharedStorage } from '../../../main/store/shared-storage.ts';
import { renderPage } from '../../../scripts/manual.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const { platform } = process;
const pretend = (value) => Object.defineProperty(process, 'platform', { value });
afterEach(() => {
  pretend(platform);
  vi.unstubAllEnvs();
});

function written(path, text = '') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

describe('on Windows', () => {
  it('keeps a new workspace in local data, and still finds those in roaming data', () => {
    using folder = temporaryFolder();
    pretend('win32');
    vi.stubEnv('CANTILEVER_HOME', undefined);
    vi.stubEnv('APPDATA', join(folder.path, 'Roaming'));
    vi.stubEnv('LOCALAPPDATA', join(folder.path, 'Local'));
    expect(defaultWorkspace()).toBe(join(folder.path, 'Local/Cantilever/workspaces/Desk.cantilever'));

    const old = (name, text?) => written(join(folder.path, 'Roaming/Cantilever', name), text);
    const [desk, recent] = [old('workspaces/Desk.cantilever'), written(join(folder.path, 'Power.cantilever'))];
    old('workspaces/Gas.cantilever');
    old('recent-workspaces.json', JSON.stringify([recent]));
    expect([defaultWorkspace(), lastWorkspace()]).toEqual([desk, recent]);
    expect(knownWorkspaces().map(({ name }) => name)).toEqual(['Power', 'Desk', 'Gas']);
  });

  it('tells a report that is open from one that is read-only', () => {
    using folder = temporaryFolder();
    pretend('win32');
    const dest = written(join(folder.path, 'risk.xlsx'));
    const replace = () =>
      writing('risk.xlsx', () => {
        throw Object.assign(new Error(), { code: 'EPERM', syscall: 'rename', dest });
      });
    expect(replace).toThrow('Cannot write risk.xlsx: it is open in another program, such as Excel.');
    chmodSync(dest, 0o444);
    expect(replace).toThrow('permission is denied');
  });
});

describe('a workspace on shared storage', () => {
  it.each([
    [String.raw`\\server\risk\a`, true],
    [String.raw`\\?\UNC\server\risk\a`, true],
    [String.raw`C:\Users\a\OneDrive - Firm\Documents\a`, true],
    ['/Users/a/Library/CloudStorage/GoogleDrive-a/a', true],
    ['/Volumes/risk/a', true],
    [String.raw`\\?\C:\risk\a`, false],
    [String.raw`C:\Users\a\AppData\Local\Cantilever\a`, false],
    ['/home/a/inbox/a', false],
  ])('is known by its path: %s', (path, shared) => expect(namesSharedStorage(path)).toBe(shared));

  it('leaves its write-ahead log, with its content, even when reached by a link', () => {
    using folder = temporaryFolder();
    const local = openDatabase(join(folder.path, 'a.cantilever'));
    expect(local.pragma('journal_mode', { simple: true })).toBe('wal');
    local.exec('CREATE TABLE kept AS SELECT 7').close();
    const synced = written(join(folder.path, 'Dropbox/a.cantilever'), readFileSync(local.name));
    symlinkSync(dirname(synced), join(folder.path, 'link'), 'junction');

    const db = openDatabase(join(folder.path, 'link/a.cantilever'));
    expect(db.prepare('SELECT * FROM kept').pluck().get()).toBe(7);
    expect([db.pragma('journal_mode', { simple: true }), existsSync(`${synced}-wal`)]).toEqual(['delete', false]);
    db.close();
  });
});

describe('Electron’s binary', () => {
  it.each([
    ['win32', 'electron.exe'],
    ['darwin', 'Electron.app/Contents/MacOS/Electron'],
    ['linux', 'electron'],
  ])('has its own name on %s in a folder that the user names', (system, name) => {
    using folder = temporaryFolder();
    pretend(system);
    vi.stubEnv('ELECTRON_OVERRIDE_DIST_PATH', folder.path);
    expect(electronBinary(folder.path)).toBeUndefined();
    const binary = written(join(folder.path, name));
    expect(electronBinary(folder.path)).toBe(binary);
  });
});

it('reads a launch’s arguments', () => {
  expect(commandIn(['app', '--cli', '--', 'var', '--', '-1'])).toEqual(['var', '--', '-1']);
  expect(commandIn(['app', '--', '--cli'])).toBeUndefined();
  expect(workspaceIn(['app', 'b.cantilever', '--workspace=a'])).toBe('a');
  expect(workspaceIn(['app', '--workspace', 'a'])).toBe('a');
  expect(workspaceIn(['app', '.', 'Gas desk.CANTILEVER'])).toBe('Gas desk.CANTILEVER');
  expect(workspaceIn(['app', '.', '--log=a.cantilever'])).toBeUndefined();
});

it('keeps the manual’s markup as text, and its links within it', () => {
  const { html } = renderPage('## VaR, and ES\n\nA <name>, [risk](risk.md#var) and [code](../main/a.ts).');
  expect(html).toBe(
    '<h2 data-anchor="var-and-es">VaR, and ES</h2><p>A &#60;name&#62;, <a href="risk.md#var">risk</a> and code.</p>\n',
  );
});
