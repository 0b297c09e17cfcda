import { toIso, type Day } from '../../../../shared/dates.ts';
import { Failure } from '../../../../shared/errors.ts';
import { marketsOf, type Position } from '../../../../shared/positions.ts';
import { partOf, type Progress } from '../../../../shared/progress.ts';
import type { RiskMeasures, VarChange } from '../../../../shared/risk/run.ts';
import type { RiskSettings } from '../../../../shared/risk/settings.ts';
import { lowerBound } from '../../numerics/search.ts';
import { measure, withPositions, type Exposure } from '../exposure.ts';
import type { Past } from '../schemes/past.ts';

/** The last day before `asOf` on which all the positions' markets traded. */
export function previousTradingDay(past: Past, positions: readonly Position[], asOf: Day): Day | undefined {
  const { days } = past.calendar(marketsOf(positions));
  return days[lowerBound(days, asOf) - 1];
}

/** The portfolio on the trading day before: the positions recorded then, or else today's less those traded since. */
export function previousExposure(today: Exposure, recorded: readonly Position[] | null): Exposure {
  const { past, positions, book } = today;
  const day = previousTradingDay(past, positions, book.asOf);
  if (day === undefined) throw new Failure('insufficient-data', `There are no prices before ${toIso(book.asOf)}.`);
  const date = toIso(day);
  const held = (recorded ?? positions).filter(({ tradeDate = date }) => tradeDate <= date);
  return withPositions(today, held, day);
}

function difference(a: RiskMeasures, b: RiskMeasures): RiskMeasures {
  return { var: a.var - b.var, es: a.es - b.es, es975: a.es975 - b.es975 };
}

/** Moves the market first and the positions second, so what trading did is measured at today's prices. */
export function varChangeOf(
  previous: Exposure,
  today: Exposure,
  measures: RiskMeasures,
  settings: RiskSettings,
  progress: Progress,
): VarChange {
  const before = measure(previous, settings, partOf(progress, 0, 0.5));
  const isUnchanged =
    previous.positions.length === today.positions.length &&
    previous.positions.every((held, place) => held === today.positions[place]);
  const untraded = isUnchanged
    ? measures
    : measure(withPositions(today, previous.positions), settings, partOf(progress, 0.5, 1));
  return {
    previous: { asOf: toIso(previous.book.asOf), ...before },
    market: difference(untraded, before),
    positions: difference(measures, untraded),
  };
}
