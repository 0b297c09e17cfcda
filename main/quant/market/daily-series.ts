import type { Day } from '../../../shared/domain/dates.ts';

/** A value for each calendar day from `first` on, with NaN where there is none. Merging two needs no search. */
export interface DailySeries {
  readonly first: Day;
  readonly values: Float64Array;
}

export const EMPTY_SERIES: DailySeries = { first: 0, values: new Float64Array(0) };

export function lastDayOf(series: DailySeries): Day {
  return series.first + series.values.length - 1;
}

/** NaN when there is none. */
export function valueOn(series: DailySeries, day: Day): number {
  return series.values[day - series.first] ?? NaN;
}

export function forEachValue(series: DailySeries, visit: (value: number, day: Day) => void): void {
  const { first, values } = series;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) visit(values[i]!, first + i);
}

/** A copy with each value changed. Days without a value stay so. */
export function mapValues(series: DailySeries, change: (value: number, day: Day) => number): DailySeries {
  const values = series.values.slice();
  forEachValue(series, (value, day) => (values[day - series.first] = change(value, day)));
  return { first: series.first, values };
}

/** The days from `from` to `to`, less the empty ones at each end. A view, not a copy. */
export function within(series: DailySeries, from = -Infinity, to = Infinity): DailySeries {
  let start = Math.max(from - series.first, 0);
  let end = Math.min(to - series.first + 1, series.values.length);
  while (start < end && Number.isNaN(series.values[start])) start++;
  while (start < end && Number.isNaN(series.values[end - 1])) end--;
  return start < end ? { first: series.first + start, values: series.values.subarray(start, end) } : EMPTY_SERIES;
}

/** Each day's value from the last layer that has a finite one. */
export function overlay(layers: readonly DailySeries[]): DailySeries {
  const filled = layers.filter((layer) => layer.values.length > 0);
  if (filled.length === 0) return EMPTY_SERIES;
  const first = filled.reduce((day, layer) => Math.min(day, layer.first), Infinity);
  const last = filled.reduce((day, layer) => Math.max(day, lastDayOf(layer)), -Infinity);
  const values = new Float64Array(last - first + 1).fill(NaN);
  for (const layer of filled) {
    forEachValue(layer, (value, day) => {
      if (Number.isFinite(value)) values[day - first] = value;
    });
  }
  return within({ first, values });
}

/** A series that takes values in any order, and grows toward earlier and later days alike. */
export class GrowingSeries implements DailySeries {
  first = 0;
  values = EMPTY_SERIES.values;

  set(day: Day, value: number): void {
    if (this.values.length === 0) this.first = day;
    if (day < this.first || day > lastDayOf(this)) this.reach(day);
    this.values[day - this.first] = value;
  }

  private reach(day: Day): void {
    const spare = this.values.length >> 1;
    const first = day < this.first ? day - spare : this.first;
    const last = day < this.first ? lastDayOf(this) : day + spare;
    const values = new Float64Array(last - first + 1).fill(NaN);
    values.set(this.values, this.first - first);
    this.first = first;
    this.values = values;
  }
}
