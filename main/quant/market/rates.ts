import { toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { Rates, ZeroCurve } from '../../../shared/domain/rates.ts';
import { interpolate } from '../numerics/search.ts';

/** The continuously compounded zero rate for a maturity in years. */
export type YieldCurve = (years: number) => number;

function lastCurveBy(curves: readonly ZeroCurve[], day: Day): ZeroCurve {
  const date = toIso(day);
  for (let i = curves.length - 1; i >= 0; i--) if (curves[i]!.date <= date) return curves[i]!;
  throw new Failure(
    'insufficient-data',
    `The zero curves start on ${curves[0]!.date}, so there is no interest rate for ${date}.`,
    'Import earlier zero curves, or use a flat rate.',
  );
}

/** The rates known on `day`: the latest zero curve, linear between its maturities, or else the flat rate. */
export function yieldCurveOn(rates: Rates, day: Day): YieldCurve {
  if (rates.zeroCurves.length === 0) return () => rates.flat;
  const curve = lastCurveBy(rates.zeroCurves, day);
  return (years) => interpolate(curve.years, curve.rates, years);
}

/** What 1 paid on `payment` is worth on `day`. A payment that is due or past is not discounted. */
export function discountFactor(curve: YieldCurve, day: Day, payment: Day): number {
  const years = Math.max(yearsBetween(day, payment), 0);
  return Math.exp(-curve(years) * years);
}

/** What one unit of `from` is worth in `to`. */
export function exchangeRate(rates: Rates, from: string, to: string): number {
  if (from === to) return 1;
  for (const pair of rates.exchange) {
    if (pair.from === from && pair.to === to) return pair.rate;
    if (pair.from === to && pair.to === from) return 1 / pair.rate;
  }
  throw new Failure(
    'insufficient-data',
    `Amounts in ${from} cannot be added to amounts in ${to} without an exchange rate.`,
    `Set the ${from}/${to} rate under Market data, Rates.`,
  );
}
