import type { ReportSubject } from '../../../shared/contract/reports.ts';
import { backtestSettings } from '../../../shared/domain/backtests/settings.ts';
import type { IsoDate } from '../../../shared/domain/dates.ts';
import { calibrationSettings } from '../../../shared/domain/models/calibration.ts';
import type { RunHeader } from '../../../shared/domain/runs.ts';
import { readMarket } from '../../store/markets.ts';
import { listRuns } from '../../store/runs.ts';
import { runBacktest } from '../backtests/run-backtest.ts';
import { backtestRun } from '../backtests/run-kind.ts';
import type { Context } from '../context.ts';
import { feature as models } from '../models/index.ts';
import { pastDay } from '../official/days.ts';
import { runRisk } from '../risk/run-risk.ts';
import { loadRun, storedRun } from '../runs/load.ts';

/** The portfolio's last backtest, on its present positions and prices. */
function repeatBacktest(context: Context, portfolioId: number, asOf: IsoDate | undefined): RunHeader {
  const [last] = listRuns(context.db, { kind: 'backtest', portfolioId });
  const settings = last ? loadRun(context.db, backtestRun, last.id).inputs.settings : backtestSettings.parse({});
  return runBacktest(context, { portfolioId, settings: asOf === undefined ? settings : { ...settings, to: asOf } });
}

async function latestCalibration(context: Context, name: string): Promise<RunHeader> {
  const market = readMarket(context.db, name).id;
  const latest = listRuns(context.db, { kind: 'calibration' }).find(({ subject }) => subject === market);
  return latest ?? models.handlers['models.calibrate']({ market, settings: calibrationSettings.parse({}) }, context);
}

function riskFor(
  context: Context,
  { portfolioId, asOf, recompute }: Exclude<ReportSubject, { kind: 'calibration' }>,
): { id: number } {
  const reported = asOf === undefined || recompute ? null : pastDay(context.db, portfolioId, asOf);
  return reported ? { id: reported.runId } : runRisk(context, { portfolioId, asOf });
}

export async function prepareRun(subject: ReportSubject, context: Context): Promise<RunHeader> {
  const { id } =
    subject.kind === 'calibration'
      ? await latestCalibration(context, subject.market)
      : subject.kind === 'backtest'
        ? repeatBacktest(context, subject.portfolioId, subject.asOf)
        : riskFor(context, subject);
  return storedRun(context.db, id).header;
}
