import { cache, memoised } from '../../../shared/domain/cache.ts';
import { calendarDate, isWeekday, toDay, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { contractLabel, firstDayOf, MONTH_CODES, monthContaining, toIsoMonth } from '../../../shared/domain/months.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { holidaysIn } from './calendar-holidays.ts';
import { countBack, futureExpiry, optionExpiry, type HolidayFinder } from './expiry-rules.ts';

/** When a market trades and when its contracts expire. It remembers its answers, so keep one for many questions. */
export interface MarketCalendar {
  /** Without one, `expiryOf` and `nearbys` fail for any contract that has no dated exception. */
  readonly hasExpiryRule: boolean;
  /** Whether the exchange publishes settlements on this day. */
  isBusinessDay(day: Day): boolean;
  /** The name of the holiday on which the exchange is closed, if `day` is one. */
  holidayOn(day: Day): string | undefined;
  /** Both ends included. */
  businessDays(from: Day, to: Day): Day[];
  isListed(month: Month): boolean;
  /** The last trading day of a contract, listed or not. */
  expiryOf(month: Month): Day;
  /** The last day on which a contract counts as a nearby: its expiry, or for gas and power the last before delivery. */
  lastDayAhead(month: Month): Day;
  /** The last trading day of a quarter, season or year that starts in this month. It then cascades into shorter ones. */
  cascadeOf(first: Month): Day;
  /** The last trading day of the listed monthly option on a contract, if the market has a rule for it. */
  optionExpiryOf(month: Month): Day | undefined;
  /** The first `count` listed contracts that have not expired before `day`: the front nearby, the second and so on. */
  nearbys(day: Day, count: number): Month[];
}

/** Many markets share an exchange's holidays. */
const exchangeHolidays = memoised((calendar: Specification['holidays']): HolidayFinder => {
  const ofYear = memoised((year: number) => holidaysIn(calendar, year));
  return memoised((day: Day) => ofYear(calendarDate(day).year).get(day));
});

function holidayFinder(market: Specification): HolidayFinder {
  const [usual, extra] = [exchangeHolidays(market.holidays), new Set(market.extraHolidays.map(toDay))];
  return (day) => (extra.has(day) ? { name: 'Market holiday', kind: 'holiday' } : usual(day));
}

/** `ownExpiries` are the user's last trading days by contract, which win over rules and exceptions alike. */
export function calendarOf(market: Specification, ownExpiries: ReadonlyMap<Month, Day> = new Map()): MarketCalendar {
  const findHoliday = holidayFinder(market);
  const isListed = (month: Month): boolean => market.listedMonths.includes(MONTH_CODES.charAt(month % 12));

  function holidayOn(day: Day): string | undefined {
    const holiday = findHoliday(day);
    return holiday?.kind === 'uncounted' ? undefined : holiday?.name;
  }
  const isBusinessDay = (day: Day): boolean => isWeekday(day) && holidayOn(day) === undefined;
  function businessDays(from: Day, to: Day): Day[] {
    const days: Day[] = [];
    for (let day = from; day <= to; day++) if (isBusinessDay(day)) days.push(day);
    return days;
  }

  const expiryOf = memoised((month: Month): Day => {
    const contract = toIsoMonth(month);
    const exception = market.expiryExceptions[contract];
    const dated = ownExpiries.get(month) ?? (exception === undefined ? undefined : toDay(exception));
    if (dated !== undefined) return dated;
    const rule = market.expiryRules.filter(({ from }) => from === null || from <= contract).at(-1);
    if (rule) return futureExpiry(rule, month, findHoliday);
    throw new Failure(
      'insufficient-data',
      `${market.id} has no expiry rule, so the last trading day of ${contractLabel(month)} is unknown.`,
      'Import a table of expiries, or give the market a rule under Market data, Specification.',
    );
  });

  const beforeDelivery = (month: Month, days: number): Day =>
    Math.min(expiryOf(month), countBack(firstDayOf(month) - 1, days - 1, findHoliday));
  const lastDayAhead = (month: Month): Day => (market.delivery ? beforeDelivery(month, 1) : expiryOf(month));

  function nearbys(day: Day, count: number): Month[] {
    const months: Month[] = [];
    for (let month = monthContaining(day); months.length < count; month++) {
      if (isListed(month) && lastDayAhead(month) >= day) months.push(month);
    }
    return months;
  }

  return {
    hasExpiryRule: market.expiryRules.length > 0,
    isBusinessDay,
    holidayOn,
    businessDays,
    isListed,
    expiryOf,
    lastDayAhead,
    cascadeOf: (first) => (market.delivery ? beforeDelivery(first, market.delivery.cascadeDays) : expiryOf(first)),
    optionExpiryOf: memoised((month) =>
      market.optionRule ? optionExpiry(market.optionRule, month, expiryOf(month), findHoliday) : undefined,
    ),
    nearbys,
  };
}

const shared = cache<MarketCalendar>();

/** A backtest prices a portfolio on every day, and a calendar is slow to learn its holidays. */
export const sharedCalendar = (market: Specification): MarketCalendar => shared(market, [], () => calendarOf(market));
