import { calendarDate, DAYS_PER_YEAR, toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { valuesOf, type Calibration } from '../../../shared/domain/models/calibration.ts';
import type { Diagnostics, ErrorRow } from '../../../shared/domain/models/diagnostics.ts';
import { MONTH_NAMES } from '../../../shared/domain/months.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { History } from '../market/history.ts';
import { lowerBound } from '../numerics/search.ts';
import { withLaterDates } from './calibrate.ts';
import { futuresCovariance } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import type { Evidence, Model } from './model.ts';
import { errorsBy, pricingErrors } from './pricing-errors.ts';
import { changesAt, realisedCorrelation, realisedVolatility, tenorsOf } from './realised.ts';
import { modelCalled } from './registry.ts';
import { gapsOf, sampleOf, type Sample } from './sample.ts';
import { withoutSeasons } from './seasonality.ts';

/** Where each maturity band of the error tables but the last ends, in months. */
const BAND_ENDS = [1, 3, 6, 9, 12, 18, 24, 36];

/** In years. */
const INSTANT = 1e-9;

const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

function bandLabel(band: number): string {
  const [from = 0, to] = [BAND_ENDS[band - 1], BAND_ENDS[band]];
  return to === undefined ? `Over ${from}m` : `${from}–${to}m`;
}

function errorTables(sample: Sample, errors: Float64Array, lastFitted: Day): Diagnostics['errors'] {
  const rows = (keyOf: (quote: number, date: number) => number, labelOf: (key: number) => string): ErrorRow[] =>
    errorsBy(sample, errors, lastFitted, keyOf).map(({ key, ...summaries }) => ({ label: labelOf(key), ...summaries }));
  const dates = Array.from(sample.days, calendarDate);
  const monthsToRun = (quote: number, date: number): number =>
    (12 * (sample.expiries[quote]! - sample.days[date]!)) / DAYS_PER_YEAR;
  return {
    maturity: rows((quote, date) => lowerBound(BAND_ENDS, monthsToRun(quote, date)), bandLabel),
    nearby: rows((quote) => sample.nearbys[quote]!, String),
    year: rows((_, date) => dates[date]!.year, String),
    month: rows(
      (_, date) => dates[date]!.month,
      (month) => MONTH_NAMES[month - 1]!,
    ),
  };
}

/** The model's instantaneous volatilities and correlations, beside those of one delivery date's price changes. */
function movements(
  evidence: Evidence,
  model: Model,
  values: Values,
): Pick<Diagnostics, 'volatilities' | 'correlations'> {
  const dynamics = model.dynamics(values);
  const exact = model.varianceBetween?.(values);
  const gaps = gapsOf(evidence);
  const tenors = tenorsOf(evidence.sample).map((years) => ({
    years,
    months: Math.round(12 * years),
    volatility: Math.sqrt(futuresCovariance(dynamics, years, years)),
    changes: changesAt(evidence.sample, years, 'delivery'),
  }));
  return {
    volatilities: tenors.map(({ years, months, volatility, changes }) => ({
      months,
      model: exact ? Math.sqrt(exact(0, INSTANT, years) / INSTANT) : volatility,
      realised: finite(realisedVolatility(changes, gaps)),
    })),
    correlations: tenors.flatMap((a) =>
      tenors.map((b) => ({
        months: [a.months, b.months] as const,
        model: futuresCovariance(dynamics, a.years, b.years) / (a.volatility * b.volatility),
        realised: finite(realisedCorrelation(a.changes, b.changes, gaps)),
      })),
    ),
  };
}

/** `history` and `rates` are those that the calibration read. */
export function diagnose(calibration: Calibration, history: History, rates: Rates): Diagnostics {
  const { settings } = calibration;
  const model = modelCalled(settings.model);
  const values = valuesOf(calibration);
  const all = withLaterDates(history, rates, settings);
  const fitted = settings.to === undefined ? all.sample : sampleOf(history, settings, model);
  return {
    dates: Array.from(all.sample.days, toIso),
    series: model
      .series(all, values)
      .map((series) => ({ ...series, values: series.values.map((value) => finite(value ?? NaN)) })),
    errors: errorTables(all.sample, pricingErrors(model, all, values), toDay(calibration.to)),
    ...movements({ ...all, sample: withoutSeasons(fitted, values) }, model, values),
  };
}
