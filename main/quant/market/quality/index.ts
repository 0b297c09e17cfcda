import { calendarOf } from '../calendar.ts';
import type { History, Quote } from '../history.ts';
import { closedDays, expiredQuotes, missingDays, staleCurves, thinDays } from './days.ts';
import { changesOfUnits, zeroPrices } from './levels.ts';
import { misplacedRolls } from './rolls.ts';
import { scanOf, type Flag } from './scan.ts';
import { spikes } from './spikes.ts';

interface StoredPrices {
  readonly history: History;
  /** The prices that the history leaves out for being dated after their expiry, by contract and then by day. */
  readonly afterExpiry: readonly Quote[];
  readonly constantMaturity: boolean;
}

const keyOf = ({ day, month }: Quote): string => `${day} ${month}`;

/** Drops a flag if an earlier one in the list already doubts all of its prices, so that one fault is one flag. */
function withoutEchoes(flags: readonly Flag[]): Flag[] {
  const doubted = new Set<string>();
  return flags.filter(({ quotes }) => {
    const before = doubted.size;
    for (const quote of quotes) doubted.add(keyOf(quote));
    return quotes.length === 0 || doubted.size > before;
  });
}

/** Everything doubtful in a market's prices, the latest first. Nothing is changed. */
export function findFlags({ history, afterExpiry, constantMaturity }: StoredPrices): Flag[] {
  const calendar = calendarOf(history.market);
  const scan = scanOf(history, constantMaturity);
  return withoutEchoes([
    ...changesOfUnits(history),
    ...closedDays(history, calendar),
    ...zeroPrices(history),
    ...(constantMaturity ? [] : misplacedRolls(scan)),
    ...spikes(scan),
    ...staleCurves(scan),
    ...thinDays(history),
    ...missingDays(history, calendar),
    ...expiredQuotes(afterExpiry),
  ]).sort((a, b) => b.from - a.from);
}
