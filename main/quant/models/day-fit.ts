import { DAYS_PER_YEAR, toDay, toIso, yearsBetween, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { canExtend, valuesOf, type Calibration } from '../../../shared/domain/models/calibration.ts';
import type { DayFit, ForecastPoint } from '../../../shared/domain/models/diagnostics.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import { curveAt, indexOnOrBefore, type History } from '../market/history.ts';
import { ratesIn } from '../market/rates.ts';
import { normalQuantile } from '../numerics/distributions.ts';
import { curveModel, deliveryPremium, modelCurve } from './curve-model.ts';
import { bilinear, diagonal, inner, meanAfter, noiseScale, scaledBy } from './engine/dynamics.ts';
import type { Drift, Dynamics, Square, Vector } from './engine/dynamics.ts';
import { convexityOf, unlinked } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { transition } from './engine/transition.ts';
import { stateOn } from './factors.ts';
import { modelCalled } from './registry.ts';
import { quotesOn, sampleOf } from './sample.ts';
import { seasonalVariance } from './seasonal-volatility.ts';

const STEP_DAYS = 7;
const EXTENSION_DAYS = 3 * DAYS_PER_YEAR;
/** A forecast reaches this far, or to the last contract if that is sooner. */
const FORECAST_DAYS = 2 * DAYS_PER_YEAR;

function weekly(from: Day, to: Day): Day[] {
  return Array.from({ length: Math.ceil((to - from) / STEP_DAYS) + 1 }, (_, i) => Math.min(from + STEP_DAYS * i, to));
}

/** The mean and variance of the (log) spot price on each of some days, under one measure, with the factors known on the first. */
function spotMoments(
  dynamics: Dynamics,
  values: Values,
  drift: Drift,
  state: ArrayLike<number>,
  days: readonly Day[],
): [mean: number, variance: number][] {
  const { spot } = dynamics;
  let mean: Vector = spot.map((_, i) => state[i]!);
  let covariance: Square = diagonal(spot.map(() => 0));
  return days.map((day, index) => {
    const scale = seasonalVariance(values, day) * noiseScale(dynamics, mean);
    const move = transition(drift, scaledBy(dynamics.covariance, scale), yearsBetween(days[index - 1] ?? day, day));
    const before = covariance;
    mean = meanAfter(move, mean);
    covariance = move.decay.map((a, i) => move.decay.map((b, j) => bilinear(a, before, b) + move.covariance[i]![j]!));
    return [inner(spot, mean), bilinear(spot, covariance, spot)];
  });
}

function forecastPoint(dynamics: Dynamics, day: Day, centre: number, variance: number): ForecastPoint {
  const at = (p: number): number => unlinked(dynamics.link, centre + normalQuantile(p) * Math.sqrt(variance));
  return {
    date: toIso(day),
    mean: unlinked(dynamics.link, centre + convexityOf(dynamics) * variance),
    quantiles: [at(0.05), at(0.25), at(0.75), at(0.95)],
  };
}

/** What a calibration says on the last usable date up to `date`, from the quotes known by then. */
export function fitOnDay(calibration: Calibration, history: History, rates: Rates, date: IsoDate): DayFit {
  const model = modelCalled(calibration.settings.model);
  const values = valuesOf(calibration);
  const dynamics = model.dynamics(values);
  const settings = { ...calibration.settings, to: date };
  const evidence = {
    sample: sampleOf(history, settings, model),
    settings,
    rates: ratesIn(rates, history.market.currency),
  };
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
  const ahead = weekly(curve.day, horizon);
  const realWorld = spotMoments(dynamics, values, dynamics.realWorld, state, ahead).map(([mean, variance], i) =>
    forecastPoint(dynamics, ahead[i]!, mean + premium(ahead[i]!), variance),
  );
  // The risk-neutral mean is the futures curve, with any residual in it.
  const riskNeutral = spotMoments(dynamics, values, dynamics.riskNeutral, state, ahead).map(([, variance], i) =>
    forecastPoint(dynamics, ahead[i]!, valueAt(ahead[i]!) - convexityOf(dynamics) * variance, variance),
  );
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
    forecasts: { realWorld, riskNeutral },
    outcome: Array.from(laterDays, (day, i) => [toIso(day), history.settles[history.starts[index + i]!]!]),
    studies: model.studies?.(evidence, values) ?? [],
  };
}
