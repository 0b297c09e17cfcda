import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'vitest';
import { expectedFigures, expectGrid, WTI_FILES } from './main-job.ts';
import { temporaryFolder } from './workspace.ts';

/** A user's shell: the machine's own Node, which is Node 20 in CI, no display, and nothing of this checkout. */
export function userEnvironment(home) {
  const own = ([name]) => !/^(npm_|NODE$|NODE_ENV|INIT_CWD|DISPLAY|WAYLAND_DISPLAY|VITEST)/.test(name);
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const PATH = [...(process.env.SYSTEM_NODE ? [dirname(process.env.SYSTEM_NODE)] : []), ...folders].join(delimiter);
  return { ...Object.fromEntries(Object.entries(process.env).filter(own)), PATH, CANTILEVER_HOME: home };
}

export const shellIn =
  (folder) =>
  (command, ...args) =>
    execFileSync(command, args, { cwd: folder, env: userEnvironment(folder), encoding: 'utf8', stdio: 'pipe' });

/** Installs the package that `source` names, outside the checkout, and checks the main job done by its command. */
export function expectMainJobFrom(source) {
  using folder = temporaryFolder();
  const sh = shellIn(folder.path);
  writeFileSync(join(folder.path, 'package.json'), '{}');
  sh('npm', 'install', '--prefer-offline', source(sh));
  const cantilever = (...args) => JSON.parse(sh('node_modules/.bin/cantilever', ...args, '--json'));
  const { day, year } = expectedFigures();

  cantilever('import', WTI_FILES[0], '--market', 'CL', '--expiries', WTI_FILES[1]);
  cantilever('portfolio', 'add', 'WTI', '--market', 'CL', '--forward', '90:1000', '120:1000', '250:1000');
  expect(cantilever('var', '--portfolio', 'WTI', '--scheme', 'EP250', '--as-of', day.asOf).var).toBeCloseTo(
    day.EP250.var99,
    2,
  );
  cantilever('backtest', '--portfolio', 'WTI', '--from', year.from, '--to', year.to, '--grid', 'grid.csv');
  expectGrid(readFileSync(join(folder.path, 'grid.csv'), 'utf8'), year);
  cantilever('report', '--portfolio', 'WTI', '--out', 'risk.pdf');
  expect(sh('pdftotext', 'risk.pdf', '-')).toContain('Daily risk');
}
