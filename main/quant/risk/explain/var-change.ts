import { toIso } from '../../../../shared/domain/dates.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { RiskMeasures, VarChange } from '../../../../shared/domain/risk/run.ts';
import type { RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { measure } from '../forecast.ts';
import type { PreviousDay } from './previous-day.ts';

function difference(a: RiskMeasures, b: RiskMeasures): RiskMeasures {
  return { var: a.var - b.var, es: a.es - b.es, es975: a.es975 - b.es975 };
}

/** Moves the market first, option marks included, so that what trading did is measured at today's prices. */
export function varChangeOf(
  previous: PreviousDay,
  today: PricedPortfolio,
  measures: RiskMeasures,
  settings: RiskSettings,
  progress: Progress,
): VarChange {
  const { portfolio, successors, added } = previous;
  const before = measure(portfolio, settings, partOf(progress, 0, 0.5));
  const wasTraded = added.length > 0 || successors.includes(undefined);
  const kept = portfolio.positions.map((held, index) => successors[index] ?? held);
  const untraded = wasTraded ? measure(today.withPositions(kept), settings, partOf(progress, 0.5, 1)) : measures;
  return {
    previous: { asOf: toIso(portfolio.asOf), ...before },
    market: difference(untraded, before),
    positions: difference(measures, untraded),
  };
}
