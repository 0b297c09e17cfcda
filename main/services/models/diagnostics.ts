import { cache } from '../../../shared/domain/cache.ts';
import type { IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { Calibration } from '../../../shared/domain/models/calibration.ts';
import type { DayFit, Diagnostics } from '../../../shared/domain/models/diagnostics.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { History } from '../../quant/market/history.ts';
import { fitOnDay } from '../../quant/models/day-fit.ts';
import { diagnose } from '../../quant/models/diagnostics.ts';
import type { Db } from '../../store/database.ts';
import { loadRun, storedRun } from '../runs/load.ts';
import { recordedDataOf, type RecordedData } from '../runs/snapshot.ts';
import { calibrationRun } from './run-kind.ts';

/** Unpacking the prices is half the cost of a view, and a market's calibrations mostly share theirs. */
const lastRead = cache<RecordedData>();

/** A saved calibration with the prices and rates that it read, whatever has been imported since. */
function recorded(db: Db, id: number): [Calibration, History, Rates] {
  const { inputs, result } = loadRun(db, calibrationRun, id);
  const { histories, rates } = lastRead(db, [storedRun(db, id).body.marketData], () => recordedDataOf(db, id));
  return [result, required(histories.get(inputs.market), `The history of calibration ${id}`), rates];
}

export function diagnosticsOf(db: Db, id: number): Diagnostics {
  return diagnose(...recorded(db, id));
}

/** On the last fitted date, unless another is given. */
export function dayFitOf(db: Db, id: number, date?: IsoDate): DayFit {
  const [calibration, history, rates] = recorded(db, id);
  return fitOnDay(calibration, history, rates, date ?? calibration.to);
}
