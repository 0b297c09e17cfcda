import { calendarDate, dayOf, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { meanAfter, noiseScale, type Vector } from './engine/dynamics.ts';
import { futuresVariance } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { transition } from './engine/transition.ts';
import type { Model } from './model.ts';
import { isVolatilitySeasonal, seasonalVariance } from './seasonal-volatility.ts';

/** The variance that builds up from `asOf` to `expiry` in the (log) price of the future of `maturity`, both in years. */
export type OptionVariance = (expiry: number, maturity: number, asOf: Day, state: () => Vector) => number;

/**
 * Where the noise varies, with the season or with a square-root factor, it is summed month by month. That factor is
 * taken at its risk-neutral mean, so its own randomness, which would give a smile, is left out.
 */
export function optionVariance(model: Model, values: Values): OptionVariance {
  const dynamics = model.dynamics(values);
  const between =
    model.varianceBetween?.(values) ?? ((from, to, maturity) => futuresVariance(dynamics, to - from, maturity - from));
  const isSteady = !dynamics.squareRoot && !isVolatilitySeasonal(values);
  return (expiry, maturity, asOf, state) => {
    const end = Math.max(Math.min(expiry, maturity), 0);
    if (isSteady) return between(0, end, maturity);
    const today = dynamics.squareRoot && state();
    const { year, month } = calendarDate(asOf + 1);
    let variance = 0;
    for (let from = 0, next = month + 1; from < end; next++) {
      const monthEnd = dayOf(year, next, 0);
      const to = Math.min(yearsBetween(asOf, monthEnd), end);
      const expected =
        today && meanAfter(transition(dynamics.riskNeutral, dynamics.covariance, (from + to) / 2), today);
      variance +=
        seasonalVariance(values, monthEnd) *
        (expected ? noiseScale(dynamics, expected) : 1) *
        between(from, to, maturity);
      from = to;
    }
    return variance;
  };
}
