import { perObject } from '../../../shared/domain/cache.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { riskResult, type RiskInputs } from '../../../shared/domain/risk/run.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import { marketDataUpTo, type MarketData } from '../../quant/market/market-data.ts';
import { previousTradingDay, type Measured } from '../../quant/risk/explain/previous-day.ts';
import { hashOf, readJsonBlob } from '../../store/blobs.ts';
import type { Db } from '../../store/database.ts';
import { runIdInState } from '../../store/runs.ts';
import { storedRun } from '../runs/load.ts';
import { snapshotOf } from '../runs/snapshot.ts';

const hashOfAll = perObject((positions: readonly Position[]) => hashOf(JSON.stringify(positions)));

/** A name for all that the VaR of a portfolio and its books depends on. `fingerprint` is that of the market data. */
export function measuredState(
  { asOf, positions, settings, currency }: Pick<RiskInputs, 'asOf' | 'positions' | 'settings' | 'currency'>,
  fingerprint: string,
): string {
  return hashOf(
    JSON.stringify(['measured', PROGRAM_VERSION, asOf, hashOfAll(positions), settings, currency, fingerprint]),
  );
}

const figures = riskResult.pick({ var: true, es: true, es975: true, tree: true, currency: true });

/** What a saved run found for the trading day before, if it read exactly what measuring that day again would. */
export function measuredBefore(db: Db, inputs: RiskInputs, data: MarketData): Measured | undefined {
  const { booked, previousPositions, positions } = inputs;
  const day = booked ? toDay(booked.from) : previousTradingDay(data, positions, toDay(inputs.asOf));
  if (day === undefined) return undefined;
  const before = { ...inputs, asOf: toIso(day), positions: previousPositions ?? positions };
  const id = runIdInState(db, measuredState(before, snapshotOf(marketDataUpTo(data, day)).fingerprint));
  if (id === undefined) return undefined;
  const { tree, currency, ...measures } = figures.parse(readJsonBlob(db, storedRun(db, id).body.result));
  return { day, currency, measures, books: new Map(tree.map((row) => [row.book, row.var])) };
}
