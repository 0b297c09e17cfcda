import type { BacktestResult, Forecasts } from '../../../../shared/domain/backtests/result.ts';
import { PROBABILITIES, SHORTFALL_LEVEL } from '../../../../shared/domain/backtests/settings.ts';
import type { SchemeId } from '../../../../shared/domain/schemes.ts';
import { lowerBound } from '../../numerics/search.ts';
import { quantile } from '../../numerics/statistics.ts';
import { measuresOfSorted } from '../measures.ts';

export function noForecasts(scheme: SchemeId): Forecasts {
  const quantiles = PROBABILITIES.map((): number[] => []);
  return { scheme, quantiles, percentiles: [], valueAtRisk: [], shortfall: [], tailDeviation: [] };
}

/** The inverse of `quantile`. A value among equals takes their middle, and one outside them all half a step more. */
export function percentileOf(sorted: Float64Array, value: number): number {
  const below = lowerBound(sorted, value);
  let upTo = below;
  while (sorted[upTo] === value) upTo++;
  const isBetween = upTo === below && below > 0 && below < sorted.length;
  const index = isBetween
    ? below + (value - sorted[below - 1]!) / (sorted[below]! - sorted[below - 1]!)
    : (below + upTo + 1) / 2;
  return index / (sorted.length + 1);
}

function tailDeviation(sorted: Float64Array, shortfall: number): number {
  const chance = 1 - SHORTFALL_LEVEL;
  const size = sorted.length * chance;
  let squares = 0;
  for (let index = 0; index < size; index++) squares += Math.min(size - index, 1) * (sorted[index]! / shortfall) ** 2;
  return Math.sqrt(squares / sorted.length - chance ** 2);
}

/** Adds one day's forecast, given as its scenarios' P&L in ascending order, and the P&L that came. */
export function record(forecasts: Forecasts, sorted: Float64Array, pnl: number): void {
  const measures = measuresOfSorted(sorted, SHORTFALL_LEVEL);
  PROBABILITIES.forEach((probability, index) => forecasts.quantiles[index]!.push(quantile(sorted, probability)));
  forecasts.percentiles.push(percentileOf(sorted, pnl));
  forecasts.valueAtRisk.push(measures.var);
  forecasts.shortfall.push(measures.es);
  forecasts.tailDeviation.push(measures.es > 0 ? tailDeviation(sorted, measures.es) : 0);
}

/** Stretches of dates, end to end. */
export function joined(parts: readonly BacktestResult['daily'][]): BacktestResult['daily'] {
  const forecasts = parts[0]!.forecasts.map(({ scheme }, i) => {
    const own = parts.map((part) => part.forecasts[i]!);
    return {
      scheme,
      quantiles: PROBABILITIES.map((_, index) => own.flatMap(({ quantiles }) => quantiles[index]!)),
      percentiles: own.flatMap(({ percentiles }) => percentiles),
      valueAtRisk: own.flatMap(({ valueAtRisk }) => valueAtRisk),
      shortfall: own.flatMap(({ shortfall }) => shortfall),
      tailDeviation: own.flatMap((part) => part.tailDeviation),
    };
  });
  return { dates: parts.flatMap(({ dates }) => dates), pnl: parts.flatMap(({ pnl }) => pnl), forecasts };
}
