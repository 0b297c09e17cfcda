import { calendarDate, type Day } from './dates.ts';
import { firstDayOf, monthContaining, type Month } from './months.ts';
import { periodLabel, toPeriod } from './periods.ts';

/**
 * What a series of prices is for: a contract month, `2024-12`, a strip of months, `2025-01/2025-03`, or a constant
 * maturity in months or days, `3M`, `90D`.
 */
export type Maturity = string;

export function isTenor(maturity: Maturity): boolean {
  return /[MD]$/.test(maturity);
}

export const isStrip = (maturity: Maturity): boolean => maturity.includes('/');

/** `Dec 24`, `Q1 25`, `3M`. */
export function maturityLabel(maturity: Maturity): string {
  return isTenor(maturity) ? maturity : periodLabel(toPeriod(maturity));
}

/** When a constant maturity quoted on `day` delivers. Months keep the day of the month, as far as the month goes. */
export function tenorDelivery(tenor: Maturity, day: Day): Day {
  const count = parseInt(tenor);
  if (tenor.endsWith('D')) return day + count;
  const month = monthContaining(day) + count;
  return Math.min(firstDayOf(month) + calendarDate(day).date, firstDayOf(month + 1)) - 1;
}

/** The contract month, a strip's first, or the month in which a constant maturity quoted on `day` delivers. */
export function deliveryMonth(maturity: Maturity, day: Day): Month {
  return isTenor(maturity) ? monthContaining(tenorDelivery(maturity, day)) : toPeriod(maturity).first;
}
