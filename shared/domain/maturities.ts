import { calendarDate, type Day } from './dates.ts';
import { firstDayOf, monthContaining, monthLabel, toMonth, type Month } from './months.ts';

/** What a series of prices is for: a contract month, `2024-12`, or a constant maturity in months or days, `3M`, `90D`. */
export type Maturity = string;

export function isTenor(maturity: Maturity): boolean {
  return /[MD]$/.test(maturity);
}

/** `Dec 24`, `3M`. */
export function maturityLabel(maturity: Maturity): string {
  return isTenor(maturity) ? maturity : monthLabel(maturity);
}

/** When a constant maturity quoted on `day` delivers. Months keep the day of the month, as far as the month goes. */
export function tenorDelivery(tenor: Maturity, day: Day): Day {
  const count = parseInt(tenor);
  if (tenor.endsWith('D')) return day + count;
  const month = monthContaining(day) + count;
  return Math.min(firstDayOf(month) + calendarDate(day).date, firstDayOf(month + 1)) - 1;
}

/** The contract month, or the month in which a constant maturity quoted on `day` delivers. */
export function deliveryMonth(maturity: Maturity, day: Day): Month {
  return isTenor(maturity) ? monthContaining(tenorDelivery(maturity, day)) : toMonth(maturity);
}
