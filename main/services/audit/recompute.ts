import type { Recomputation } from '../../../shared/domain/audit/findings.ts';
import type { Context } from '../context.ts';
import { marketDataOfRun } from '../market-data.ts';
import { inArea, pairFigures, valueFindings } from './differences.ts';
import { KINDS, loadAnyRun } from './kinds.ts';

/** On one machine the figures are identical. This allows for the last digits of another's arithmetic. */
const TOLERANCE = 1e-9;

/** Does a saved run again from its record alone, and saves nothing. */
export function recompute({ db, progress }: Context, id: number): Recomputation {
  const { inputs, result, ...run } = loadAnyRun(db, id);
  const kind = KINDS[run.kind];
  const again = kind.result.parse(kind.compute(inputs, marketDataOfRun(db, id), progress));
  const differences = inArea('Result', valueFindings(result, again, TOLERANCE));
  const figures = pairFigures(run.figures, kind.summarise(inputs, again).figures);
  return { run, matches: differences.length === 0, figures, differences };
}
