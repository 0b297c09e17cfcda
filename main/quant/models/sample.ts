import { once } from '../../../shared/domain/cache.ts';
import { dayOfWeek, DAYS_PER_YEAR, isWeekday, toDay, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import type { CalibrationSettings } from '../../../shared/domain/models/calibration.ts';
import { sharedCalendar } from '../market/calendar.ts';
import { curveAt, type History } from '../market/history.ts';
import { followsCalendar, nearbyMonths } from '../market/ranks.ts';
import { lowerBound } from '../numerics/search.ts';
import { sum } from '../numerics/statistics.ts';
import { linked } from './engine/futures.ts';
import type { Evidence, Model } from './model.ts';

/** The quotes that a model reads: a history, with more known of each quote. */
export interface Sample extends History {
  /** The log price or the price, as the model has it. */
  readonly values: Float64Array;
  /** The quote's nearby rank or, where the calendar cannot tell, its place on its day's curve. */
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

/** The indices in the history of the dates that the settings ask for. */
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
  const dates = datesOf(history, settings);
  const most = sum(dates.map((date) => history.starts[date + 1]! - history.starts[date]!));
  const [settles, values] = [new Float64Array(most), new Float64Array(most)];
  const [months, expiries] = [new Int32Array(most), new Int32Array(most)];
  const [nearbys, ticks] = [new Int32Array(most), new Int32Array(most)];
  const [days, starts, nonPositive, thin]: [Day[], number[], Day[], Day[]] = [[], [0], [], []];
  const hasRanks = dates.every((date) => followsCalendar(history.market, curveAt(history, date)));
  let longest = 0;

  // Each date is written after the last one kept, so a thin one is simply overwritten.
  dates.forEach((date) => {
    const day = history.days[date]!;
    const start = starts.at(-1)!;
    let end = start;
    const ranked = hasRanks ? nearbyMonths(history.market, curveAt(history, date)) : undefined;
    for (let index = history.starts[date]!, nearby = 0; index < history.starts[date + 1]!; index++) {
      nearby = (ranked?.indexOf(history.months[index]!, nearby) ?? nearby) + 1;
      const expiry = history.expiries[index]!;
      const settle = history.settles[index]!;
      if (nearby === 0 || expiry - day < settings.minDays || wanted?.has(nearby) === false) continue;
      if (model.link === 'log' && settle <= 0) {
        nonPositive.push(day);
        continue;
      }
      settles[end] = settle;
      values[end] = linked(model.link, settle);
      months[end] = history.months[index]!;
      expiries[end] = expiry;
      nearbys[end] = nearby;
      ticks[end++] = Math.round(ticksPerYear * yearsBetween(day, expiry));
    }
    if (end - start < model.minContracts) thin.push(day);
    else {
      days.push(day);
      starts.push(end);
      longest = Math.max(longest, ticks[end - 1]!);
    }
  });

  const count = starts.at(-1)!;
  return {
    market: history.market,
    days: new Int32Array(days),
    starts: new Int32Array(starts),
    months: months.subarray(0, count),
    expiries: expiries.subarray(0, count),
    settles: settles.subarray(0, count),
    values: values.subarray(0, count),
    nearbys: nearbys.subarray(0, count),
    ticks: ticks.subarray(0, count),
    tick: 1 / ticksPerYear,
    longest,
    nonPositive,
    thin,
  };
}

const DAYS_PER_WEEK = 7;
const OPENING_DATES = 20;

/**
 * The years from each date to the next. A weekend or holiday moves prices about as far as one night, so under the `moves`
 * estimator a gap of less than a week is counted in trading days, unless the market also trades at weekends.
 */
export function gapsOf({ sample: { market, days }, settings }: Pick<Evidence, 'sample' | 'settings'>): number[] {
  const { datesPerYear, estimator } = settings;
  if (datesPerYear) return Array.from(days.subarray(1), () => 1 / datesPerYear);
  // Only the first dates are read, so that later prices change nothing.
  const isOpenAllWeek = days.subarray(0, OPENING_DATES).filter((day) => !isWeekday(day)).length > 2;
  const tradingDays = (after: Day, to: Day): number =>
    Math.max(sharedCalendar(market).businessDays(after + 1, to).length, 1);
  const perYear = once(() => tradingDays(days[0]!, days[0]! + DAYS_PER_YEAR));
  return Array.from(days.subarray(1), (day, index) => {
    const before = days[index]!;
    const inCalendarTime = estimator !== 'moves' || isOpenAllWeek || day - before >= DAYS_PER_WEEK;
    return inCalendarTime ? yearsBetween(before, day) : tradingDays(before, day) / perYear();
  });
}

export function meanPriceOf({ settles }: Sample): number {
  return settles.reduce((total, settle) => total + Math.abs(settle), 0) / settles.length;
}

/** The indices of a date's quotes. */
export function quotesOn({ starts }: Sample, date: number): number[] {
  return Array.from({ length: starts[date + 1]! - starts[date]! }, (_, i) => starts[date]! + i);
}
