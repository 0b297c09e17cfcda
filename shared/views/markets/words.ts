import { countOf } from '../../domain/format.ts';
import { MONTH_CODES, MONTH_NAMES } from '../../domain/months.ts';
import type {
  Clock,
  DeliveryProfile,
  ExpiryRule,
  HolidayCalendar,
  Margining,
  OptionRule,
  Settlement,
  Specification,
} from '../../domain/specifications.ts';

export function lackingText(lacking: number): string {
  return `Fitting a curve takes 3 contracts with over 3 days to run, so this one lacks ${countOf(lacking, 'contract')}. Import more nearbys.`;
}

export const HOLIDAY_LABELS: Readonly<Record<HolidayCalendar, string>> = {
  nymex: 'NYMEX and COMEX',
  cbot: 'CBOT',
  ice: 'ICE Futures Europe',
  iceUs: 'ICE Futures U.S.',
  endex: 'ICE Endex',
  eex: 'EEX',
  none: 'Weekends only',
};

export const OPTION_RULE_LABELS: Readonly<Record<OptionRule, string>> = {
  dayBefore: '1 business day before the future',
  threeDaysBefore: '3 business days before the future',
  fiveDaysBefore: '5 business days before the future',
  metals: 'Late in the month before, as COMEX metals',
  grains: 'A Friday in the month before, as CBOT grains',
  europeanGas: '5 days before the month, as TTF and NBP',
  sugar: 'The 15th of the month before, as sugar',
  coffee: 'Second Friday of the month before, as coffee',
  cocoa: 'First Friday of the month before, as cocoa',
  cotton: 'A Friday before first notice, as cotton',
  cattle: 'First Friday of the month, as cattle',
};

export const SETTLEMENT_LABELS: Readonly<Record<Settlement, string>> = {
  average: 'The month’s average of the front contract',
  'rolled average': 'The month’s average, rolled on expiry day',
  contract: 'The named month’s own contract',
};

export const MARGINING_LABELS: Readonly<Record<Margining, string>> = {
  'up front': 'Paid up front',
  'futures-style': 'Margined like futures',
};

export const MONTH_OPTIONS = MONTH_NAMES.map((label, i) => ({ label, value: MONTH_CODES.charAt(i) }));

let ordinals: Intl.PluralRules | undefined;
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };
const ordinal = (count: number): string =>
  `${count}${SUFFIXES[(ordinals ??= new Intl.PluralRules('en', { type: 'ordinal' })).select(count)] ?? 'th'}`;

export function dayText(day: number): string {
  if (day > 0) return `the ${ordinal(day)}`;
  return day === -1 ? 'the last day' : `the ${ordinal(-day)}-last day`;
}

export function monthText(monthsBefore: number): string {
  if (monthsBefore === 0) return 'the contract month';
  return monthsBefore === 1 ? 'the month before' : `the ${ordinal(monthsBefore)} month before`;
}

export function ruleText({
  day,
  monthsBefore,
  businessDaysBefore,
  avoidsYearEnd,
  fromClearMonday,
}: ExpiryRule): string {
  const kind = fromClearMonday ? 'Monday of a week without holidays' : 'business day';
  const start = `last ${kind} on or before ${dayText(day)} of ${monthText(monthsBefore)}`;
  const rule =
    businessDaysBefore > 0 ? `${countOf(businessDaysBefore, 'business day')} before the ${start}` : `The ${start}`;
  return avoidsYearEnd ? `${rule}, but never the eve of Christmas or the new year` : rule;
}

export const PROFILE_LABELS: Readonly<Record<DeliveryProfile, string>> = {
  daily: 'Every day',
  base: 'Every hour',
  peak: '08:00 to 20:00, Monday to Friday',
};

export const CLOCK_LABELS: Readonly<Record<Clock, string>> = {
  europe: 'European summer time',
  us: 'US daylight saving',
  none: 'No clock changes',
};

/** `1,000 bbl`, `1 MW`, `1,000 therm a day`. */
export function lotText({ lotSize, unit, delivery }: Specification): string {
  const size = lotSize.toLocaleString('en-US');
  if (!delivery) return `${size} ${unit}`;
  if (delivery.profile === 'daily') return `${size} ${unit} a day`;
  return unit === 'MWh' ? `${size} MW` : `${size} ${unit} an hour`;
}
