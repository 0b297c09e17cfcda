import { DAYS_PER_YEAR, type Day } from '../../../shared/domain/dates.ts';
import { interpolate } from '../numerics/search.ts';
import type { Sample } from './sample.ts';

const TENOR_MONTHS = [1, 2, 3, 4, 6, 9, 12, 15, 18, 24, 30, 36, 48, 60, 84, 120];
/** A tenor is measured when the curve reaches it on this share of dates. */
const COVERAGE = 0.6;

/** A (log) price change from each date to the next, or NaN where the curve does not reach. */
export type Changes = readonly number[];

/** Linear between the date's quotes, and NaN outside them. */
export function valueAt({ starts, expiries, values }: Sample, date: number, delivery: Day): number {
  const [from, to] = [starts[date]!, starts[date + 1]!];
  if (delivery < expiries[from]! || delivery > expiries[to - 1]!) return NaN;
  return interpolate(expiries.subarray(from, to), values.subarray(from, to), delivery);
}

/** The standard tenors, in years, that the sample's curves usually span. */
export function tenorsOf({ days, starts, expiries }: Sample): number[] {
  return TENOR_MONTHS.map((months) => months / 12).filter((years) => {
    const spans = (day: Day, date: number): boolean =>
      expiries[starts[date]!]! <= day + DAYS_PER_YEAR * years &&
      day + DAYS_PER_YEAR * years <= expiries[starts[date + 1]! - 1]!;
    return days.filter(spans).length >= COVERAGE * days.length;
  });
}

/** Changes at a tenor, either of one delivery date, which is what a position earns, or at a constant maturity. */
export function changesAt(sample: Sample, years: number, held: 'delivery' | 'maturity'): Changes {
  const tenor = DAYS_PER_YEAR * years;
  return Array.from(sample.days.subarray(1), (day, before) => {
    const earlierDelivery = (held === 'delivery' ? day : sample.days[before]!) + tenor;
    return valueAt(sample, before + 1, day + tenor) - valueAt(sample, before, earlierDelivery);
  });
}

export function changesOf(levels: readonly number[]): Changes {
  return levels.slice(1).map((level, before) => level - levels[before]!);
}

interface Moments {
  readonly covariance: number;
  readonly firstVariance: number;
  readonly secondVariance: number;
}

/** Per year and about zero, over the dates on which both changes are known. */
function realisedMoments(first: Changes, second: Changes, gaps: readonly number[]): Moments {
  let [products, firstSquares, secondSquares, years] = [0, 0, 0, 0];
  for (let i = 0; i < first.length; i++) {
    const product = first[i]! * second[i]!;
    if (Number.isNaN(product)) continue;
    products += product;
    firstSquares += first[i]! * first[i]!;
    secondSquares += second[i]! * second[i]!;
    years += gaps[i]!;
  }
  return { covariance: products / years, firstVariance: firstSquares / years, secondVariance: secondSquares / years };
}

export function realisedCovariance(first: Changes, second: Changes, gaps: readonly number[]): number {
  return realisedMoments(first, second, gaps).covariance;
}

export function realisedVolatility(changes: Changes, gaps: readonly number[]): number {
  return Math.sqrt(realisedCovariance(changes, changes, gaps));
}

export function realisedCorrelation(first: Changes, second: Changes, gaps: readonly number[]): number {
  const { covariance, firstVariance, secondVariance } = realisedMoments(first, second, gaps);
  return covariance / (Math.sqrt(firstVariance) * Math.sqrt(secondVariance));
}
