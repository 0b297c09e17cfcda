import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toIso } from '../../../shared/dates.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/positions.ts';
import type { RiskInputs } from '../../../shared/risk/run.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import type { Db } from '../../store/database.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { listLimits, listStressTests, readRiskSettings } from '../../store/risk-controls.ts';
import { loadMarketData } from '../market-data.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';

/** A portfolio as the workspace now holds it, with all that its risk is measured by. */
export type Situation = Omit<RiskInputs, 'previousPositions' | 'dataWarnings' | 'olderFlags'>;

export function situationOf(db: Db, { portfolioId, asOf, settings }: RiskRequest): Situation {
  const { name, positions } = readPortfolio(db, portfolioId);
  const saved = readRiskSettings(db, portfolioId);
  return {
    portfolio: { id: portfolioId, name },
    asOf: toIso(valuationDayOf(db, positions, asOf)),
    positions: [...positions],
    settings: settings ?? saved,
    limitSettings: saved,
    limits: listLimits(db, portfolioId).map(({ limit }) => limit),
    stressTests: listStressTests(db).map(({ test }) => test),
  };
}

/** The prices and calibrations that a situation reads, with those of any other positions beside it. */
export function dataFor(db: Db, situation: Situation, others: readonly Position[] = []): MarketData {
  const { asOf, settings, limitSettings } = situation;
  const positions = [...situation.positions, ...others];
  return loadMarketData(db, {
    markets: marketsOf(positions),
    upTo: asOf,
    calibrationIds: [...calibrationsOf(positions), ...settings.calibrations, ...limitSettings.calibrations],
  });
}
