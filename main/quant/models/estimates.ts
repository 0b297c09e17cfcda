import { DAYS_PER_YEAR } from '../../../shared/domain/dates.ts';
import { countOf, decimal, formatNumber, percent } from '../../../shared/domain/format.ts';
import type { ParameterEstimate, Unit } from '../../../shared/domain/models/calibration.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Estimate, Maximum } from './engine/maximum-likelihood.ts';
import type { Parameter } from './engine/parameters.ts';

const TRADING_DAYS = 252;
/** Starts whose log-likelihoods are closer than this found the same maximum. */
const SAME_MAXIMUM = 0.5;

function duration(years: number): string {
  if (years >= 2) return `${formatNumber(years, decimal(1))} years`;
  return years >= 1 / 6
    ? `${formatNumber(12 * years, decimal(1))} months`
    : countOf(Math.round(DAYS_PER_YEAR * years), 'day');
}

const amount = (value: number, unit: Unit): string =>
  formatNumber(value, unit === 'fraction' ? percent(2) : decimal(3));

function meaningOf({ kind, unit }: Parameter, { value, standardError }: Estimate): string {
  const insignificant = standardError !== null && Math.abs(value) < 2 * standardError;
  switch (kind) {
    case 'speed':
      return `A shock halves in ${duration(Math.LN2 / value)}.`;
    case 'volatility':
      return `Over a year. That is about ${amount(value / Math.sqrt(TRADING_DAYS), unit)} a day.`;
    case 'correlation':
      if (insignificant || Math.abs(value) < 0.2) return 'The two move almost independently.';
      return `The two ${Math.abs(value) > 0.8 ? 'nearly always' : 'tend to'} move ${value > 0 ? 'together' : 'apart'}.`;
    case 'drift':
      return insignificant ? 'Too uncertain to be told from zero.' : `Clearly ${value > 0 ? 'above' : 'below'} zero.`;
    case 'level':
      return 'The price that shocks fade back to.';
    case 'yield':
      return 'The yield that shocks fade back to.';
    case 'bend':
      return 'A fixed bend in the curve, so that volatilities need not explain its mean shape.';
    case 'season':
      return `These contracts trade ${value >= 0 ? 'above' : 'below'} the trend of the curve.`;
    case 'error':
      return 'How far these quotes typically lie from the model.';
  }
}

/** An estimate with its name and its meaning in plain words. */
export function parameterEstimate(name: string, parameter: Parameter, estimate: Estimate): ParameterEstimate {
  return { name, label: parameter.label, unit: parameter.unit, ...estimate, meaning: meaningOf(parameter, estimate) };
}

/** A number that the model takes as given. */
export function fixedParameter(
  name: string,
  label: string,
  unit: Unit,
  value: number,
  meaning: string,
): ParameterEstimate {
  return { name, label, unit, value, standardError: null, status: 'fixed', meaning };
}

export function estimated(value: number, standardError: number): Estimate {
  return { value, standardError, status: 'estimated' };
}

/** With their standard errors for `count` independent normal changes. */
export const sampleVolatility = (value: number, count: number): Estimate =>
  estimated(value, value / Math.sqrt(2 * count));
export const sampleCorrelation = (value: number, count: number): Estimate =>
  estimated(value, (1 - value * value) / Math.sqrt(count));

/** What a search gives reason to doubt. */
export function searchNotices({ reached, converged }: Maximum, parameters: readonly ParameterEstimate[]): Notice[] {
  const lower = reached.filter((value) => value < reached[0]! - SAME_MAXIMUM);
  const doubtful = (['on-bound', 'unidentified'] as const).map((status) => {
    const labels = parameters.flatMap((parameter) => (parameter.status === status ? [parameter.label] : []));
    return labels.length > 0 && notice(status, { parameters: labels });
  });
  return [
    !converged && notice('no-maximum', {}),
    lower.length > 0 &&
      notice('starts-disagree', { lower: lower.length, starts: reached.length, gap: reached[0]! - lower[0]! }),
    ...doubtful,
  ].filter((found) => found !== false);
}
