import { z } from 'zod';
import definitions from '../../../resources/holidays.json' with { type: 'json' };
import { once } from '../../../shared/domain/cache.ts';
import { dayOf, dayOfWeek, isoDate, isWeekday, toDay, type Day } from '../../../shared/domain/dates.ts';
import type { HolidayCalendar } from '../../../shared/domain/specifications.ts';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'] as const;
const SUNDAY = 6;

const common = z.object({
  name: z.string(),
  since: z.number().default(-Infinity),
  until: z.number().default(Infinity),
  notIn: z.array(z.number()).default([]),
  /**
   * On a `holiday` there is no settlement, and expiry rules skip the day. An `uncounted` day has settlements, but the
   * rules skip it. A `closure` has none, but the rules count it.
   */
  kind: z.enum(['holiday', 'uncounted', 'closure']).default('holiday'),
});
const holidayRule = once(() =>
  z.union([
    common.extend({
      month: z.number(),
      date: z.number(),
      onWeekend: z.enum(['nearest', 'mondayIfSunday', 'next', 'lost']),
    }),
    /** A negative `nth` counts from the month's end. */
    common.extend({ month: z.number(), weekday: z.enum(WEEKDAYS), nth: z.number(), daysLater: z.number().default(0) }),
    common.extend({ afterEaster: z.number() }),
    common.extend({ dates: z.array(isoDate) }),
  ]),
);
type HolidayRule = z.infer<ReturnType<typeof holidayRule>>;

const rulesIn = (...lists: unknown[][]): (() => HolidayRule[][]) =>
  once(() => lists.map((list) => list.map((rule) => holidayRule().parse(rule))));

/** Each list is observed apart from the others, and on a day that two name, the earlier list holds. */
const RULES: Readonly<Record<HolidayCalendar, () => HolidayRule[][]>> = {
  nymex: rulesIn(definitions.us, definitions.nymex),
  cbot: rulesIn(definitions.us, definitions.cbot),
  ice: rulesIn(definitions.ice, definitions.england),
  iceUs: rulesIn(definitions.us),
  endex: rulesIn(definitions.continent, definitions.england),
  eex: rulesIn(definitions.continent, definitions.eex),
  none: rulesIn(),
};

export type Holiday = Pick<HolidayRule, 'name' | 'kind'>;

/** Easter Sunday, by the anonymous Gregorian computus. */
function easter(year: number): Day {
  const cycle = year % 19;
  const century = Math.floor(year / 100);
  const lunarShift = Math.floor((8 * century + 13) / 25);
  const toFullMoon = (19 * cycle + century - Math.floor(century / 4) - lunarShift + 15) % 30;
  const fullMoon = dayOf(year, 3, 21) + toFullMoon - Math.floor((cycle + 11 * toFullMoon) / 319);
  return fullMoon + 7 - ((dayOfWeek(fullMoon) + 1) % 7);
}

function nthWeekday(year: number, month: number, weekday: number, nth: number): Day {
  const earliest = nth > 0 ? dayOf(year, month, 7 * nth - 6) : dayOf(year, month + 1, 7 * nth + 1);
  return earliest + ((weekday - dayOfWeek(earliest) + 7) % 7);
}

function daysOf(rule: HolidayRule, year: number, taken: ReadonlyMap<Day, Holiday>): Day[] {
  if ('dates' in rule) return rule.dates.filter((date) => date.startsWith(`${year}-`)).map(toDay);
  if ('afterEaster' in rule) return [easter(year) + rule.afterEaster];
  if ('nth' in rule) return [nthWeekday(year, rule.month, WEEKDAYS.indexOf(rule.weekday), rule.nth) + rule.daysLater];
  let day = dayOf(year, rule.month, rule.date);
  if (rule.onWeekend === 'lost') return [day];
  if (rule.onWeekend === 'next') while (!isWeekday(day) || taken.has(day)) day++;
  else if (dayOfWeek(day) === SUNDAY) day++;
  else if (!isWeekday(day) && rule.onWeekend === 'nearest') day--;
  return [day];
}

function observed(rules: readonly HolidayRule[], year: number): Map<Day, Holiday> {
  const holidays = new Map<Day, Holiday>();
  for (const rule of rules) {
    if (year < rule.since || year > rule.until || rule.notIn.includes(year)) continue;
    for (const day of daysOf(rule, year, holidays)) if (!holidays.has(day)) holidays.set(day, rule);
  }
  return holidays;
}

/** The days on which a year's holidays are observed. */
export function holidaysIn(calendar: HolidayCalendar, year: number): Map<Day, Holiday> {
  return new Map(
    RULES[calendar]()
      .flatMap((rules) => [...observed(rules, year)])
      .reverse(),
  );
}
