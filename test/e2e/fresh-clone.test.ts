import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { bareMachine, expectMainJobFrom } from '../support/installed.ts';
import { describeWithData } from '../support/prerequisites.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeWithData('the command, installed from a git URL', () => {
  it('does the main job', () => expectMainJobFrom(() => `git+${pathToFileURL(PROJECT)}`));
});

it('runs `npm start` and `npm test` on a fresh clone on a bare machine, and changes no file', async () => {
  using folder = temporaryFolder();
  const { env, shellIn } = bareMachine(folder.path);
  shellIn(folder.path)('git', 'clone', '--quiet', PROJECT, 'clone');
  const clone = join(folder.path, 'clone');
  const npm = spawn('npm', ['start'], {
    cwd: clone,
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
  expect(shellIn(clone)('npm', 'test', '--', 'test/main/store/open.test.ts')).toContain('passed');
  expect(shellIn(clone)('git', 'status', '--porcelain')).toBe('');
});
