import { toIso } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { monthLabel } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import {
  futureOf,
  type Analysis,
  type Hedge,
  type HedgeContract,
  type WhatIf,
} from '../../../shared/domain/risk/analyses.ts';
import { sameSettings, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import { forecastOf, measure, withPositions, type Exposure } from './exposure.ts';
import { bestHedge } from './hedge.ts';
import { checkLimits, type Controls } from './limits.ts';
import { revalue } from './schemes/index.ts';
import { isOpen } from './schemes/scheme.ts';

export interface Trial extends Controls {
  readonly settings: RiskSettings;
}

/** The scenarios are made afresh for the larger book, so the answer is the one that saving the trades would give. */
export function tryTrades(
  exposure: Exposure,
  trades: readonly Position[],
  trial: Trial,
  progress: Progress,
): Omit<WhatIf, keyof Analysis> {
  const { settings } = trial;
  const traded = withPositions(exposure, [...exposure.positions, ...trades]);
  const untraded = JSON.stringify([exposure.book.asOf, exposure.positions, settings]);
  const before = exposure.past.remember('risk before trades', untraded, () =>
    measure(exposure, settings, partOf(progress, 0, 0.4)),
  );
  const after = measure(traded, settings, partOf(progress, 0.4, 0.8));
  const known = sameSettings(settings, trial.limitSettings) ? after : undefined;
  const limits = checkLimits(traded, trial, known, partOf(progress, 0.8, 1));
  return { level: settings.level, trades, before, after, limits, warnings: traded.book.warnings };
}

/** The futures that minimise the variance of scenario P&L, and what they would do to the portfolio's figures. */
export function findHedge(
  exposure: Exposure,
  contracts: readonly HedgeContract[],
  wholeLots: boolean,
  trial: Trial,
  progress: Progress,
): Omit<Hedge, keyof Analysis> {
  const books = contracts.map((contract) => {
    const { book } = withPositions(exposure, [futureOf(contract, 1)]);
    if (isOpen(book)) return book;
    const name = `${contract.market} ${monthLabel(contract.month)}`;
    throw new Failure('invalid-input', `${name} does not trade after ${toIso(book.asOf)}.`, 'Choose a later contract.');
  });
  // Holding none of each contract makes the scenarios cover its market.
  const widened = withPositions(exposure, [
    ...exposure.positions,
    ...contracts.map((contract) => futureOf(contract, 0)),
  ]);
  const { scenarios, pnl } = forecastOf(widened, trial.settings, partOf(progress, 0, 0.3));
  const perLot = books.map((book) => revalue(book, scenarios));
  const { lots, exactLots, varianceRemoved } = bestHedge(pnl, perLot, wholeLots);
  const legs = contracts.map((contract, i) => ({ ...contract, lots: lots[i]!, exactLots: exactLots[i]! }));
  const trades = legs.filter((leg) => leg.lots !== 0).map((leg) => futureOf(leg, leg.lots));
  return { ...tryTrades(exposure, trades, trial, partOf(progress, 0.3, 1)), legs, varianceRemoved };
}
