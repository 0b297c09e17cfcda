import type { Day } from '../../../shared/domain/dates.ts';
import type { Maturity } from '../../../shared/domain/maturities.ts';
import { firstDayOf, monthContaining, type Month } from '../../../shared/domain/months.ts';
import { periodAfter, toIsoPeriod, type PeriodKind } from '../../../shared/domain/periods.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { monthOn } from '../../files/contract-names.ts';
import type { NamedSeries } from '../../files/layouts/layout.ts';
import type { Notes } from '../../files/notes.ts';
import { badInput } from '../../files/sheet.ts';
import { calendarOf } from '../../quant/market/calendar.ts';
import { forEachValue, valueOn } from '../../quant/market/daily-series.ts';
import type { Expiries } from './expiries.ts';

/** What a series of a market that delivers through its months stands for on a day. Undefined for a named month. */
export type PeriodFinder = (series: NamedSeries) => ((day: Day) => Maturity) | undefined;

const monthRankOf = ({ name }: NamedSeries): number | undefined =>
  name.kind === 'nearby' || (name.kind === 'ahead' && name.period === 'month') ? name.rank : undefined;

/**
 * Gas stops trading some days before its month starts. Some files then move on to the next contract, and others leave
 * their first column empty until the month turns.
 */
function countsCalendarMonths(named: readonly NamedSeries[], hasEnded: (day: Day) => boolean): boolean {
  const [fronts = [], seconds = []] = [1, 2].map((rank) => named.filter((one) => monthRankOf(one) === rank));
  let emptyLessFilled = 0;
  for (const second of fronts.length > 0 ? seconds : []) {
    forEachValue(second.prices, (_, day) => {
      if (hasEnded(day)) emptyLessFilled += fronts.every(({ prices }) => Number.isNaN(valueOn(prices, day))) ? 1 : -1;
    });
  }
  return emptyLessFilled > 0;
}

export function periodFinder(
  market: Specification,
  named: readonly NamedSeries[],
  expiries: Expiries,
  notes: Notes,
): PeriodFinder {
  if (!market.delivery) return () => undefined;
  const calendar = calendarOf(market);
  const lastDayOf = (kind: PeriodKind, first: Month): Day =>
    kind === 'month' ? Math.min(expiries.of(first), firstDayOf(first) - 1) : calendar.cascadeOf(first);
  const hasEnded = (kind: PeriodKind, day: Day): boolean =>
    lastDayOf(kind, periodAfter(monthContaining(day), kind, 1).first) < day;
  const byCalendar = countsCalendarMonths(named, (day) => hasEnded('month', day));
  if (byCalendar) notes.warn('calendar-ranks', { market: market.id });
  return ({ name }) => {
    if (name.kind === 'strip') {
      return (day) => toIsoPeriod({ first: monthOn(name, day), last: monthOn(name, day) + name.span - 1 });
    }
    if (name.kind !== 'nearby' && name.kind !== 'ahead') return undefined;
    const kind = name.kind === 'ahead' ? name.period : 'month';
    const rolls = !byCalendar && name.rank > 0;
    return (day) =>
      toIsoPeriod(periodAfter(monthContaining(day), kind, name.rank + Number(rolls && hasEnded(kind, day))));
  };
}

/** For a market without delivery periods: `M+1` is a nearby, and longer products are left out. */
export function withoutPeriods(market: string, named: readonly NamedSeries[], notes: Notes): NamedSeries[] {
  const kept = named.flatMap((series): NamedSeries[] => {
    const [{ name }, rank] = [series, monthRankOf(series)];
    if (name.kind !== 'strip' && name.kind !== 'ahead') return [series];
    return rank ? [{ ...series, name: { kind: 'nearby', root: name.root, rank } }] : [];
  });
  const [first] = named;
  if (first && kept.length === 0) {
    const remedy = 'For gas or power, start a new market from one that does, as in --like TTF or --like DEB.';
    throw badInput(first.place, `${market} does not trade in quarters, seasons or years.`, remedy);
  }
  if (kept.length < named.length) notes.warn('periods-left-out', { market, count: named.length - kept.length });
  return kept;
}
