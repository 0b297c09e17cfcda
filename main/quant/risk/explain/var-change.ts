import { toIso } from '../../../../shared/domain/dates.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { RiskInputs, RiskMeasures, VarChange } from '../../../../shared/domain/risk/run.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { measure } from '../forecast.ts';
import type { PreviousDay } from './previous-day.ts';

function difference(a: RiskMeasures, b: RiskMeasures): RiskMeasures {
  return { var: a.var - b.var, es: a.es - b.es, es975: a.es975 - b.es975 };
}

/** The measures on the way from one day's risk to the next's. */
export interface VarSteps {
  readonly previous: VarChange['previous'];
  /** The day before, as it is now known. */
  readonly start: RiskMeasures;
  /** Its positions at today's prices and option marks. Undefined if nothing was traded. */
  readonly untraded?: RiskMeasures;
}

export function varStepsOf(
  { portfolio, successors, added, measured }: PreviousDay,
  today: PricedPortfolio,
  { settings, reported }: Pick<RiskInputs, 'settings' | 'reported'>,
  progress: Progress,
): VarSteps {
  const start =
    reported && !reported.isRestated
      ? reported
      : (measured?.measures ?? measure(portfolio, settings, partOf(progress, 0, 0.5)));
  const before = reported ?? start;
  const wasTraded = added.length > 0 || successors.includes(undefined);
  const kept = portfolio.positions.map((held, index) => successors[index] ?? held);
  return {
    previous: { asOf: toIso(portfolio.asOf), var: before.var, es: before.es, es975: before.es975 },
    start,
    untraded: wasTraded ? measure(today.withPositions(kept), settings, partOf(progress, 0.5, 1)) : undefined,
  };
}

/**
 * Moves the market first, so that what trading did is measured at today's prices. The change is from what was reported,
 * if anything was, so a late amendment counts under positions and a mended price under market.
 */
export function varChangeOf(steps: VarSteps, measures: RiskMeasures): VarChange {
  const { previous, start, untraded = measures } = steps;
  return {
    previous,
    market: difference(untraded, start),
    positions: difference(difference(measures, untraded), difference(previous, start)),
  };
}
