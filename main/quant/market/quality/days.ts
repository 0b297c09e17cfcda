import { isWeekday, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { MarketCalendar } from '../calendar.ts';
import type { History, Quote } from '../history.ts';
import { flagsByDay, labelOf, middleOf, NO_QUOTE, quotesOn, runsOf, type Flag, type Scan } from './scan.ts';

export function closedDays(history: History, calendar: MarketCalendar): Flag[] {
  return flagsByDay(history, (day, index) => {
    if (calendar.isBusinessDay(day)) return undefined;
    const quotes = quotesOn(history, index);
    const occasion = isWeekday(day) ? calendar.holidayOn(day)! : 'weekend';
    const message = `${countOf(quotes.length, 'price')} on a day when the exchange was closed (${occasion}).`;
    return { kind: 'closed', from: day, to: day, message, quotes };
  });
}

/** Gaps longer than the history's own rhythm, so that weekly prices do not lack four days in five. */
export function missingDays(history: History, calendar: MarketCalendar): Flag[] {
  const { days, market } = history;
  const gapAfter = (index: number): Day[] => calendar.businessDays(days[index]! + 1, days[index + 1]! - 1);
  const lengths = days.slice(1).map((day, index) => (day === days[index]! + 1 ? 0 : gapAfter(index).length));
  const longestUnknownHoliday = market.holidays === 'none' ? 2 : 0;
  const longest = Math.max(1.5 * (middleOf(lengths) ?? 0), longestUnknownHoliday);
  return flagsByDay(history, (_, index) => {
    if (index === lengths.length || lengths[index]! <= longest) return undefined;
    const gap = gapAfter(index);
    const message = `No prices on ${countOf(gap.length, 'business day')}, so the next change spans the gap.`;
    return { kind: 'missing', from: gap[0]!, to: gap.at(-1)!, message, quotes: [] };
  });
}

/** Days with under half the contracts of the days on either side. */
export function thinDays(history: History): Flag[] {
  const { days, starts } = history;
  const count = (index: number): number => (index < days.length ? starts[index + 1]! - starts[index]! : Infinity);
  return flagsByDay(history, (day, index) => {
    if (index === 0 || 2 * count(index) >= Math.min(count(index - 1), count(index + 1))) return undefined;
    const message = `Only ${countOf(count(index), 'contract')}, against ${count(index - 1)} the day before.`;
    return { kind: 'thin', from: day, to: day, message, quotes: quotesOn(history, index) };
  });
}

/** One price is often unchanged by chance. This many at once, or in a row, seldom are. */
const STALE_PRICES = 4;

function repeatsDayBefore({ starts, settles, previous }: Scan, index: number): boolean {
  let repeats = false;
  for (let quote = starts[index]!; quote < starts[index + 1]!; quote++) {
    if (previous[quote] === NO_QUOTE) continue;
    if (settles[quote] !== settles[previous[quote]!]) return false;
    repeats = true;
  }
  return repeats;
}

export function staleCurves(scan: Scan): Flag[] {
  const repeating = [...scan.days.keys()].filter((index) => repeatsDayBefore(scan, index));
  return runsOf(repeating, (index, before) => index === before + 1)
    .map((run): Flag => {
      const [first, last] = [run[0]!, run.at(-1)!];
      return {
        kind: 'stale',
        from: scan.days[first]!,
        to: scan.days[last]!,
        message: `Every price repeats that of ${toIso(scan.days[first - 1]!)} for ${countOf(run.length, 'day')}.`,
        quotes: quotesOn(scan, first, last),
      };
    })
    .filter(({ quotes }) => quotes.length >= STALE_PRICES);
}

/** `quotes` come by contract, then by day. */
export function expiredQuotes(quotes: readonly Quote[]): Flag[] {
  return runsOf(quotes, (quote, before) => quote.month === before.month && quote.span === before.span).map((run) => {
    const { day, expiry } = run[0]!;
    const prices = countOf(run.length, 'price');
    return {
      kind: 'expired',
      from: day,
      to: run.at(-1)!.day,
      message: `The ${labelOf(run[0]!)} contract expired on ${toIso(expiry)}, so ${prices} after that day went unused.`,
      quotes: run,
    };
  });
}
