import { cache } from '../../../shared/domain/cache.ts';
import { toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { Rates, ZeroCurve } from '../../../shared/domain/rates.ts';
import { countUpTo, interpolate } from '../numerics/search.ts';

/** The continuously compounded zero rate for a maturity in years. */
export type YieldCurve = (years: number) => number;

const narrowed = cache<Rates>();

/** With only the zero curves that serve a currency, one to a date. */
export function ratesIn(rates: Rates, currency: string): Rates {
  function narrow(): Rates {
    const own = new Set(rates.zeroCurves.flatMap((curve) => (curve.currency === currency ? curve.date : [])));
    const serves = (curve: ZeroCurve): boolean => (curve.currency ? curve.currency === currency : !own.has(curve.date));
    return { ...rates, zeroCurves: rates.zeroCurves.filter(serves) };
  }
  return rates.zeroCurves.length === 0 ? rates : narrowed(rates, [], narrow, currency);
}

/** The latest of one currency's curves on or before a day. */
export function zeroCurveBy({ zeroCurves }: Rates, day: Day): ZeroCurve | undefined {
  return zeroCurves.length === 0 ? undefined : zeroCurves[countUpTo(zeroCurves, ({ date }) => date, toIso(day)) - 1];
}

/** Of one currency's rates, those known on `day`: the latest zero curve, linear between its maturities, or the flat rate. */
export function yieldCurveOn(rates: Rates, day: Day): YieldCurve {
  const [first] = rates.zeroCurves;
  if (!first) return () => rates.flat;
  const curve = zeroCurveBy(rates, day);
  if (curve) return (years) => interpolate(curve.years, curve.rates, years);
  throw new Failure(
    'insufficient-data',
    `The zero curves start on ${first.date}, so there is no interest rate for ${toIso(day)}.`,
    'Import earlier zero curves, or use a flat rate.',
  );
}

/** What 1 paid on `payment` is worth on `day`. A payment that is due or past is not discounted. */
export function discountFactor(curve: YieldCurve, day: Day, payment: Day): number {
  const years = Math.max(yearsBetween(day, payment), 0);
  return Math.exp(-curve(years) * years);
}

/** The rates as they were known on a day. */
export function ratesUpTo(rates: Rates, day: Day): Rates {
  const count = countUpTo(rates.zeroCurves, ({ date }) => date, toIso(day));
  const known = rates.zeroCurves.slice(0, count);
  // With no curve left the flat rate would stand in unnoticed; keeping a currency's first makes the gap an error instead.
  const served = new Set(known.map(({ currency }) => currency));
  const firsts = rates.zeroCurves.slice(count).filter(({ currency }) => !served.has(currency) && served.add(currency));
  const exchangeHistories = rates.exchangeHistories?.map(({ quotes, ...pair }) => ({
    ...pair,
    quotes: quotes.slice(
      0,
      countUpTo(quotes, ([quoted]) => quoted, day),
    ),
  }));
  return { ...rates, zeroCurves: [...known, ...firsts], ...(exchangeHistories && { exchangeHistories }) };
}

const BOOTSTRAP_TOLERANCE = 1e-12;

/**
 * The zero curve, linear between its maturities, on which a bond with each par yield as its coupon is worth its face.
 * Up to one coupon period a yield is simple interest.
 */
export function bootstrapped(par: ZeroCurve, couponsPerYear: number): ZeroCurve {
  const period = 1 / couponsPerYear;
  const [years, rates]: [number[], number[]] = [[], []];
  par.years.forEach((maturity, i) => {
    const coupon = par.rates[i]!;
    years.push(maturity);
    rates.push(coupon);
    for (let change = Infinity, pass = 0; maturity > 0 && change > BOOTSTRAP_TOLERANCE && pass < 50; pass++) {
      let [value, slope] = [0, 0];
      const start = years[i - 1] ?? -Infinity;
      for (let paid = maturity; paid > 1e-9; paid -= period) {
        const amount = coupon * Math.min(period, paid) + (paid === maturity ? 1 : 0);
        const worth = amount * Math.exp(-interpolate(years, rates, paid) * paid);
        value += worth;
        slope += worth * paid * Math.max(1 - (maturity - paid) / (maturity - start), 0);
      }
      rates[i]! += (value - 1) / slope;
      change = Math.abs((value - 1) / slope);
    }
  });
  return { ...par, years, rates };
}
