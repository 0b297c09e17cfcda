import { it } from 'vitest';
import { PROJECT } from '../support/cli.ts';
import { expectMainJobFrom } from '../support/installed.ts';
import { describeWithData } from '../support/prerequisites.ts';

const pack = (sh) => `./${sh('npm', 'pack', PROJECT, '--ignore-scripts', '--silent').trim().split('\n').at(-1)}`;

describeWithData('the command, installed from the tarball', () => {
  it('does the main job', () => expectMainJobFrom(pack));
});
