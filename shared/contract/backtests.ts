import { z } from 'zod';
import type { TrafficLight, Validation } from '../domain/backtests/result.ts';
import type { BacktestRun } from '../domain/backtests/run.ts';
import { backtestSettings } from '../domain/backtests/settings.ts';
import type { IsoDate } from '../domain/dates.ts';
import { inCurrency } from '../domain/market.ts';
import { recordId } from '../domain/references.ts';
import type { RunHeader } from '../domain/runs.ts';
import { schemeId } from '../domain/schemes.ts';
import type { ChartSpec } from './chart-spec.ts';
import { byId, job, query } from './method.ts';

const backtestRequest = z.object({ portfolioId: recordId, settings: backtestSettings.prefault({}), ...inCurrency });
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
