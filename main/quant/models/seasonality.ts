import { Matrix } from 'ml-matrix';
import type { ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import { MONTH_NAMES } from '../../../shared/domain/months.ts';
import { positiveInverse } from '../numerics/optimiser.ts';
import { interpolate } from '../numerics/search.ts';
import { sum } from '../numerics/statistics.ts';
import type { Vector } from './engine/dynamics.ts';
import type { Parameter, Values } from './engine/parameters.ts';
import { parameterEstimate } from './estimates.ts';
import type { Evidence } from './model.ts';
import { meanPriceOf, quotesOn, type Sample } from './sample.ts';

// Seasonality is a premium on the (log) price of each calendar month's contracts. The premia add up to zero.

const MONTHS = [...MONTH_NAMES.keys()];
/** Curves count as seasonal when the calendar explains this share of their bumps… */
const SEASONAL_SHARE = 0.25;
/** …and the dearest month stands this far above the cheapest. */
const SEASONAL_RANGE = 0.01;
/** With fewer contracts than this, a date's bumps cannot be told from the bend of its curve. */
const MIN_CONTRACTS = 5;
/** The pattern is measured on at most about this many dates, evenly spread. */
const DATES_READ = 500;

export const seasonName = (month: number): string => `season${MONTH_NAMES[month]!}`;

export function monthsQuoted({ months }: Sample): number[] {
  const quoted = new Set(months.map((month) => month % 12));
  return MONTHS.filter((month) => quoted.has(month));
}

/** Orthonormal columns that span the quadratics in maturity. */
function quadraticBasis(maturities: Vector): Vector[] {
  const basis: Vector[] = [];
  for (const power of [0, 1, 2]) {
    const column = withoutProjection(
      maturities.map((years) => years ** power),
      basis,
    );
    const length = Math.hypot(...column);
    if (length > 1e-9) basis.push(column.map((entry) => entry / length));
  }
  return basis;
}

function withoutProjection(column: Vector, basis: readonly Vector[]): Vector {
  return basis.reduce((rest, axis) => {
    const along = sum(axis.map((entry, i) => entry * rest[i]!));
    return rest.map((entry, i) => entry - along * axis[i]!);
  }, column);
}

/** The premia by least squares, after each date's own quadratic curve is taken out, and the share that they explain. */
export function seasonalPattern(sample: Sample): { premia: Vector; share: number } {
  const normal = Matrix.zeros(12, 12);
  const moments = MONTHS.map(() => 0);
  let total = 0;
  for (let date = 0; date < sample.days.length; date += Math.ceil(sample.days.length / DATES_READ)) {
    const quotes = quotesOn(sample, date);
    if (quotes.length < MIN_CONTRACTS) continue;
    const basis = quadraticBasis(quotes.map((quote) => sample.tick * sample.ticks[quote]!));
    const bumps = withoutProjection(
      quotes.map((quote) => sample.values[quote]!),
      basis,
    );
    const byMonth = Matrix.zeros(12, basis.length);
    quotes.forEach((quote, i) => {
      const month = sample.months[quote]! % 12;
      total += bumps[i]! ** 2;
      moments[month]! += bumps[i]!;
      normal.set(month, month, normal.get(month, month) + 1);
      basis.forEach((axis, k) => byMonth.set(month, k, byMonth.get(month, k) + axis[i]!));
    });
    normal.sub(byMonth.mmul(byMonth.transpose()));
  }
  // A premium common to all months is not seen in the bumps. The floor leaves it at zero.
  const premia = positiveInverse(normal, 1).mmul(Matrix.columnVector(moments)).getColumn(0);
  return { premia, share: total > 0 ? sum(premia.map((premium, month) => premium * moments[month]!)) / total : 0 };
}

/** Judged on relative prices, so that every model reaches the same verdict on one market. */
export function looksSeasonal(sample: Sample): boolean {
  const meanPrice = meanPriceOf(sample);
  const { premia, share } = seasonalPattern({ ...sample, values: sample.settles.map((settle) => settle / meanPrice) });
  return share > SEASONAL_SHARE && Math.max(...premia) - Math.min(...premia) > SEASONAL_RANGE;
}

export function seasonParameter(month: number, link: 'log' | 'price', start = 0): Parameter {
  return {
    kind: 'season',
    label: `${MONTH_NAMES[month]!} premium`,
    unit: link === 'log' ? 'fraction' : 'price',
    start,
  };
}

/** The premia as parameters, for a model that takes them out of the prices before it is fitted. */
export function leastSquaresSeasons({ sample, settings }: Evidence, link: 'log' | 'price'): ParameterEstimate[] {
  if (settings.seasonality !== 'on') return [];
  const { premia } = seasonalPattern(sample);
  return monthsQuoted(sample).map((month) =>
    parameterEstimate(seasonName(month), seasonParameter(month, link), {
      value: premia[month]!,
      standardError: null,
      status: 'estimated',
    }),
  );
}

/** The premium at any point of the year, in months from January: linear between the months that have contracts. */
export function premiumOf(values: Values): (month: number) => number {
  const known = MONTHS.filter((month) => seasonName(month) in values);
  if (known.length === 0) return () => 0;
  const around = [-12, 0, 12].flatMap((year) => known.map((month) => year + month));
  const premia = around.map((month) => values[seasonName((month + 12) % 12)]!);
  return (month) => interpolate(around, premia, month % 12);
}

export const premiaOf = (values: Values): Vector => MONTHS.map(premiumOf(values));

export function withoutSeasons(sample: Sample, values: Values): Sample {
  const premia = premiaOf(values);
  return { ...sample, values: sample.values.map((value, quote) => value - premia[sample.months[quote]! % 12]!) };
}
