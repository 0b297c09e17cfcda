import { DAYS_PER_YEAR } from '../../../shared/domain/dates.ts';
import type { CalibrationSettings } from '../../../shared/domain/models/calibration.ts';
import { lowerBound } from '../numerics/search.ts';
import { NO_SEASON, type Panel } from './engine/panel.ts';
import type { Parameter, Values } from './engine/parameters.ts';
import type { Evidence } from './model.ts';
import { gapsOf, type Sample } from './sample.ts';

/** Where each maturity bucket but the last ends, in months. */
const BUCKET_ENDS = [3, 6, 12, 24];
const BUCKET_END_DAYS = BUCKET_ENDS.map((months) => Math.ceil((months * DAYS_PER_YEAR) / 12));
/** A panel with no more columns than this gets an error for each, as in the papers. */
const FEW_COLUMNS = 6;
/** The measurement error of an observed short rate: five basis points. It has group 0; quotes have groups from 1. */
const RATE_ERROR = 0.0005;

export const errorName = (group: number): string => `error${group}`;

export function automaticLayout({ nearbys }: Sample): CalibrationSettings['errors'] {
  return new Set(nearbys).size <= FEW_COLUMNS ? 'column' : 'bucket';
}

function groupLabel(layout: CalibrationSettings['errors'], group: number): string {
  if (layout === 'single') return 'Pricing error';
  if (layout === 'column') return `Pricing error, nearby ${group}`;
  const [from, to] = [BUCKET_ENDS[group - 2], BUCKET_ENDS[group - 1]];
  return `Pricing error, ${from ? (to ? `${from} to ${to}` : `over ${from}`) : `up to ${to!}`} months`;
}

export function errorParameter(layout: CalibrationSettings['errors'], group: number, link: 'log' | 'price'): Parameter {
  return { kind: 'error', label: groupLabel(layout, group), unit: link === 'log' ? 'fraction' : 'price', start: 0.01 };
}

/** Reads each group's error, raised to `least`, from the parameters. One that was not fitted borrows from the nearest. */
export function errorsReader(panel: Panel, names: readonly string[], least: number): (values: Values) => number[] {
  const fitted = names.filter((name) => /^error\d+$/.test(name)).map((name) => Number(name.replace('error', '')));
  const sources = Array.from({ length: panel.groupCount }, (_, group) =>
    errorName(fitted.reduce((best, other) => (Math.abs(other - group) < Math.abs(best - group) ? other : best))),
  );
  return (values) => sources.map((name, group) => (group === 0 ? RATE_ERROR : Math.max(values[name]!, least)));
}

/** Lays a sample out for the filter. `shortRates` holds the rate on each date where one was observed. */
export function panelOf({ sample, settings }: Evidence, shortRates?: ReadonlyMap<number, number>): Panel {
  const size = sample.values.length + (shortRates?.size ?? 0);
  const [rows, groups, seasons] = [new Int32Array(size), new Int32Array(size), new Int32Array(size)];
  const values = new Float64Array(size);
  const starts = new Int32Array(sample.starts.length);
  const moves = new Int32Array(sample.days.length);
  const spans = gapsOf({ sample, settings });
  const gaps: number[] = [];
  let at = 0;
  const add = (value: number, row: number, group: number, season: number): void => {
    values[at] = value;
    rows[at] = row;
    groups[at] = group;
    seasons[at++] = season;
  };
  const groupOf = (quote: number, day: number): number => {
    if (settings.errors === 'column') return sample.nearbys[quote]!;
    return settings.errors === 'single' ? 1 : 1 + lowerBound(BUCKET_END_DAYS, sample.expiries[quote]! - day);
  };

  sample.days.forEach((day, date) => {
    if (date > 0) {
      const gap = spans[date - 1]!;
      moves[date] = gaps.indexOf(gap) + 1 || gaps.push(gap);
    }
    const rate = shortRates?.get(date);
    if (rate !== undefined) add(rate, sample.longest + 1, 0, NO_SEASON);
    for (let quote = sample.starts[date]!; quote < sample.starts[date + 1]!; quote++) {
      add(sample.values[quote]!, sample.ticks[quote]!, groupOf(quote, day), sample.months[quote]! % 12);
    }
    starts[date + 1] = at;
  });
  const groupCount = 1 + groups.reduce((highest, group) => Math.max(highest, group), 0);
  return { starts, gaps, moves, values, rows, groups, seasons, tick: sample.tick, longest: sample.longest, groupCount };
}
