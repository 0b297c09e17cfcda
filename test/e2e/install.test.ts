import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { expectedFigures, expectGrid, WTI_FILES } from '../support/main-job.ts';
import { describeWithData } from '../support/prerequisites.ts';
import { temporaryFolder } from '../support/workspace.ts';

/** A user's shell: the machine's own Node, which is Node 20 in CI, no display, and nothing of this checkout. */
function userEnvironment(home) {
  const own = ([name]) => !/^(npm_|NODE$|NODE_ENV|INIT_CWD|DISPLAY|WAYLAND_DISPLAY|VITEST)/.test(name);
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const PATH = [...(process.env.SYSTEM_NODE ? [dirname(process.env.SYSTEM_NODE)] : []), ...folders].join(delimiter);
  return { ...Object.fromEntries(Object.entries(process.env).filter(own)), PATH, CANTILEVER_HOME: home };
}

const shellIn =
  (folder) =>
  (command, ...args) =>
    execFileSync(command, args, { cwd: folder, env: userEnvironment(folder), encoding: 'utf8', stdio: 'pipe' });

const SOURCES = {
  'the tarball': (sh) => `./${sh('npm', 'pack', PROJECT, '--ignore-scripts', '--silent').trim().split('\n').at(-1)}`,
  'a git URL': () => `git+${pathToFileURL(PROJECT)}`,
};

describeWithData('the command, installed outside the checkout', () => {
  it.each(Object.entries(SOURCES))('does the main job when it comes from %s', (_, source) => {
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
  });
});

it('serves the workstation from `npm start` on a fresh clone with no display, and says so in one line', async () => {
  using folder = temporaryFolder();
  shellIn(folder.path)('git', 'clone', '--quiet', PROJECT, 'clone');
  const env = { ...userEnvironment(folder.path), npm_config_prefer_offline: 'true' };
  const npm = spawn('npm', ['start'], {
    cwd: join(folder.path, 'clone'),
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(npm, 'close');
  try {
    let line = '';
    for await (line of createInterface(npm.stdout)) if (line.includes('http://127.0.0.1')) break;
    npm.stdout.resume();
    expect(line).toMatch(/^There is no display, so Cantilever is serving the workstation at \S+$/);
    const answer = await fetch(line.split(' ').at(-1).replace('/?', '/api/portfolios.list?'), {
      method: 'POST',
      body: '{}',
    });
    expect((await answer.json()).value).toMatchObject([{ name: 'Sample book', simulated: true }]);
  } finally {
    process.kill(-npm.pid);
    await closed;
  }
});
