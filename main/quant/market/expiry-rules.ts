import { calendarDate, dayOf, dayOfWeek, isWeekday, type Day } from '../../../shared/domain/dates.ts';
import { firstDayOf, monthOfYear, type Month } from '../../../shared/domain/months.ts';
import type { ExpiryRule, OptionRule } from '../../../shared/domain/specifications.ts';
import type { Holiday } from './calendar-holidays.ts';

export type HolidayFinder = (day: Day) => Holiday | undefined;

const FRIDAY = 4;
/** January, September and November have options but no future. */
const COTTON_SERIALS = [1, 9, 11];

/** Moves `from` back to a day that expiry rules count, and then back `steps` more of them. */
export function countBack(from: Day, steps: number, findHoliday: HolidayFinder): Day {
  let day = from + 1;
  for (let left = steps; left >= 0;) {
    day--;
    if (isWeekday(day) && (findHoliday(day)?.kind ?? 'closure') === 'closure') left--;
  }
  // A closure is counted on the way, but trading cannot end on it.
  return findHoliday(day) ? countBack(day - 1, 0, findHoliday) : day;
}

function clearMonday(latest: Day, findHoliday: HolidayFinder): Day {
  const monday = latest - dayOfWeek(latest);
  return [0, 1, 2, 3, 4].some((days) => findHoliday(monday + days)) ? clearMonday(monday - 1, findHoliday) : monday;
}

const fridayBy = (day: Day): Day => day - ((dayOfWeek(day) + 7 - FRIDAY) % 7);

export function futureExpiry(rule: ExpiryRule, contract: Month, findHoliday: HolidayFinder): Day {
  const month = contract - rule.monthsBefore;
  const start = rule.day > 0 ? firstDayOf(month) + rule.day - 1 : firstDayOf(month + 1) + rule.day;
  const day = countBack(
    rule.fromClearMonday ? clearMonday(start, findHoliday) : start,
    rule.businessDaysBefore,
    findHoliday,
  );
  const isEveOf = (date: number): boolean => countBack(dayOf(calendarDate(day).year, 12, date), 0, findHoliday) === day;
  return rule.avoidsYearEnd && [24, 31].some(isEveOf) ? countBack(day, 1, findHoliday) : day;
}

/** `future` is the last trading day of the option's own month, listed or not. */
export function optionExpiry(rule: OptionRule, contract: Month, future: Day, findHoliday: HolidayFinder): Day {
  const back = (from: Day, steps = 0): Day => countBack(from, steps, findHoliday);
  const nthFriday = (nth: number, month: Month): Day => back(fridayBy(firstDayOf(month) + 7 * nth - 1));
  const monthEnd = firstDayOf(contract) - 1;
  switch (rule) {
    case 'dayBefore':
      return back(future, 1);
    case 'threeDaysBefore':
      return back(future, 3);
    case 'fiveDaysBefore':
      return back(future, 5);
    case 'metals': {
      let day = back(monthEnd, 3);
      while (dayOfWeek(day) === FRIDAY || findHoliday(day + 1)) day = back(day, 1);
      return day;
    }
    case 'grains':
      return back(fridayBy(back(monthEnd, 2)));
    case 'europeanGas':
      return Math.min(back(monthEnd - 4), back(future, 1));
    case 'sugar': {
      let day = firstDayOf(contract - 1) + 14;
      while (back(day) !== day) day++;
      return day;
    }
    case 'coffee':
      // Four trading days lie between it and first notice, which is the seventh-last of the month.
      return Math.min(nthFriday(2, contract - 1), back(monthEnd, 11));
    case 'cocoa':
      return nthFriday(1, contract - 1);
    case 'cotton':
      // Five business days before first notice, which is the fifth-last of the month.
      return COTTON_SERIALS.includes(monthOfYear(contract))
        ? nthFriday(3, contract - 1)
        : back(fridayBy(back(monthEnd, 9)));
    case 'cattle':
      return nthFriday(1, contract);
  }
}
