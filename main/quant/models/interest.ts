import { toDay, toIso, yearsBetween } from '../../../shared/domain/dates.ts';
import type { ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { yieldCurveOn } from '../market/rates.ts';
import { lowerBound } from '../numerics/search.ts';
import { covariance, mean } from '../numerics/statistics.ts';
import { fixedParameter } from './estimates.ts';
import type { Evidence } from './model.ts';
import { changesOf, realisedVolatility } from './realised.ts';

/** The three-month zero rate stands for the short rate. */
export const SHORT_RATE_YEARS = 0.25;
const LONG_RATE_YEARS = 2;
const MIN_ZERO_CURVES = 24;
/** Rates revert so slowly that a short history can put their speed at zero or below. */
const SLOWEST = 0.05;

const fixedRate = <Name extends string>(
  name: Name,
  label: string,
  value: number,
  meaning: string,
): ParameterEstimate & { name: Name } => ({
  ...fixedParameter(name, label, 'fraction', value, meaning),
  name,
});

/** The constant interest rate of a model that has one. It only shifts a mean, so zero curves need not cover every date. */
export function meanRate({ sample: { days }, rates }: Evidence): ParameterEstimate & { name: 'rate' } {
  const [firstCurve] = rates.zeroCurves;
  if (!firstCurve) return fixedRate('rate', 'Interest rate', rates.flat, 'The flat rate.');
  const covered = days.subarray(Math.min(lowerBound(days, toDay(firstCurve.date)), days.length - 1));
  const shortRates = Array.from(covered, (day) => yieldCurveOn(rates, day)(SHORT_RATE_YEARS));
  return fixedRate(
    'rate',
    'Interest rate',
    mean(shortRates),
    `The mean three-month zero rate from ${toIso(covered[0]!)}.`,
  );
}

/** The short rate on each date of the sample that has a newer zero curve than the date before. */
export function observedShortRates({ sample: { days }, rates }: Evidence): Map<number, number> {
  const dates = new Set(rates.zeroCurves.map((curve) => lowerBound(days, toDay(curve.date))));
  dates.delete(days.length);
  return new Map([...dates].map((date) => [date, yieldCurveOn(rates, days[date]!)(SHORT_RATE_YEARS)]));
}

type RateParameter = 'rateSpeed' | 'rateMean' | 'rateMeanStar' | 'sigmaRate';

/** Why the zero curves cannot show how rates move, if they cannot. */
export function lackOfRates(evidence: Evidence): Notice | undefined {
  const { days } = evidence.sample;
  const observed = observedShortRates(evidence);
  if (observed.size >= MIN_ZERO_CURVES && new Set(observed.values()).size > 2) return undefined;
  const span = { from: toIso(days[0]!), to: toIso(days.at(-1)!) };
  return notice('flat-rate', { fewest: MIN_ZERO_CURVES, found: observed.size, ...span });
}

/** Vasicek's process, from the zero curves alone as in Schwartz (1997): futures prices say next to nothing about it. */
export function rateProcess(evidence: Evidence): (ParameterEstimate & { name: RateParameter })[] {
  const { days } = evidence.sample;
  const observed = observedShortRates(evidence);
  const shortRates = [...observed.values()];
  const observedDays = [...observed.keys()].map((date) => days[date]!);
  const gaps = observedDays.slice(1).map((day, before) => yearsBetween(observedDays[before]!, day));
  const [before, changes] = [shortRates.slice(0, -1), changesOf(shortRates)];
  const reversion = -covariance(changes, before) / covariance(before, before) / mean(gaps);
  const speed = reversion > SLOWEST ? reversion : SLOWEST;

  // A zero rate is a weighted mean of today's short rate and the risk-neutral long-run one, less a tiny convexity.
  const weight = -Math.expm1(-speed * LONG_RATE_YEARS) / (speed * LONG_RATE_YEARS);
  const longRate = mean(observedDays.map((day) => yieldCurveOn(evidence.rates, day)(LONG_RATE_YEARS)));
  const meanStar = (longRate - weight * mean(shortRates)) / (1 - weight);
  const source = 'From the history of three-month zero rates.';
  return [
    { ...fixedRate('rateSpeed', 'Interest rate: speed', speed, source), unit: 'number' },
    fixedRate('rateMean', 'Interest rate: mean', mean(shortRates), source),
    fixedRate('rateMeanStar', 'Interest rate: risk-neutral mean', meanStar, 'From the mean two-year zero rate.'),
    fixedRate('sigmaRate', 'Interest rate: volatility', realisedVolatility(changes, gaps), source),
  ];
}
