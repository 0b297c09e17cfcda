import type { RunKindName, SavedRun } from '../../../shared/domain/runs.ts';
import type { Db } from '../../store/database.ts';
import { backtestRun } from '../backtests/run-kind.ts';
import { calibrationRun } from '../models/run-kind.ts';
import { riskRun } from '../risk/run-kind.ts';
import { loadRun, storedRun } from '../runs/load.ts';
import type { RunKind } from '../runs/run-kind.ts';

export const KINDS: Readonly<Record<RunKindName, RunKind<object, unknown>>> = {
  risk: riskRun,
  backtest: backtestRun,
  calibration: calibrationRun,
};

export function loadAnyRun(db: Db, id: number): SavedRun<object, unknown> {
  return loadRun(db, KINDS[storedRun(db, id).header.kind], id);
}
