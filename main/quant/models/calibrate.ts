import { toIso } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { countOf, decimal, formatNumber } from '../../../shared/domain/format.ts';
import { marketSpec } from '../../../shared/domain/market.ts';
import { valuesOf, type Calibration, type CalibrationSettings } from '../../../shared/domain/models/calibration.ts';
import { datesOf } from '../../../shared/domain/notices/definition.ts';
import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { noProgress, type Progress } from '../../../shared/domain/progress.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { History } from '../market/history.ts';
import { ratesIn } from '../market/rates.ts';
import { sum } from '../numerics/statistics.ts';
import { automaticLayout } from './measurement.ts';
import type { Estimation, Evidence, Model } from './model.ts';
import { errorPersistence, errorsBy, PERSISTENT, pricingErrors } from './pricing-errors.ts';
import { modelCalled } from './registry.ts';
import { sampleOf, type Sample } from './sample.ts';
import { hasSeasonalVolatility, volatilitySeasons } from './seasonal-volatility.ts';
import { looksSeasonal } from './seasonality.ts';

const MIN_DATES = 20;

function checkEnough(sample: Sample, model: Model): void {
  const { market, days, thin } = sample;
  if (days.length < MIN_DATES) {
    const reason =
      thin.length > 0
        ? `, after ${countOf(thin.length, 'date')} with fewer than ${countOf(model.minContracts, 'usable contract')}`
        : '';
    throw new Failure(
      'insufficient-data',
      `${model.name} needs at least ${MIN_DATES} dates, and these settings leave ${days.length} of ${market.id}${reason}.`,
      'Choose a longer period or more contracts, or import more prices.',
    );
  }
  const { starts, settles } = sample;
  const widths = Array.from(days, (_, date) => starts[date + 1]! - starts[date]!).sort((a, b) => b - a);
  const lacking = (model.curveContracts ?? 0) - widths[MIN_DATES - 1]!;
  if (lacking > 0) {
    throw new Failure(
      'insufficient-data',
      `${model.name} needs ${countOf(model.curveContracts!, 'contract')} on a date to see the curve, and these settings leave ${market.id} with ${widths[MIN_DATES - 1]!}: it lacks ${lacking}.`,
      'Import or choose more contracts.',
    );
  }
  if (days.every((_, date) => settles[starts[date]!] === settles[0])) {
    throw new Failure(
      'insufficient-data',
      `The front price of ${market.id} never changes over these dates, so there is nothing to fit.`,
      'Choose another period.',
    );
  }
}

/** The sample, and the settings with every `auto` decided. */
export function evidenceOf(history: History, rates: Rates, asked: CalibrationSettings): Evidence {
  const model = modelCalled(asked.model);
  const minDays = Math.max(asked.minDays, model.minDays ?? 0);
  const sample = sampleOf(history, { ...asked, minDays }, model);
  checkEnough(sample, model);
  const errors = asked.errors === 'auto' ? automaticLayout(sample) : asked.errors;
  const seasonality = asked.seasonality === 'auto' ? (looksSeasonal(sample) ? 'on' : 'off') : asked.seasonality;
  const estimator = asked.estimator === 'auto' ? (asked.datesPerYear ? 'papers' : 'moves') : asked.estimator;
  const settings = { ...asked, minDays, errors, seasonality, estimator };
  if (asked.seasonalVolatility === 'auto') {
    const isSeasonal = estimator === 'moves' && hasSeasonalVolatility({ sample, settings });
    settings.seasonalVolatility = isSeasonal ? 'on' : 'off';
  }
  return { sample, rates: ratesIn(rates, history.market.currency), settings };
}

/** The fitted dates, followed by all the later ones, which are out of sample. */
export function withLaterDates(history: History, rates: Rates, settings: CalibrationSettings): Evidence {
  return {
    sample: sampleOf(history, { ...settings, to: undefined }, modelCalled(settings.model)),
    rates: ratesIn(rates, history.market.currency),
    settings,
  };
}

