import { Failure } from '../../../shared/domain/errors.ts';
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
    inputs: kind.inputs.parse(readJsonBlob(db, body.inputs)),
    result: kind.result.parse(readJsonBlob(db, body.result)),
  };
}
