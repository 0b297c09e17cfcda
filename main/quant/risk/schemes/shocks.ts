import type { SchemeRequest } from './scheme.ts';

/** A pool of joint one-day shocks to several series. */
export interface Shocks {
  readonly size: number;
  /** Drawn at random, not taken one from each past move. */
  readonly drawn: boolean;
  /** One series' value in each shock. */
  of(series: number): Float64Array;
}

/**
 * Makes shocks from each series' residuals over a window. `exposures` is roughly the portfolio's P&L for a unit shock to
 * each series.
 */
export type ShockSource = (
  residuals: readonly Float64Array[],
  exposures: readonly number[],
  request: SchemeRequest,
) => Shocks;

export const pastShocks: ShockSource = (residuals) => ({
  size: residuals[0]!.length,
  drawn: false,
  of: (series) => residuals[series]!,
});
