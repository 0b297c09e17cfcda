import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { expectMainJobFrom, shellIn, userEnvironment } from '../support/installed.ts';
import { describeWithData } from '../support/prerequisites.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeWithData('the command, installed from a git URL', () => {
  it('does the main job', () => expectMainJobFrom(() => `git+${pathToFileURL(PROJECT)}`));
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
