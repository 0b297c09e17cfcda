import type { Day } from '../../../shared/domain/dates.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Period } from '../../../shared/domain/periods.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { lowerBound } from '../numerics/search.ts';

export interface Quote {
  readonly day: Day;
  readonly month: Month;
  /** The months that it delivers from `month` on, where that may be more than one. */
  readonly span?: number;
  /** The last trading day. For a constant-maturity quote, the day plus the tenor. */
  readonly expiry: Day;
  /** In the market's quoted units. It can be zero or negative. */
  readonly settle: number;
}

/** One day's settlements by ascending expiry. There is at least one, and none has expired. */
export interface Curve {
  readonly day: Day;
  readonly months: Int32Array;
  readonly expiries: Int32Array;
  readonly settles: Float64Array;
}

/** A market's curves by ascending day, packed end to end: those of `days[i]` run from `starts[i]` to `starts[i + 1]`. */
export interface History {
  readonly market: Specification;
  /** Only in the checks on quoted quarters, seasons and years: the months that each delivers. */
  readonly span?: number;
  readonly days: Int32Array;
  readonly starts: Int32Array;
  readonly months: Int32Array;
  readonly expiries: Int32Array;
  readonly settles: Float64Array;
}

/** Packs quotes, given in any order. */
export function buildHistory(market: Specification, quotes: readonly Quote[]): History {
  const sorted = [...quotes].sort((a, b) => a.day - b.day || a.expiry - b.expiry);
  const starts = [...sorted.keys()].filter((i) => sorted[i]!.day !== sorted[i - 1]?.day);
  return {
    market,
    days: Int32Array.from(starts, (i) => sorted[i]!.day),
    starts: Int32Array.from([...starts, sorted.length]),
    months: Int32Array.from(sorted, (quote) => quote.month),
    expiries: Int32Array.from(sorted, (quote) => quote.expiry),
    settles: Float64Array.from(sorted, (quote) => quote.settle),
  };
}

/** A view, not a copy. */
export function curveAt(history: History, index: number): Curve {
  const from = history.starts[index]!;
  const to = history.starts[index + 1]!;
  return {
    day: history.days[index]!,
    months: history.months.subarray(from, to),
    expiries: history.expiries.subarray(from, to),
    settles: history.settles.subarray(from, to),
  };
}

/** The index of the last trading day that is not after `day`, or −1. */
export function indexOnOrBefore(history: History, day: Day): number {
  return lowerBound(history.days, day + 1) - 1;
}

/** The history as it was known on `day`: a view in which nothing later can be reached. */
export function historyUpTo(history: History, day: Day): History {
  const count = indexOnOrBefore(history, day) + 1;
  const end = history.starts[count]!;
  return {
    market: history.market,
    days: history.days.subarray(0, count),
    starts: history.starts.subarray(0, count + 1),
    months: history.months.subarray(0, end),
    expiries: history.expiries.subarray(0, end),
    settles: history.settles.subarray(0, end),
  };
}

/** The last `count` days, as a view. */
export function lastDays(history: History, count: number): History {
  const first = Math.max(history.days.length - count, 0);
  const start = history.starts[first]!;
  return {
    market: history.market,
    days: history.days.subarray(first),
    starts: history.starts.subarray(first).map((index) => index - start),
    months: history.months.subarray(start),
    expiries: history.expiries.subarray(start),
    settles: history.settles.subarray(start),
  };
}

export const periodOf = ({ month, span = 1 }: Pick<Quote, 'month' | 'span'>): Period => ({
  first: month,
  last: month + span - 1,
});
