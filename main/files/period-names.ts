import type { PeriodKind } from '../../shared/domain/periods.ts';

/** Months that are delivered as one product, from a month whose year may be given by its last two digits. */
export interface NamedStrip {
  readonly kind: 'strip';
  readonly monthOfYear: number;
  readonly yearDigits: string;
  readonly span: number;
}

/** `Q+1`. `M+0` is the month in delivery. */
export interface NamedAhead {
  readonly kind: 'ahead';
  readonly period: PeriodKind;
  readonly rank: number;
}

export type PeriodName = { readonly root?: string } & (NamedStrip | NamedAhead);

const ROOT = '^(?:(?<root>[A-Z][A-Z0-9_-]{1,15}?)[ _-]+)??';
const YEAR = '(?<year>(?:19|20|21)\\d\\d|\\d\\d)';
const GAP = "[ '/_-]*";
const FORMS = [
  // Q12 alone is August 2012, and Q1234 nothing.
  `Q(?<quarter>[1-4])[ '/_-]+${YEAR}`,
  `(?<quarter>[1-4])Q${GAP}${YEAR}`,
  `(?<year>\\d{4})${GAP}Q(?<quarter>[1-4])`,
  `(?:CAL(?:ENDAR)?|CY|YR|YEAR|Y(?=[ -]))${GAP}${YEAR}`,
  `(?<season>SUM(?:MER)?|WIN(?:TER)?)${GAP}${YEAR}(?:[/-](?:\\d\\d|\\d{4}))?`,
  '(?<ahead>M|MONTH|Q|QUARTER|S|SEASON|Y|YEAR|CAL) ?\\+ ?(?<rank>\\d{1,3})',
].map((form) => new RegExp(`${ROOT}${form}$`));

const AHEAD: Readonly<Record<string, PeriodKind>> = { M: 'month', Q: 'quarter', S: 'season', Y: 'year', C: 'year' };

/** `Q1-2020`, `Cal 25`, `TTF Win 24/25`, `Y+1`. The text is in capitals. */
export function parsePeriodName(text: string): PeriodName | undefined {
  const groups = FORMS.map((form) => form.exec(text)?.groups).find((found) => found);
  if (!groups) return undefined;
  const { root, year: yearDigits = '', quarter, season, ahead = '', rank } = groups;
  const period = AHEAD[ahead.charAt(0)];
  if (period)
    return Number(rank) > 0 || period === 'month' ? { kind: 'ahead', root, period, rank: Number(rank) } : undefined;
  const strip = (monthOfYear: number, span: number): PeriodName => ({
    kind: 'strip',
    root,
    monthOfYear,
    yearDigits,
    span,
  });
  if (quarter) return strip(3 * Number(quarter) - 2, 3);
  return season ? strip(season.startsWith('S') ? 4 : 10, 6) : strip(1, 12);
}
