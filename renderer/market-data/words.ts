import { countOf } from '../../shared/domain/format.ts';
import { MONTH_CODES, MONTH_NAMES } from '../../shared/domain/months.ts';
import type { ExpiryRule, HolidayCalendar, OptionRule } from '../../shared/domain/specifications.ts';

export function lackingText(lacking: number): string {
  return `Fitting a curve takes 3 contracts with over 3 days to run, so this one lacks ${countOf(lacking, 'contract')}. Import more nearbys.`;
}

export const HOLIDAY_LABELS: Readonly<Record<HolidayCalendar, string>> = {
  nymex: 'NYMEX and COMEX',
  cbot: 'CBOT',
  ice: 'ICE Futures Europe',
  none: 'Weekends only',
};

export const OPTION_RULE_LABELS: Readonly<Record<OptionRule, string>> = {
  dayBefore: '1 business day before the future',
  threeDaysBefore: '3 business days before the future',
  metals: 'Late in the month before, as COMEX metals',
  grains: 'A Friday in the month before, as CBOT grains',
};

export const MONTH_OPTIONS = MONTH_NAMES.map((label, i) => ({ label, value: MONTH_CODES.charAt(i) }));

const ORDINALS = new Intl.PluralRules('en', { type: 'ordinal' });
const SUFFIXES: Partial<Record<Intl.LDMLPluralRule, string>> = { one: 'st', two: 'nd', few: 'rd' };
const ordinal = (count: number): string => `${count}${SUFFIXES[ORDINALS.select(count)] ?? 'th'}`;

export function dayText(day: number): string {
  if (day > 0) return `the ${ordinal(day)}`;
  return day === -1 ? 'the last day' : `the ${ordinal(-day)}-last day`;
}

export function monthText(monthsBefore: number): string {
  if (monthsBefore === 0) return 'the contract month';
  return monthsBefore === 1 ? 'the month before' : `the ${ordinal(monthsBefore)} month before`;
}

export function ruleText({ day, monthsBefore, businessDaysBefore, avoidsYearEnd }: ExpiryRule): string {
  const start = `last business day on or before ${dayText(day)} of ${monthText(monthsBefore)}`;
  const rule =
    businessDaysBefore > 0 ? `${countOf(businessDaysBefore, 'business day')} before the ${start}` : `The ${start}`;
  return avoidsYearEnd ? `${rule}, but never the eve of Christmas or the new year` : rule;
}
