import { execFileSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { expectedFigures, expectGrid, WTI_FILES } from './main-job.ts';
import { temporaryFolder } from './workspace.ts';

const located = (name) => execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim();

/** The npm that Node 20 ships, unless `TEST_NPM` names another version. */
const NPM = `npm@${process.env.TEST_NPM ?? 10}`;

/**
 * A machine with only Node, npm, git and a shell on its path: no Python, make or compiler, no display, and nothing of
 * this checkout. In CI its Node is 20.
 */
export function bareMachine(home) {
  const bin = join(home, 'bin');
  const own = ([name]) => !/^(npm_|NODE$|NODE_ENV|INIT_CWD|DISPLAY|WAYLAND_DISPLAY|VITEST|PYTHON)/.test(name);
  const inherited = {
    ...Object.fromEntries(Object.entries(process.env).filter(own)),
    npm_config_prefer_offline: 'true',
  };
  execFileSync('npm', ['install', '--global', '--prefix', home, NPM], { env: inherited, stdio: 'pipe' });
  symlinkSync(process.env.SYSTEM_NODE ?? process.execPath, join(bin, 'node'));
  // Git's own scripts call the last three.
  for (const tool of ['git', 'sh', 'basename', 'sed', 'uname']) symlinkSync(located(tool), join(bin, tool));
  const env = { ...inherited, PATH: bin, CANTILEVER_HOME: home, npm_config_prefix: home };
  const shellIn =
    (cwd) =>
    (command, ...args) =>
      execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  return { env, shellIn };
}

/** Installs the package that `source` names, globally on a bare machine, and checks the main job done by its command. */
export function expectMainJobFrom(source) {
  using folder = temporaryFolder();
  const sh = bareMachine(folder.path).shellIn(folder.path);
  sh('npm', 'install', '--global', source(folder.path));
  const cantilever = (...args) => JSON.parse(sh('cantilever', ...args, '--json'));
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
  expect(execFileSync('pdftotext', [join(folder.path, 'risk.pdf'), '-'], { encoding: 'utf8' })).toContain('Daily risk');
}
