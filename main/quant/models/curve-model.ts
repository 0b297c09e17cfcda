import { cache, memoised } from '../../../shared/domain/cache.ts';
import { DAYS_PER_YEAR, toDay, toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { valuesOf, type Calibration } from '../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../shared/domain/rates.ts';
import type { CurveModel } from '../market/curve-model.ts';
import { curveAt, historyUpTo, indexOnOrBefore, type Curve, type History } from '../market/history.ts';
import { interpolate } from '../numerics/search.ts';
import { calibrate } from './calibrate.ts';
import { noiseScale, type Dynamics, type Vector } from './engine/dynamics.ts';
import { futuresTerms, futuresValue, linked, rateAdjustment, unlinked } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { stepper } from './engine/simulation.ts';
import { stateOn } from './factors.ts';
import type { Model } from './model.ts';
import { optionVariance } from './option-variance.ts';
import { modelCalled } from './registry.ts';
import { sampleOf } from './sample.ts';
import { seasonalVariance } from './seasonal-volatility.ts';
import { premiumOf } from './seasonality.ts';

/** The filter forgets its start within a few dates, so reading the factors takes only this many. */
const DATES_READ = 60;
const DAYS_PER_MONTH = DAYS_PER_YEAR / 12;

/** The factors on the last usable date up to `asOf`. */
function stateAt(calibration: Calibration, history: History, asOf: Day): Vector {
  const model = modelCalled(calibration.settings.model);
  const values = valuesOf(calibration);
  const first = history.days[Math.max(indexOnOrBefore(history, asOf) - DATES_READ, 0)] ?? asOf;
  const settings = { ...calibration.settings, from: toIso(first), to: toIso(asOf) };
  const sample = sampleOf(history, settings, model);
  if (sample.days.length === 0) {
    throw new Failure(
      'insufficient-data',
      `${history.market.id} has no curve by ${toIso(asOf)} from which ${model.name} can read its factors.`,
      'Choose a later date, or another calibration.',
    );
  }
  const states = model.states({ sample, settings, rates: { ...NO_RATES, flat: values.rate ?? 0 } }, values);
  return [...stateOn(states, sample.days.length - 1).subarray(0, model.dynamics(values).spot.length)];
}

/** The seasonal premium of any delivery date, which is placed in the calendar by the contracts around it. */
export function deliveryPremium(values: Values, { expiries, months }: Curve): (delivery: Day) => number {
  const premium = premiumOf(values);
  return (delivery) => {
    const beyond = Math.max(delivery - expiries.at(-1)!, 0) + Math.min(delivery - expiries[0]!, 0);
    return premium(interpolate(expiries, months, delivery) + beyond / DAYS_PER_MONTH);
  };
}

/** The model's (log) price for any delivery, given the factors on the day of a curve. */
export function modelCurve(
  dynamics: Dynamics,
  values: Values,
  curve: Curve,
  state: ArrayLike<number>,
): (delivery: Day) => number {
  const premium = deliveryPremium(values, curve);
  return (delivery) =>
    futuresValue(futuresTerms(dynamics, Math.max(yearsBetween(curve.day, delivery), 0)), state) + premium(delivery);
}

/** As `modelCurve`, from the last contract on, for a model that fits the curve exactly. */
function exactCurve(
  model: Model,
  values: Values,
  curve: Curve,
  state: Vector,
): ((delivery: Day) => number) | undefined {
  const premium = deliveryPremium(values, curve);
  const lastExpiry = curve.expiries.at(-1)!;
  const last = {
    years: yearsBetween(curve.day, lastExpiry),
    value: linked(model.link, curve.settles.at(-1)!) - premium(lastExpiry),
  };
  const beyond = model.curveBeyond?.(values, state, last);
  return beyond && ((delivery) => beyond(yearsBetween(curve.day, delivery)) + premium(delivery));
}

function extension(
  calibration: Calibration,
  dynamics: Dynamics,
  history: History,
  asOf: Day,
): (delivery: Day) => number {
  const state = stateAt(calibration, history, asOf);
  const curve = curveAt(history, indexOnOrBefore(history, asOf));
  const values = valuesOf(calibration);
  const valueAt =
    exactCurve(modelCalled(calibration.settings.model), values, curve, state) ??
    modelCurve(dynamics, values, curve, state);
  const offset = linked(dynamics.link, curve.settles.at(-1)!) - valueAt(curve.expiries.at(-1)!);
  if (!Number.isFinite(offset)) {
    throw new Failure(
      'insufficient-data',
      `The last contract of ${history.market.id} on ${toIso(curve.day)} has no positive price, so a log model cannot extend the curve.`,
      'Check that settlement under Market data.',
    );
  }
  return (delivery) => unlinked(dynamics.link, valueAt(delivery) + offset);
}

type DrawChanges = CurveModel['drawChanges'];

function drawChanges(
  dynamics: Dynamics,
  values: Values,
  start: Vector,
  { asOf, horizon, draws, random }: Parameters<DrawChanges>[1],
): ReturnType<DrawChanges> {
  const step = stepper(dynamics.realWorld, dynamics.covariance, yearsBetween(0, 1));
  const size = start.length;
  const statesByDay = Array.from({ length: horizon - asOf }, () => new Float64Array(draws * size));
  const seasons = statesByDay.map((_, i) => seasonalVariance(values, asOf + 1 + i));
  for (let draw = 0; draw < draws; draw++) {
    let state = start;
    statesByDay.forEach((states, i) => {
      state = step(state, random, seasons[i]! * noiseScale(dynamics, state));
      states.set(state, draw * size);
    });
  }
  const termsAt = memoised((tenor: number) => futuresTerms(dynamics, yearsBetween(0, tenor)));
  return (delivery, day) => {
    const last = Math.min(delivery, day);
    const states = statesByDay[last - asOf - 1]!;
    const { intercept, loadings } = termsAt(delivery - last);
    const today = futuresValue(termsAt(delivery - asOf), start);
    return (draw) => {
      let value = 0;
      for (let i = 0; i < size; i++) value += loadings[i]! * states[draw * size + i]!;
      return intercept + value - today;
    };
  };
}

/** What multiplies the volatility of a delivery so that options match the market: linear between contracts, then flat. */
export function impliedScale({ implied }: Calibration): (delivery: Day) => number {
  if (!implied) return () => 1;
  const [deliveries, scales] = [
    implied.options.map(({ delivery }) => toDay(delivery)),
    implied.options.map(({ scale }) => scale),
  ];
  return (delivery) => interpolate(deliveries, scales, delivery);
}

/** A calibration as valuation and risk use it. `source` follows the model's name in results: `calibration 12`. */
export function curveModel(calibration: Calibration, source: string): CurveModel {
  const [model, values] = [modelCalled(calibration.settings.model), valuesOf(calibration)];
  const dynamics = model.dynamics(values);
  const variance = optionVariance(model, values);
  const scaleOf = impliedScale(calibration);
  const lastState = cache<Vector>();
  return {
    name: `${calibration.modelName} (${source})`,
    market: calibration.market.id,
    fittedFrom: toDay(calibration.from),
    fittedTo: toDay(calibration.to),
    impliedOn: calibration.implied ? toDay(calibration.implied.date) : undefined,
    link: calibration.link,
    extension: (history, asOf) => extension(calibration, dynamics, history, asOf),
    futuresVariance: (expiry, maturity, history, asOf) =>
      scaleOf(asOf + DAYS_PER_YEAR * maturity) ** 2 *
      variance(expiry, maturity, asOf, () => lastState(history, [asOf], () => stateAt(calibration, history, asOf))),
    rateAdjustment: (expiry, maturity) => rateAdjustment(dynamics, expiry, maturity),
    drawChanges: (history, request) =>
      drawChanges(dynamics, values, stateAt(calibration, history, request.asOf), request),
    refitted(history, rates, day, progress) {
      const from = toIso(day - (toDay(calibration.to) - toDay(calibration.from)));
      const settings = { ...calibration.settings, from, to: toIso(day), starts: 1, implied: false };
      // An earlier period may be too short to show a season in volatility.
      if (settings.seasonalVolatility === 'on') settings.seasonalVolatility = 'auto';
      return curveModel(calibrate(historyUpTo(history, day), rates, settings, progress), `refitted to ${settings.to}`);
    },
  };
}
