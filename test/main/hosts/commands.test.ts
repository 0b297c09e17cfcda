import { expect, it } from 'vitest';
import { GROUPS } from '../../../main/hosts/cli/main.ts';
import { commandLine } from '../../support/cli.ts';
import { testWorkspace } from '../../support/workspace.ts';

it('finds each command in the group that is loaded for it', () => {
  using workspace = testWorkspace();
  const { run } = commandLine(workspace.path);
  const listed = [
    ...run('--help')
      .stdout.split('Commands:')[1]
      .matchAll(/^ {2}([a-z-]+)/gm),
  ].map(([, name]) => name);
  const grouped = GROUPS.flatMap(([names]) => names.split(' '));
  expect([...grouped, 'help'].sort()).toEqual(listed.sort());
  for (const [names] of GROUPS) {
    const last = names.split(' ').at(-1);
    expect(run(last, '--help').stdout).toContain(`Usage: cantilever ${last}`);
  }
});
