import { addWeekdays, DAYS_PER_YEAR, toDay, toIso, type Day } from '../../../../../shared/domain/dates.ts';
import { Failure } from '../../../../../shared/domain/errors.ts';
import type { QuoteRequest } from '../../../../../shared/domain/pricer/quote.ts';
import type { MarketCalendar } from '../../../market/calendar.ts';
import type { Curve } from '../../../market/history.ts';
import type { Deal } from '../outlook.ts';

type Schedule = Pick<Deal, 'observedFrom' | 'expiry' | 'delivery'>;
type Dates = Pick<QuoteRequest, 'observedFrom' | 'expiry' | 'delivery'>;

const USUAL_EXPIRY_YEARS = 0.5;
const USUAL_YEARS_LEFT = 0.25;

function checked(schedule: Schedule, today: Day, name: (day: Day) => string): Schedule {
  const { observedFrom, expiry, delivery } = schedule;
  const refuse = (message: string, remedy: string): never => {
    throw new Failure('invalid-input', message, remedy);
  };
  if (delivery <= today) refuse(`The future's delivery, ${name(delivery)}, has passed.`, 'Choose a later future.');
  if (expiry <= today) refuse(`The expiry, ${name(expiry)}, is not after the as-of date.`, 'Choose a later expiry.');
  if (expiry > delivery) {
    refuse(
      `The expiry, ${name(expiry)}, is after the future's delivery, ${name(delivery)}.`,
      'Choose an earlier expiry or a later future.',
    );
  }
  if (observedFrom > expiry) {
    refuse(`The first observation, ${name(observedFrom)}, is after the expiry.`, 'Start the observations earlier.');
  }
  return schedule;
}

/** With no market there is no calendar, so times are exact fractions of a year from `today`. */
export function typedSchedule({ observedFrom, expiry, delivery }: Dates, today: Day): Schedule {
  if (observedFrom !== undefined || typeof expiry === 'string' || typeof delivery === 'string') {
    throw new Failure('invalid-input', 'A typed curve has no dates.', 'Give the expiry and the delivery in years.');
  }
  const years = expiry ?? Math.min(USUAL_EXPIRY_YEARS, delivery ?? Infinity);
  const after = (span: number): Day => today + DAYS_PER_YEAR * span;
  const schedule = {
    observedFrom: Math.min(addWeekdays(today, 1), after(years)),
    expiry: after(years),
    delivery: after(delivery ?? years + USUAL_YEARS_LEFT),
  };
  return checked(schedule, today, (day) => `${Number(((day - today) / DAYS_PER_YEAR).toFixed(6))} years ahead`);
}

/** In a market, years are rounded to whole days so that the trade can be booked. */
export function marketSchedule(dates: Dates, curve: Curve, calendar: MarketCalendar): Schedule {
  const today = curve.day;
  const dayOf = (time: string | number): Day =>
    typeof time === 'number' ? today + Math.round(DAYS_PER_YEAR * time) : toDay(time);
  const given = dates.delivery === undefined ? undefined : dayOf(dates.delivery);
  const last = curve.expiries.at(-1)!;
  let halfYear = dayOf(USUAL_EXPIRY_YEARS);
  while (!calendar.isBusinessDay(halfYear)) halfYear++;
  const usual = Math.min(halfYear, given ?? last);
  const expiry = dates.expiry === undefined ? usual : dayOf(dates.expiry);
  const delivery = given ?? curve.expiries.find((day) => day >= expiry + DAYS_PER_YEAR * USUAL_YEARS_LEFT) ?? last;
  const observedFrom =
    dates.observedFrom === undefined ? Math.min(addWeekdays(today, 1), expiry) : toDay(dates.observedFrom);
  return checked({ observedFrom, expiry, delivery }, today, toIso);
}
