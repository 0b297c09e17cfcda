import { DAYS_PER_YEAR, toDay, toIso, yearsBetween, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { canExtend, valuesOf, type Calibration } from '../../../shared/domain/models/calibration.ts';
import type { DayFit, ForecastPoint } from '../../../shared/domain/models/diagnostics.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import { curveAt, indexOnOrBefore, type History } from '../market/history.ts';
import { normalQuantile } from '../numerics/distributions.ts';
import { curveModel, deliveryPremium, modelCurve } from './curve-model.ts';
import { bilinear, inner, meanAfter, type Drift, type Dynamics } from './engine/dynamics.ts';
import { convexityOf, unlinked } from './engine/futures.ts';
import { transition } from './engine/transition.ts';
import { stateOn } from './factors.ts';
import { modelCalled } from './registry.ts';
import { quotesOn, sampleOf } from './sample.ts';

const STEP_DAYS = 7;
const EXTENSION_DAYS = 3 * DAYS_PER_YEAR;
/** A forecast reaches this far, or to the last contract if that is sooner. */
const FORECAST_DAYS = 2 * DAYS_PER_YEAR;

function weekly(from: Day, to: Day): Day[] {
  return Array.from({ length: Math.ceil((to - from) / STEP_DAYS) + 1 }, (_, i) => Math.min(from + STEP_DAYS * i, to));
}

/** The distribution of the spot price `years` ahead, under one measure, with the factors known today. */
function spotForecast(
  dynamics: Dynamics,
  drift: Drift,
  state: ArrayLike<number>,
  years: number,
  premium: number,
): Omit<ForecastPoint, 'date'> {
  const { link, spot } = dynamics;
  const move = transition(drift, dynamics.covariance, years);
  const centre = inner(spot, meanAfter(move, state)) + premium;
  const variance = bilinear(spot, move.covariance, spot);
  const at = (p: number): number => unlinked(link, centre + normalQuantile(p) * Math.sqrt(variance));
  return {
    mean: unlinked(link, centre + convexityOf(dynamics) * variance),
    quantiles: [at(0.05), at(0.25), at(0.75), at(0.95)],
  };
}

/** What a calibration says on the last usable date up to `date`, from the quotes known by then. */
export function fitOnDay(calibration: Calibration, history: History, rates: Rates, date: IsoDate): DayFit {
  const model = modelCalled(calibration.settings.model);
  const values = valuesOf(calibration);
  const dynamics = model.dynamics(values);
  const settings = { ...calibration.settings, to: date };
  const evidence = { sample: sampleOf(history, settings, model), settings, rates };
  const last = evidence.sample.days.length - 1;
  if (last < 0 || toDay(date) < toDay(calibration.from)) {
    throw new Failure(
      'insufficient-data',
      `This calibration starts on ${calibration.from}, after ${date}.`,
      'Choose a later date.',
    );
  }

  const index = indexOnOrBefore(history, evidence.sample.days[last]!);
  const curve = curveAt(history, index);
  const state = stateOn(model.states(evidence, values), last);
  const valueAt = modelCurve(dynamics, values, curve, state);
  const priceAt = (delivery: Day): number => unlinked(model.link, valueAt(delivery));
  const fitted = new Set(quotesOn(evidence.sample, last).map((quote) => evidence.sample.nearbys[quote]!));
  const lastExpiry = curve.expiries.at(-1)!;
  const extended = canExtend(calibration)
    ? curveModel(calibration, 'this calibration').extension(history, curve.day)
    : undefined;

  const horizon = Math.min(curve.day + FORECAST_DAYS, lastExpiry);
  const premium = deliveryPremium(values, curve);
  const forecast = (drift: Drift): ForecastPoint[] =>
    weekly(curve.day, horizon).map((day) => ({
      date: toIso(day),
      ...spotForecast(dynamics, drift, state, yearsBetween(curve.day, day), premium(day)),
    }));
  const laterDays = history.days.subarray(index, indexOnOrBefore(history, horizon) + 1);
  const deliveries = [...new Set([...weekly(curve.day, lastExpiry), ...curve.expiries])].sort((a, b) => a - b);

  return {
    date: toIso(curve.day),
    contracts: Array.from(curve.expiries, (expiry, i) => ({
      label: contractLabel(curve.months[i]!),
      expiry: toIso(expiry),
      market: curve.settles[i]!,
      model: priceAt(expiry),
      fitted: fitted.has(i + 1),
    })),
    curve: deliveries.map((delivery) => [toIso(delivery), priceAt(delivery)]),
    extension: extended
      ? weekly(lastExpiry, lastExpiry + EXTENSION_DAYS).map((delivery) => [toIso(delivery), extended(delivery)])
      : [],
    forecasts: { realWorld: forecast(dynamics.realWorld), riskNeutral: forecast(dynamics.riskNeutral) },
    outcome: Array.from(laterDays, (day, i) => [toIso(day), history.settles[history.starts[index + i]!]!]),
    studies: model.studies?.(evidence, values) ?? [],
  };
}
