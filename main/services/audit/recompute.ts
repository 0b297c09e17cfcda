import type { Recomputation } from '../../../shared/domain/audit/findings.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import type { Context } from '../context.ts';
import { marketDataOfRun } from '../market-data.ts';
import { threadsOf } from '../runs/threads.ts';
import { inArea, pairFigures, TOLERANCE, valueFindings } from './differences.ts';
import { KINDS, loadAnyRun } from './kinds.ts';

/** Fields that hold sentences. Rewording one changes no result. */
const WORDING = new Set(['description', 'note', 'notes', 'problem', 'reason', 'verdict']);

function figuresIn(result: unknown, withNotices: boolean): unknown {
  const isKept = (key: string): boolean => !WORDING.has(key) && (withNotices || key !== 'notices');
  return JSON.parse(JSON.stringify(result, (key, value: unknown) => (isKept(key) ? value : undefined)));
}

/** Does a saved run again from its record alone, and saves nothing. */
export function recompute(context: Context, id: number): Recomputation {
  const { db, progress } = context;
  const { inputs, result, ...run } = loadAnyRun(db, id);
  const kind = KINDS[run.kind];
  const again = kind.result.parse(kind.compute(inputs, marketDataOfRun(db, id), progress, threadsOf(context)));
  const isOwn = run.programVersion === PROGRAM_VERSION;
  const differences = inArea('Result', valueFindings(figuresIn(result, isOwn), figuresIn(again, isOwn), TOLERANCE));
  const matches = differences.length === 0;
  const figures = pairFigures(run.figures, kind.summarise(inputs, again).figures);
  return { run, matches, failed: isOwn && !matches, figures, differences };
}
