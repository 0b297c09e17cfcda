import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, PROJECT } from '../support/cli.ts';
import { temporaryFolder } from '../support/workspace.ts';
import { median, report, seconds } from './measure.ts';

using folder = temporaryFolder();
const workspace = join(folder.path, 'Desk.cantilever');
copyFileSync(join(PROJECT, 'test/fixtures/format-7.cantilever'), workspace);
const env = { ...process.env, CANTILEVER_HOME: folder.path };
const timed = (...args) => seconds(() => execFileSync(process.execPath, args, { env }));

// The two alternate, so that a busy moment slows both.
const ratios = [];
for (let run = 0; run < 21; run++)
  ratios.push((await timed(BIN, 'portfolio', 'list', '--workspace', workspace)) / (await timed('-e', '0')));
report('A command that only lists, against `node -e 0`', median(ratios), '×', { atMost: 2.5 });
