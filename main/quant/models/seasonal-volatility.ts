import { calendarDate, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { countOf, formatNumber, percent } from '../../../shared/domain/format.ts';
import type { ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import { MONTH_NAMES, monthContaining } from '../../../shared/domain/months.ts';
import { covariance, mean, sum } from '../numerics/statistics.ts';
import { eachMove } from './contract-moves.ts';
import type { Vector } from './engine/dynamics.ts';
import type { Values } from './engine/parameters.ts';
import type { Evidence } from './model.ts';
import { gapsOf } from './sample.ts';

// Seasonal volatility is a factor on all of a model's noise in each month of the year. Their squares average one.

/** The season is read from contracts with up to this many months to run, whose options it matters most to. */
const NEAR_MONTHS = 4;
const FEWEST_YEARS = 2;
/** `auto` takes a season as real when chance would repeat it from year to year less often than this. */
const SIGNIFICANCE = 0.05;
/** Curves that follow the calendar make a season in volatility likely, so less evidence will do. */
const SIGNIFICANCE_WITH_PREMIA = 0.2;

const factorName = (month: number): string => `volatility${MONTH_NAMES[month]!}`;

/**
 * For each whole year back from the last month, the variance of each calendar month over that year's mean. So a wild year
 * counts no more than a calm one.
 */
function yearlyPatterns(evidence: Pick<Evidence, 'sample' | 'settings'>): Vector[] {
  const gaps = gapsOf(evidence);
  const months = Array.from(evidence.sample.days, monthContaining);
  const [first, last] = [months[0]!, months.at(-1)!];
  const [squares, years] = [new Float64Array(last - first + 1), new Float64Array(last - first + 1)];
  eachMove(evidence.sample, (date, _, change, monthsToRun) => {
    if (monthsToRun > NEAR_MONTHS) return;
    squares[months[date]! - first]! += change * change;
    years[months[date]! - first]! += gaps[date - 1]!;
  });
  const patterns: Vector[] = [];
  for (let start = last - 11; start >= first; start -= 12) {
    const variances = MONTH_NAMES.map((_, month) => {
      const at = start + ((month - (start % 12) + 12) % 12) - first;
      return squares[at]! / years[at]!;
    });
    if (variances.every((variance) => variance > 0))
      patterns.push(variances.map((variance) => variance / mean(variances)));
  }
  return patterns;
}

/** Hotelling's test that the yearly wave in log variance has a mean of zero. Years are its observations. */
export function hasSeasonalVolatility(evidence: Pick<Evidence, 'sample' | 'settings'>): boolean {
  const patterns = yearlyPatterns(evidence);
  const count = patterns.length;
  if (count <= FEWEST_YEARS) return false;
  const along = (wave: (angle: number) => number): number[] =>
    patterns.map((pattern) => sum(pattern.map((share, month) => Math.log(share) * wave((Math.PI * month) / 6))));
  const [xs, ys] = [along(Math.cos), along(Math.sin)];
  const [x, y, xx, xy, yy] = [mean(xs), mean(ys), covariance(xs, xs), covariance(xs, ys), covariance(ys, ys)];
  const statistic = (count * (x * x * yy - 2 * x * y * xy + y * y * xx)) / (xx * yy - xy * xy);
  const chance = (1 + statistic / (count - 1)) ** (1 - count / 2);
  return chance < (evidence.settings.seasonality === 'on' ? SIGNIFICANCE_WITH_PREMIA : SIGNIFICANCE);
}

/** The twelve factors. Each month borrows a little from its neighbours, since a year gives it only one observation. */
export function volatilitySeasons(evidence: Pick<Evidence, 'sample' | 'settings'>): ParameterEstimate[] {
  if (evidence.settings.seasonalVolatility !== 'on') return [];
  const patterns = yearlyPatterns(evidence);
  if (patterns.length < FEWEST_YEARS) {
    throw new Failure(
      'insufficient-data',
      `Seasonal volatility needs ${FEWEST_YEARS} whole years of contracts with up to ${NEAR_MONTHS} months to run, and these settings leave ${evidence.sample.market.id} with ${countOf(patterns.length, 'year')}.`,
      'Choose a longer period or nearer contracts, or turn seasonal volatility off.',
    );
  }
  return MONTH_NAMES.map((name, month) => {
    const shares = patterns.map((year) => (year[(month + 11) % 12]! + 4 * year[month]! + year[(month + 1) % 12]!) / 6);
    const value = Math.sqrt(mean(shares));
    return {
      name: factorName(month),
      label: `${name} volatility factor`,
      unit: 'number',
      value,
      standardError: Math.sqrt(covariance(shares, shares) / shares.length) / (2 * value),
      status: 'estimated',
      meaning: `Prices move ${formatNumber(Math.abs(value - 1), percent(0))} ${value > 1 ? 'more' : 'less'} in this month than over the year.`,
    };
  });
}

export const isVolatilitySeasonal = (values: Values): boolean => factorName(0) in values;

/** What multiplies the variance that builds up on a day. */
export function seasonalVariance(values: Values, day: Day): number {
  return (values[factorName(calendarDate(day).month - 1)] ?? 1) ** 2;
}
