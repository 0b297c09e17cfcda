import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { RiskInputs } from '../../../shared/domain/risk/run.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import type { Db } from '../../store/database.ts';
import { readPortfolio } from '../../store/portfolios.ts';
import { listLimits, listStressTests, readRiskSettings } from '../../store/risk-controls.ts';
import { loadMarketData } from '../market-data.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { pricedMarkets, withoutUnpriced } from './unpriced.ts';

/** A portfolio as the workspace now holds it, with all that its risk is measured by. */
export type RiskSetup = Omit<RiskInputs, 'previousPositions' | 'dataNotices' | 'olderFlags'> & {
  /** Why each position that is left out cannot be priced. */
  readonly unpriced?: readonly string[];
};

/** All of a setup but its positions, which are slow to read when there are many. */
export function controlsOf(
  db: Db,
  { portfolioId, asOf, settings, skipUnpriced }: RiskRequest,
): Omit<RiskSetup, 'positions'> {
  const { name, markets } = summaryOf(db, portfolioId);
  const saved = readRiskSettings(db, portfolioId);
  return {
    portfolio: { id: portfolioId, name },
    asOf: toIso(valuationDayOf(db, skipUnpriced ? pricedMarkets(db, markets) : markets, asOf)),
    settings: settings ?? saved,
    limitSettings: saved,
    limits: listLimits(db, portfolioId).map(({ limit }) => limit),
    stressTests: listStressTests(db).map(({ test }) => test),
  };
}

export function setupOf(db: Db, request: RiskRequest): RiskSetup {
  const setup = { ...controlsOf(db, request), positions: [...readPortfolio(db, request.portfolioId).positions] };
  return request.skipUnpriced ? { ...setup, ...withoutUnpriced(db, setup.positions, setup.asOf) } : setup;
}

/** The prices and calibrations that a setup reads, with those of any other positions beside it. */
export function dataFor(db: Db, setup: RiskSetup, others: readonly Position[] = []): MarketData {
  const { asOf, settings, limitSettings } = setup;
  const positions = [...setup.positions, ...others];
  return loadMarketData(db, {
    markets: marketsOf(positions),
    upTo: asOf,
    calibrationIds: [...calibrationsOf(positions), ...settings.calibrations, ...limitSettings.calibrations],
  });
}
