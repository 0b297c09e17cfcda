import { calendarDate, dayOf, dayOfWeek, isWeekday, type Day } from '../../../shared/domain/dates.ts';
import { firstDayOf, type Month } from '../../../shared/domain/months.ts';
import type { Clock, DeliveryTerms, Specification } from '../../../shared/domain/specifications.ts';

const PEAK_HOURS = 12;

type Market = Pick<Specification, 'delivery'>;

/** The first and last days of summer time. Each is the Sunday on or before a date. */
function summerTime(clock: Clock, year: number): Day[] {
  const sundayBy = (month: number, date: number): Day => {
    const day = dayOf(year, month, date);
    return day - ((dayOfWeek(day) + 1) % 7);
  };
  if (clock === 'none') return [];
  if (clock === 'europe') return [sundayBy(3, 31), year < 1996 ? sundayBy(9, 30) : sundayBy(10, 31)];
  return year < 2007 ? [sundayBy(4, 7), sundayBy(10, 31)] : [sundayBy(3, 14), sundayBy(11, 7)];
}

/** The hours of delivery from one day to another of the same year, or the days where delivery is daily. */
export function volumeBetween({ profile, clock }: DeliveryTerms, from: Day, to: Day): number {
  const days = Math.max(to - from + 1, 0);
  if (profile === 'daily') return days;
  if (profile === 'peak') return PEAK_HOURS * Array.from({ length: days }, (_, i) => from + i).filter(isWeekday).length;
  const [short = 0, long = 0] = summerTime(clock, calendarDate(from).year).map((day) =>
    Number(day >= from && day <= to),
  );
  return 24 * days - short + long;
}

/** How many times its lot size one lot of a month delivers: its hours or days for gas and power, and otherwise once. */
export function monthVolume({ delivery }: Market, month: Month): number {
  return delivery ? volumeBetween(delivery, firstDayOf(month), firstDayOf(month + 1) - 1) : 1;
}

/** The share of a month's volume that is still to be delivered when `day` ends. */
export function undeliveredShare(market: Market, month: Month, day: Day): number {
  if (!market.delivery || day < firstDayOf(month)) return 1;
  return volumeBetween(market.delivery, day + 1, firstDayOf(month + 1) - 1) / monthVolume(market, month);
}
