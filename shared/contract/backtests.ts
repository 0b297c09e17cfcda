import { z } from 'zod';
import type { TrafficLight, Validation } from '../backtests/result.ts';
import type { BacktestRun } from '../backtests/run.ts';
import { backtestSettings } from '../backtests/settings.ts';
import type { ChartSpec } from '../charts/spec.ts';
import type { IsoDate } from '../dates.ts';
import type { RunHeader } from '../runs.ts';
import { schemeId } from '../schemes.ts';
import { byId, job, query, recordId } from './method.ts';

const backtestRequest = z.object({ portfolioId: recordId, settings: backtestSettings.prefault({}) });
export type BacktestRequest = z.infer<typeof backtestRequest>;

/** How one scheme stands in a portfolio's latest one-day backtest. */
export interface BacktestStanding extends Pick<Validation, 'standing' | 'verdict'> {
  readonly runId: number;
  /** The last as-of date. */
  readonly to: IsoDate;
  readonly trafficLight: TrafficLight;
  /** P&L against 99% VaR over the dates of the traffic light. */
  readonly chart: ChartSpec;
  /** The portfolio still holds the positions that were tested. */
  readonly samePositions: boolean;
}

export const backtestsContract = {
  /** Saves the run. If nothing has changed since the same request, that run returns. */
  'backtests.run': job('Backtest', backtestRequest).returns<BacktestRun>(),
  /** The newest first. */
  'backtests.list': query(z.object({ portfolioId: recordId })).returns<RunHeader[]>(),
  'backtests.get': query(byId).returns<BacktestRun>(),
  'backtests.latest': query(z.object({ portfolioId: recordId, scheme: schemeId })).returns<BacktestStanding | null>(),
};
