import { required } from '../errors.ts';
import type { SchemeId } from '../schemes.ts';
import type { Daily, Forecasts } from './result.ts';
import { BASEL_DAYS, BASEL_LEVEL, placeOfBound, type Tail } from './settings.ts';

export function forecastsOf(daily: Daily, scheme: SchemeId): Forecasts {
  return required(
    daily.forecasts.find((forecasts) => forecasts.scheme === scheme),
    `The backtest of ${scheme}`,
  );
}

/** Each date's quantile of P&L that bounds a tail. On the left it is minus VaR. */
export function boundsOf(forecasts: Forecasts, level: number, tail: Tail): number[] {
  return required(forecasts.quantiles[placeOfBound(level, tail)], `The quantile for ${level}`);
}

/** A P&L that equals its bound is no exceedance. */
export function exceededOn(pnl: readonly number[], forecasts: Forecasts, level: number, tail: Tail): boolean[] {
  return boundsOf(forecasts, level, tail).map((bound, day) =>
    tail === 'left' ? required(pnl[day]) < bound : required(pnl[day]) > bound,
  );
}

/** The losses beyond 99% VaR in each run of 250 dates, or in all of them if they are fewer. */
export function rollingExceedances(pnl: readonly number[], forecasts: Forecasts): number[] {
  const exceeded = exceededOn(pnl, forecasts, BASEL_LEVEL, 'left');
  let count = 0;
  return exceeded
    .map((isExceeded, day) => (count += Number(isExceeded) - Number(exceeded[day - BASEL_DAYS] ?? false)))
    .slice(Math.min(pnl.length, BASEL_DAYS) - 1);
}

/** Some of the dates, chosen as by an array's `slice`. */
export function sliceDaily({ dates, pnl, forecasts }: Daily, start: number, end?: number): Daily {
  const part = <Value>(series: Value[]): Value[] => series.slice(start, end);
  return {
    dates: part(dates),
    pnl: part(pnl),
    forecasts: forecasts.map((made) => ({
      scheme: made.scheme,
      quantiles: made.quantiles.map(part),
      percentiles: part(made.percentiles),
      valueAtRisk: part(made.valueAtRisk),
      shortfall: part(made.shortfall),
      tailDeviation: part(made.tailDeviation),
    })),
  };
}
