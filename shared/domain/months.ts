import { z } from 'zod';
import { calendarDate, dayOf, type Day } from './dates.ts';

/** A contract month as 12 × year + (month − 1), so that the next month is one more. */
export type Month = number;
/** A contract month as `2024-12`. Requests and results use this form. */
export type IsoMonth = string;

/** The exchanges' letters for January to December. */
export const MONTH_CODES = 'FGHJKMNQUVXZ';
export const MONTH_NAMES = [
  'Jan',
  'Feb',
  'Mar',
  'Apr',
  'May',
  'Jun',
  'Jul',
  'Aug',
  'Sep',
  'Oct',
  'Nov',
  'Dec',
] as const;

export const isoMonth = z.string().regex(/^\d{4}-(0[1-9]|1[0-2])$/, 'must be a month such as 2024-12');

const twoDigits = (value: number): string => String(value % 100).padStart(2, '0');

/** `monthOfYear` is 1 to 12. */
export function monthOf(year: number, monthOfYear: number): Month {
  return 12 * year + monthOfYear - 1;
}

export function yearOf(month: Month): number {
  return Math.floor(month / 12);
}

/** 1 to 12. */
export function monthOfYear(month: Month): number {
  return (month % 12) + 1;
}

export function monthContaining(day: Day): Month {
  const { year, month } = calendarDate(day);
  return monthOf(year, month);
}

export function firstDayOf(month: Month): Day {
  return dayOf(yearOf(month), monthOfYear(month), 1);
}

export function toMonth(month: IsoMonth): Month {
  return monthOf(Number(month.slice(0, 4)), Number(month.slice(5)));
}

export function toIsoMonth(month: Month): IsoMonth {
  return `${yearOf(month)}-${twoDigits(monthOfYear(month))}`;
}

/** `CLZ24`, for files. */
export function contractCode(market: string, month: Month): string {
  return `${market}${MONTH_CODES.charAt(month % 12)}${twoDigits(yearOf(month))}`;
}

/** `Dec 24`, for people. */
export function contractLabel(month: Month): string {
  return `${MONTH_NAMES[month % 12] ?? ''} ${twoDigits(yearOf(month))}`;
}

/** The same for a month as requests and results carry it. */
export const monthLabel = (month: IsoMonth): string => contractLabel(toMonth(month));
