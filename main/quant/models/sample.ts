import { DAYS_PER_YEAR, dayOfWeek, toDay, yearsBetween, type Day } from '../../../shared/dates.ts';
import type { CalibrationSettings } from '../../../shared/models/calibration.ts';
import { curveAt, type History } from '../market/history.ts';
import { lowerBound } from '../numerics/search.ts';
import { linked } from './engine/futures.ts';
import type { Model } from './model.ts';

/** The quotes that a model reads: a history, with more known of each quote. */
export interface Sample extends History {
  /** The log price or the price, as the model has it. */
  readonly values: Float64Array;
  /** The quote's place on its day's whole curve, from 1. */
  readonly nearbys: Int32Array;
  /** Its maturity in ticks, which are days or, for a panel of whole months, months. */
  readonly ticks: Int32Array;
  /** In years. */
  readonly tick: number;
  /** The longest maturity, in ticks. */
  readonly longest: number;
  /** The day of each quote that a log model could not take. */
  readonly nonPositive: readonly Day[];
  /** Dates with too few contracts for the model. */
  readonly thin: readonly Day[];
}

const mondayOf = (day: Day): Day => day - dayOfWeek(day);

/** The places in the history of the dates that the settings ask for. */
function datesOf({ days }: History, { from, to, sampling }: CalibrationSettings): number[] {
  const first = from ? lowerBound(days, toDay(from)) : 0;
  const end = to ? lowerBound(days, toDay(to) + 1) : days.length;
  const dates = Array.from({ length: Math.max(end - first, 0) }, (_, i) => first + i);
  if (sampling === 'daily') return dates;
  return dates.filter((date) => date === end - 1 || mondayOf(days[date]!) !== mondayOf(days[date + 1]!));
}

export function sampleOf(history: History, settings: CalibrationSettings, model: Model): Sample {
  const ticksPerYear = settings.wholeMonths ? 12 : DAYS_PER_YEAR;
  const wanted = settings.nearbys && new Set(settings.nearbys);
  const [days, starts, places, nearbys, ticks]: [Day[], number[], number[], number[], number[]] = [[], [0], [], [], []];
  const [nonPositive, thin]: [Day[], Day[]] = [[], []];

  for (const date of datesOf(history, settings)) {
    const { day, expiries, settles } = curveAt(history, date);
    const usable: number[] = [];
    for (let i = 0; i < expiries.length; i++) {
      if (expiries[i]! - day < settings.minDays || wanted?.has(i + 1) === false) continue;
      if (model.link === 'log' && settles[i]! <= 0) nonPositive.push(day);
      else usable.push(i);
    }
    if (usable.length < model.minContracts) {
      thin.push(day);
      continue;
    }
    for (const i of usable) {
      places.push(history.starts[date]! + i);
      nearbys.push(i + 1);
      ticks.push(Math.round(ticksPerYear * yearsBetween(day, expiries[i]!)));
    }
    days.push(day);
    starts.push(places.length);
  }

  const settles = new Float64Array(places.map((place) => history.settles[place]!));
  return {
    market: history.market,
    days: new Int32Array(days),
    starts: new Int32Array(starts),
    months: new Int32Array(places.map((place) => history.months[place]!)),
    expiries: new Int32Array(places.map((place) => history.expiries[place]!)),
    settles,
    values: settles.map((settle) => linked(model.link, settle)),
    nearbys: new Int32Array(nearbys),
    ticks: new Int32Array(ticks),
    tick: 1 / ticksPerYear,
    longest: ticks.reduce((longest, maturity) => Math.max(longest, maturity), 0),
    nonPositive,
    thin,
  };
}

/** The years from the date before to this one. */
export function gapBefore({ days }: Sample, { datesPerYear }: CalibrationSettings, date: number): number {
  return datesPerYear ? 1 / datesPerYear : yearsBetween(days[date - 1]!, days[date]!);
}

export function meanPriceOf({ settles }: Sample): number {
  return settles.reduce((total, settle) => total + Math.abs(settle), 0) / settles.length;
}

/** The places of a date's quotes. */
export function quotesOn({ starts }: Sample, date: number): number[] {
  return Array.from({ length: starts[date + 1]! - starts[date]! }, (_, i) => starts[date]! + i);
}
