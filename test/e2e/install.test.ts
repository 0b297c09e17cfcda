import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { expectMainJobFrom } from '../support/installed.ts';
import { describeWithData } from '../support/prerequisites.ts';

function pack(cwd) {
  const printed = execFileSync('npm', ['pack', PROJECT, '--ignore-scripts', '--silent'], { cwd, encoding: 'utf8' });
  return join(cwd, printed.trim().split('\n').at(-1));
}

describeWithData('the command, installed from the tarball', () => {
  it('does the main job', () => expectMainJobFrom(pack));
});
