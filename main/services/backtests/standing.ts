import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import type { BacktestStanding } from '../../../shared/contract/backtests.ts';
import { sliceDaily } from '../../../shared/domain/backtests/daily.ts';
import { backtestSettings, BASEL_DAYS, BASEL_LEVEL } from '../../../shared/domain/backtests/settings.ts';
import { required } from '../../../shared/domain/errors.ts';
import { sameSettings, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { SchemeId } from '../../../shared/domain/schemes.ts';
import { pnlChart } from '../../../shared/views/backtests/charts.ts';
import type { Db } from '../../store/database.ts';
import { readRiskSettings } from '../../store/risk-controls.ts';
import { listRuns } from '../../store/runs.ts';
import { heldPortfolio } from '../ledger/holdings.ts';
import { loadRun } from '../runs/load.ts';
import { backtestRun, baselKey } from './run-kind.ts';

/** The ledger's positions have their fields in another order than saved ones, and some undefined. */
const asSaved = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** Whether a backtest measured VaR as the portfolio does. Any other is an experiment. */
function isBySavedSettings(db: Db, id: number, saved: RiskSettings): boolean {
  const { settings } = loadRun(
    db,
    { ...backtestRun, inputs: z.object({ settings: backtestSettings }), result: z.unknown() },
    id,
  ).inputs;
  return sameSettings(
    { ...saved, ...settings, horizon: saved.horizon, recalibrateEvery: saved.recalibrateEvery },
    saved,
  );
}

/** From the one-day backtest of the scheme, under the saved settings, that reaches the latest date, and among those the newest. */
export function latestStanding(db: Db, portfolioId: number, scheme: SchemeId): BacktestStanding | null {
  const saved = readRiskSettings(db, portfolioId);
  const latest = listRuns(db, { kind: 'backtest', portfolioId })
    .filter(({ figures }) => figures.some(({ key }) => key === baselKey(scheme)))
    .sort((a, b) => b.asOf.localeCompare(a.asOf))
    .find(({ id }) => isBySavedSettings(db, id, saved));
  if (!latest) return null;
  const { inputs, result } = loadRun(db, backtestRun, latest.id);
  const { standing, verdict, trafficLight } = required(result.ranking.find((row) => row.scheme === scheme));
  return {
    runId: latest.id,
    to: result.to,
    standing,
    verdict,
    trafficLight,
    chart: pnlChart({ ...result, daily: sliceDaily(result.daily, -BASEL_DAYS) }, scheme, BASEL_LEVEL),
    samePositions: isDeepStrictEqual(asSaved(inputs.positions), asSaved(heldPortfolio(db, portfolioId).positions)),
  };
}
