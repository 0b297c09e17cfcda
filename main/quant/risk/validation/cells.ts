import { boundsOf, exceededOn } from '../../../../shared/domain/backtests/daily.ts';
import type { CoverageCell, Daily, Forecasts } from '../../../../shared/domain/backtests/result.ts';
import {
  FEWEST_FORECASTS,
  LEVELS,
  placeOfBound,
  PROBABILITIES,
  TAILS,
} from '../../../../shared/domain/backtests/settings.ts';
import type { Tail } from '../../../../shared/domain/backtests/settings.ts';
import { mean } from '../../numerics/statistics.ts';
import { binomialQuantile, conditionalCoverage, independence, kupiec, transitionsOf } from './coverage.ts';
import { pinballLoss } from './distribution.ts';
import { durationTest } from './duration.ts';

export function pinballLosses(pnl: readonly number[], forecasts: Forecasts, level: number, tail: Tail): number[] {
  const probability = PROBABILITIES[placeOfBound(level, tail)]!;
  return boundsOf(forecasts, level, tail).map((bound, day) => pinballLoss(pnl[day]!, bound, probability));
}

function cellOf(pnl: readonly number[], forecasts: Forecasts, level: number, tail: Tail): Omit<CoverageCell, 'best'> {
  const chance = PROBABILITIES[placeOfBound(level, 'left')]!;
  const exceeded = exceededOn(pnl, forecasts, level, tail);
  const exceedances = exceeded.filter(Boolean).length;
  const expected = pnl.length * chance;
  const [fewest, most] = [binomialQuantile(0.025, pnl.length, chance), binomialQuantile(0.975, pnl.length, chance)];
  const transitions = transitionsOf(exceeded);
  const frequency = kupiec(exceedances, pnl.length, chance);
  const clustering = independence(transitions);
  return {
    scheme: forecasts.scheme,
    level,
    tail,
    exceedances,
    expected,
    ratio: exceedances / expected,
    lowestRatio: fewest / expected,
    highestRatio: most / expected,
    withinSamplingError: exceedances >= fewest && exceedances <= most,
    repeats: transitions[3],
    kupiec: frequency,
    independence: clustering,
    conditionalCoverage: conditionalCoverage(frequency, clustering),
    duration: durationTest(exceeded),
    pinballLoss: mean(pinballLosses(pnl, forecasts, level, tail)),
  };
}

/** One cell for each scheme, level and tail, in that order. */
export function coverageCells({ pnl, forecasts }: Daily): CoverageCell[] {
  const cells = forecasts.flatMap((made) =>
    LEVELS.flatMap((level) => TAILS.map((tail) => cellOf(pnl, made, level, tail))),
  );
  const missOf = ({ exceedances, expected }: (typeof cells)[number]): number => Math.abs(exceedances - expected);
  return cells.map((cell) => {
    const row = cells.filter(({ level, tail }) => level === cell.level && tail === cell.tail);
    return { ...cell, best: pnl.length >= FEWEST_FORECASTS && missOf(cell) <= Math.min(...row.map(missOf)) + 1e-9 };
  });
}
