import { calendarDate, dayOf, dayOfWeek, isWeekday, type Day } from '../../../shared/domain/dates.ts';
import { firstDayOf, type Month } from '../../../shared/domain/months.ts';
import type { ExpiryRule, OptionRule } from '../../../shared/domain/specifications.ts';
import type { Holiday } from './calendar-holidays.ts';

export type HolidayFinder = (day: Day) => Holiday | undefined;

const FRIDAY = 4;

/** Moves `from` back to a day that expiry rules count, and then back `steps` more of them. */
function countBack(from: Day, steps: number, findHoliday: HolidayFinder): Day {
  let day = from + 1;
  for (let left = steps; left >= 0;) {
    day--;
    if (isWeekday(day) && (findHoliday(day)?.kind ?? 'closure') === 'closure') left--;
  }
  // A closure is counted on the way, but trading cannot end on it.
  return findHoliday(day) ? countBack(day - 1, 0, findHoliday) : day;
}

export function futureExpiry(rule: ExpiryRule, contract: Month, findHoliday: HolidayFinder): Day {
  const month = contract - rule.monthsBefore;
  const start = rule.day > 0 ? firstDayOf(month) + rule.day - 1 : firstDayOf(month + 1) + rule.day;
  const day = countBack(start, rule.businessDaysBefore, findHoliday);
  const isEveOf = (date: number): boolean => countBack(dayOf(calendarDate(day).year, 12, date), 0, findHoliday) === day;
  return rule.avoidsYearEnd && [24, 31].some(isEveOf) ? countBack(day, 1, findHoliday) : day;
}

export function optionExpiry(rule: OptionRule, contract: Month, future: Day, findHoliday: HolidayFinder): Day {
  const monthEnd = firstDayOf(contract) - 1;
  switch (rule) {
    case 'dayBefore':
      return countBack(future, 1, findHoliday);
    case 'threeDaysBefore':
      return countBack(future, 3, findHoliday);
    case 'metals': {
      const day = countBack(monthEnd, 3, findHoliday);
      return dayOfWeek(day) === FRIDAY || findHoliday(day + 1) ? countBack(day, 1, findHoliday) : day;
    }
    case 'grains': {
      const latest = countBack(monthEnd, 2, findHoliday);
      return countBack(latest - ((dayOfWeek(latest) + 7 - FRIDAY) % 7), 0, findHoliday);
    }
  }
}
