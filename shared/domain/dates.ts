import { z } from 'zod';

/** A plain calendar date as days since 1970-01-01. Calculations use this form; no time zone touches it. */
export type Day = number;
/** A plain calendar date as `2024-06-28`. Requests, results and files use this form. */
export type IsoDate = string;

export interface CalendarDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly date: number;
}

export const DAYS_PER_YEAR = 365;
export const MILLISECONDS_PER_DAY = 86_400_000;

export const isoDate = z.iso.date({ error: 'must be a date such as 2024-06-28' });

/** Rounding changes no day, but V8 then holds it as an integer, which keeps every loop over days quick. */
const dayAt = (milliseconds: number): Day => Math.round(milliseconds / MILLISECONDS_PER_DAY);

/** A month or date past its range carries over, so `dayOf(year, month + 1, 0)` is the month's last day. */
export function dayOf(year: number, month: number, date: number): Day {
  return dayAt(Date.UTC(year, month - 1, date));
}

export function calendarDate(day: Day): CalendarDate {
  const moment = new Date(day * MILLISECONDS_PER_DAY);
  return { year: moment.getUTCFullYear(), month: moment.getUTCMonth() + 1, date: moment.getUTCDate() };
}

export function toDay(date: IsoDate): Day {
  return dayAt(Date.parse(date));
}

export function toIso(day: Day): IsoDate {
  return new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

/** 0 is Monday and 6 is Sunday. */
export function dayOfWeek(day: Day): number {
  return (((day + 3) % 7) + 7) % 7;
}

export function isWeekday(day: Day): boolean {
  return dayOfWeek(day) < 5;
}

/** The `count`-th weekday after `day`, for a count of zero or more. Holidays count as weekdays. */
export function addWeekdays(day: Day, count: number): Day {
  if (count === 0) return day;
  const monday = day - dayOfWeek(day);
  const fromMonday = Math.min(dayOfWeek(day), 4) + count;
  return monday + 7 * Math.floor(fromMonday / 5) + (fromMonday % 5);
}

/** Calendar days over 365. */
export function yearsBetween(from: Day, to: Day): number {
  return (to - from) / DAYS_PER_YEAR;
}

/** The weekdays after `from`, up to and including `to`. */
export function weekdaysBetween(from: Day, to: Day): number {
  return weekdaysTo(to) - weekdaysTo(from);
}

/** Counted from Monday 1969-12-29. */
function weekdaysTo(day: Day): number {
  const weeks = Math.floor((day + 3) / 7);
  return 5 * weeks + Math.min(day + 3 - 7 * weeks, 4);
}
