import { existsSync } from 'node:fs';
import { Failure } from '../../../shared/domain/errors.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { addWarnings, describeNotice, gathered } from '../../../shared/views/notices/index.ts';
import { assistants } from '../../jobs/assistants.ts';
import { openServices, type CallTask } from '../../services/index.ts';
import { inspectFile } from '../../services/workspace/inspect.ts';
import { defaultWorkspace, namedWorkspace } from '../locations.ts';
import { EXIT, type Output, type Perform, type Program } from './cli.ts';
import { NamedFiles, writeWhole } from './files.ts';

const CLEAR_LINE = '\r\x1b[K';

/** One line that rewrites itself, on a terminal only: a scheduler's log has no use for it. */
function progressLine(): { progress: Progress; clear: () => void } {
  let shown = '';
  const show = (text: string): void => {
    if (process.stderr.isTTY && text !== shown) process.stderr.write(CLEAR_LINE + (shown = text));
  };
  return {
    progress: (fraction, step = 'Working') => show(`${step} ${Math.floor(100 * fraction)}%`),
    clear: () => show(''),
  };
}

export function print({ json, text, notices = [], warnings = [], status = 'done' }: Output, asJson: boolean): void {
  for (const warning of [...gathered(notices).map(describeNotice), ...warnings]) console.error(`Warning: ${warning}`);
  const printed = asJson ? JSON.stringify(addWarnings(json), null, 2) : text.trimEnd();
  if (printed) console.log(printed);
  process.exitCode = EXIT[status];
}

export function performer(program: Program): Perform {
  return async (action, { creates = false } = {}) => {
    const { workspace, json = false } = program.opts();
    const path = namedWorkspace(workspace) ?? defaultWorkspace();
    if (!creates && !existsSync(path)) {
      throw new Failure(
        'not-found',
        `There is no workspace at ${path}.`,
        'Check --workspace, or make one with `cantilever import`.',
      );
    }
    inspectFile(path);
    const services = openServices(path);
    const files = new NamedFiles();
    const { progress, clear } = progressLine();
    const call: CallTask = (name, request) =>
      services.call(name, request, { progress, assistants: assistants(path), pathOf: files.pathOf }).finally(clear);
    try {
      await call('upkeep.check', { thorough: false });
      print(await action({ call, file: files.add, write: writeWhole }), json);
    } finally {
      services.close();
    }
  };
}
