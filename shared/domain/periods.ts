import { contractLabel, monthOfYear, toIsoMonth, toMonth, yearOf, type Month } from './months.ts';

/** Whole months that are delivered as one product, both ends included. */
export interface Period {
  readonly first: Month;
  readonly last: Month;
}

export const PERIOD_KINDS = ['month', 'quarter', 'season', 'year'] as const;
export type PeriodKind = (typeof PERIOD_KINDS)[number];

/** `offset` is how many months after January one of them starts. Summer starts in April, and winter in October. */
export const PERIODS: Readonly<Record<PeriodKind, { letter: string; length: number; offset: number }>> = {
  month: { letter: 'M', length: 1, offset: 0 },
  quarter: { letter: 'Q', length: 3, offset: 0 },
  season: { letter: 'S', length: 6, offset: 3 },
  year: { letter: 'Y', length: 12, offset: 0 },
};

export const lengthOf = ({ first, last }: Period): number => last - first + 1;

export function monthsIn({ first, last }: Period): Month[] {
  const months: Month[] = [];
  for (let month = first; month <= last; month++) months.push(month);
  return months;
}

/** The period of a kind that lies `count` after the one that holds `month`. */
export function periodAfter(month: Month, kind: PeriodKind, count: number): Period {
  const { length, offset } = PERIODS[kind];
  const first = month - ((month - offset) % length) + count * length;
  return { first, last: first + length - 1 };
}

/** `Dec 24`, `Q1 25`, `Sum 25`, `Win 25`, `Cal 25`, `Feb 25 to Jun 25`. A winter has the year of its October. */
export function periodLabel(period: Period): string {
  const { first, last } = period;
  const year = String(yearOf(first)).slice(2);
  const isA = (kind: PeriodKind): boolean =>
    PERIODS[kind].length === lengthOf(period) && periodAfter(first, kind, 0).first === first;
  if (isA('month')) return contractLabel(first);
  if (isA('quarter')) return `Q${monthOfYear(last) / 3} ${year}`;
  if (isA('season')) return `${monthOfYear(first) === 4 ? 'Sum' : 'Win'} ${year}`;
  return isA('year') ? `Cal ${year}` : `${contractLabel(first)} to ${contractLabel(last)}`;
}

/** `2025-01` for a month, and `2025-01/2025-03` for more. */
export const toIsoPeriod = ({ first, last }: Period): string =>
  first === last ? toIsoMonth(first) : `${toIsoMonth(first)}/${toIsoMonth(last)}`;

export const toPeriod = (iso: string): Period => ({ first: toMonth(iso.slice(0, 7)), last: toMonth(iso.slice(-7)) });