/** Tells samples apart by their size and two weighted sums. */
function observationsKey({ sample, settings }: Evidence, withRates: boolean): string {
  const { market, days, settles, expiries } = sample;
  const sums = [sum(settles.map((settle, i) => settle * (1 + (i % 97)))), sum(expiries), sum(days)];
  return [market.id, settings.sampling, settles.length, ...sums, withRates ? 'rates' : 'futures'].join(' ');
}

function likelihoodOf(
  model: Model,
  evidence: Evidence,
  { parameters, reached }: Estimation,
): Calibration['likelihood'] {
  if (!reached) return null;
  const { values } = evidence.sample;
  const value = reached[0]!;
  const ofPrices = model.link === 'log' ? value - sum(values) : value;
  const count = parameters.filter(({ status }) => status !== 'fixed').length;
  const withRates = model.dynamics(valuesOf({ parameters })).shortRate !== undefined;
  return {
    value,
    ofPrices,
    aic: 2 * count - 2 * ofPrices,
    bic: count * Math.log(values.length) - 2 * ofPrices,
    observations: observationsKey(evidence, withRates),
    starts: [...reached],
  };
}

function leftOut({ nonPositive, thin }: Sample, model: Model): Notice[] {
  return [
    nonPositive.length > 0 &&
      notice('non-positive-quotes', { count: nonPositive.length, dates: datesOf([...new Set(nonPositive)]) }),
    thin.length > 0 && notice('thin-dates', { fewest: model.minContracts, dates: datesOf(thin) }),
  ].filter((found) => found !== false);
}

/** Fits one model to a market's history. The same settings and prices always give the same result. */
export function calibrate(
  history: History,
  rates: Rates,
  asked: CalibrationSettings,
  progress: Progress = noProgress,
): Calibration {
  const model = modelCalled(asked.model);
  const evidence = evidenceOf(history, rates, asked);
  const { sample, settings } = evidence;
  const volatilityFactors = volatilitySeasons(evidence);
  const estimation = model.estimate(evidence, progress);
  const lastDay = sample.days.at(-1)!;

  const all = lastDay === history.days.at(-1) ? evidence : withLaterDates(history, rates, settings);
  const errors = pricingErrors(model, all, valuesOf(estimation));
  const [overall] = errorsBy(all.sample, errors, lastDay, () => 0);
  const inSample = required(overall?.inSample, 'The in-sample error');
  if (!Number.isFinite(inSample.rootMeanSquare + sum(estimation.parameters.map(({ value }) => value)))) {
    throw new Failure(
      'insufficient-data',
      `${model.name} has no finite fit to these quotes of ${history.market.id}.`,
      'Use more contracts, at distinct maturities, or a smaller model.',
    );
  }

  const notes = [...estimation.notes];
  if (asked.seasonality === 'auto' && settings.seasonality === 'on')
    notes.push('The curves follow the calendar, so each delivery month has its own premium.');
  if (asked.seasonalVolatility === 'auto' && settings.seasonalVolatility === 'on')
    notes.push('Volatility follows the calendar from year to year, so each month has its own factor.');
  const persistence = errorPersistence(all.sample, errors);
  if (
    persistence > PERSISTENT &&
    !estimation.allowsForPersistence &&
    estimation.parameters.some(({ standardError }) => standardError !== null)
  ) {
    notes.push(
      `Pricing errors carry over from date to date (correlation ${formatNumber(persistence, decimal(2))}), so the standard errors ` +
        'overstate how well the parameters are known. Compare periods to see how far they move.',
    );
  }
  return {
    market: marketSpec.parse(history.market),
    modelName: estimation.variant ? `${model.name}, ${estimation.variant}` : model.name,
    link: model.link,
    settings,
    from: toIso(sample.days[0]!),
    to: toIso(lastDay),
    dates: sample.days.length,
    parameters: [...estimation.parameters, ...volatilityFactors],
    likelihood: likelihoodOf(model, evidence, estimation),
    implied: null,
    inSample,
    outOfSample: overall?.outOfSample ?? null,
    notices: ranked([...leftOut(sample, model), ...estimation.notices]),
    notes,
  };
}
