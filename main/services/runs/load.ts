import { z } from 'zod';
import { Failure } from '../../../shared/domain/errors.ts';
import { recorded } from '../../../shared/domain/notices/index.ts';
import type { RunHeader, SavedRun } from '../../../shared/domain/runs.ts';
import { readJsonBlob } from '../../store/blobs.ts';
import type { Db } from '../../store/database.ts';
import { readRun, type RunBody } from '../../store/runs.ts';
import type { RunKind } from './run-kind.ts';

export function storedRun(db: Db, id: number): { header: RunHeader; body: RunBody } {
  const run = readRun(db, id);
  if (!run)
    throw new Failure('not-found', `There is no saved run ${id}.`, '`cantilever runs list` shows the saved runs.');
  return run;
}

/** Early runs saved their warnings as sentences, which they go on showing word for word. */
const early = z.looseObject({ warnings: z.array(z.string()).optional(), dataWarnings: z.array(z.string()).optional() });

function readPart(db: Db, hash: string): unknown {
  const { warnings, dataWarnings, ...part } = early.parse(readJsonBlob(db, hash));
  return { notices: warnings && recorded(warnings), dataNotices: dataWarnings && recorded(dataWarnings), ...part };
}

export function loadRun<Inputs, Result>(
  db: Db,
  kind: Pick<RunKind<Inputs, Result>, 'name' | 'inputs' | 'result'>,
  id: number,
): SavedRun<Inputs, Result> {
  const { header, body } = storedRun(db, id);
  if (header.kind !== kind.name) {
    throw new Failure('not-found', `Saved run ${id} is a ${header.kind} run, not a ${kind.name} run.`);
  }
  return {
    ...header,
    inputs: kind.inputs.parse(readPart(db, body.inputs)),
    result: kind.result.parse(readPart(db, body.result)),
  };
}
