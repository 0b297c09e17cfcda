import type { BacktestStanding } from '../../../shared/contract/backtests.ts';
import { sliceDaily } from '../../../shared/domain/backtests/daily.ts';
import { BASEL_DAYS, BASEL_LEVEL } from '../../../shared/domain/backtests/settings.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { SchemeId } from '../../../shared/domain/schemes.ts';
import { pnlChart } from '../../../shared/views/backtests/charts.ts';
import type { Db } from '../../store/database.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { listRuns } from '../../store/runs.ts';
import { loadRun } from '../runs/load.ts';
import { backtestRun, baselKey } from './run-kind.ts';

/** From the one-day backtest of the scheme that reaches the latest date, and among those the newest. */
export function latestStanding(db: Db, portfolioId: number, scheme: SchemeId): BacktestStanding | null {
  const [latest] = listRuns(db, { kind: 'backtest', portfolioId })
    .filter(({ figures }) => figures.some(({ key }) => key === baselKey(scheme)))
    .sort((a, b) => b.asOf.localeCompare(a.asOf));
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
    samePositions: JSON.stringify(inputs.positions) === JSON.stringify(readPortfolio(db, portfolioId).positions),
  };
}
