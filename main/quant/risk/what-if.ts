import { cache } from '../../../shared/domain/cache.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { monthLabel } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { futureOf } from '../../../shared/domain/risk/analyses.ts';
import type { Analysis, Hedge, HedgeContract, WhatIf } from '../../../shared/domain/risk/analyses.ts';
import type { RiskMeasures } from '../../../shared/domain/risk/run.ts';
import { sameSettings, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import { isOpen, type PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { crossCheck } from './cross-check.ts';
import { forecastOf, measure } from './forecast.ts';
import { bestHedge } from './hedge.ts';
import { checkLimits, type Controls } from './limits.ts';
import { revalue } from './schemes/index.ts';

export interface Trial extends Controls {
  readonly settings: RiskSettings;
}

const beforeTrades = cache<RiskMeasures>();

/** The scenarios are made afresh for the larger portfolio, so the answer is the one that saving the trades would give. */
export function tryTrades(
  portfolio: PricedPortfolio,
  trades: readonly Position[],
  trial: Trial,
  progress: Progress,
): Omit<WhatIf, keyof Analysis> {
  const { settings } = trial;
  const traded = portfolio.withPositions([...portfolio.positions, ...trades]);
  const untraded = JSON.stringify([portfolio.positions, settings]);
  const before = beforeTrades(portfolio.data, [portfolio.asOf, untraded], () =>
    measure(portfolio, settings, partOf(progress, 0, 0.4)),
  );
  const after = measure(traded, settings, partOf(progress, 0.4, 0.7));
  // A hedge leaves a spread, which is what some schemes miss.
  const doubts = crossCheck(traded, settings, after.var, partOf(progress, 0.7, 0.8));
  const known = sameSettings(settings, trial.limitSettings) ? after : undefined;
  const { limits, notices } = checkLimits(traded, trial, known, partOf(progress, 0.8, 1));
  return { level: settings.level, trades, before, after, limits, notices: [...doubts, ...notices, ...traded.notices] };
}

/** The futures that minimise the variance of scenario P&L, and what they would do to the portfolio's figures. */
export function findHedge(
  portfolio: PricedPortfolio,
  contracts: readonly HedgeContract[],
  wholeLots: boolean,
  trial: Trial,
  progress: Progress,
): Omit<Hedge, keyof Analysis> {
  const futures = contracts.map((contract) => {
    const future = portfolio.withPositions([futureOf(contract, 1)]);
    if (isOpen(future)) return future;
    const name = `${contract.market} ${monthLabel(contract.month)}`;
    throw new Failure(
      'invalid-input',
      `${name} does not trade after ${toIso(future.asOf)}.`,
      'Choose a later contract.',
    );
  });
  // Holding none of each contract makes the scenarios cover its market.
  const widened = portfolio.withPositions([
    ...portfolio.positions,
    ...contracts.map((contract) => futureOf(contract, 0)),
  ]);
  const { scenarios, pnl } = forecastOf(widened, trial.settings, partOf(progress, 0, 0.3));
  const perLot = futures.map((future) => revalue(future, scenarios));
  const { lots, exactLots, varianceRemoved } = bestHedge(pnl, perLot, wholeLots);
  const legs = contracts.map((contract, i) => ({ ...contract, lots: lots[i]!, exactLots: exactLots[i]! }));
  const trades = legs.filter((leg) => leg.lots !== 0).map((leg) => futureOf(leg, leg.lots));
  return { ...tryTrades(portfolio, trades, trial, partOf(progress, 0.3, 1)), legs, varianceRemoved };
}
