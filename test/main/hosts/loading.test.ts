import { spawnSync } from 'node:child_process';
import { copyFileSync, globSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { BIN, PROJECT } from '../../support/cli.ts';
import { temporaryFolder } from '../../support/workspace.ts';

/** The text of every chunk that a command loads. */
function codeLoadedBy(...args: string[]) {
  using folder = temporaryFolder();
  const [workspace, spy, list] = ['Desk.cantilever', 'spy.cjs', 'loaded.json'].map((name) => join(folder.path, name));
  copyFileSync(join(PROJECT, 'test/fixtures/format-7.cantilever'), workspace);
  writeFileSync(
    spy,
    `process.on('exit', () => require('fs').writeFileSync(${JSON.stringify(list)}, JSON.stringify(Object.keys(require.cache))))`,
  );
  const env = { ...process.env, CANTILEVER_HOME: folder.path };
  expect(spawnSync(process.execPath, ['-r', spy, BIN, ...args, '--workspace', workspace], { env }).status).toBe(0);
  const chunks = JSON.parse(readFileSync(list, 'utf8')).filter((path) => path.endsWith('.cjs'));
  return chunks.map((path) => readFileSync(path, 'utf8')).join();
}

it('loads the pricing for a command that values, and not for one that lists', () => {
  const pricing = 'function valuePositions(';
  expect(codeLoadedBy('value', '--portfolio', 'Desk').includes(pricing)).toBe(true);
  expect(codeLoadedBy('portfolio', 'list').includes(pricing)).toBe(false);
});

it('exports no variable, since one chunk reads a copy of another’s exports', () => {
  const sources = globSync('{main,shared}/**/*.ts', { cwd: PROJECT });
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.filter((path) => /^export (let|var) /m.test(readFileSync(join(PROJECT, path), 'utf8')))).toEqual([]);
});
