import { resolve } from 'node:path';
import type { Commands } from '../cli.ts';

export const workspaceCommands: Commands = (program, perform) => {
  const workspace = program.command('workspace').description('check or back up the workspace');

  workspace
    .command('check')
    .description('read the whole workspace, looking for damage')
    .action(() =>
      perform(async ({ call }) => {
        await call('upkeep.check', { thorough: true });
        return { json: { intact: true }, text: 'The workspace is intact.' };
      }),
    );

  workspace
    .command('backup')
    .description('write a copy, which opens as a workspace of its own; safe while the app is open')
    .argument('<file>', 'the copy to write')
    .action((file) =>
      perform(async ({ call }) => {
        const destination = resolve(file);
        await call('upkeep.backUp', { destination });
        return { json: { backup: destination }, text: `Backed up to ${destination}` };
      }),
    );
};
