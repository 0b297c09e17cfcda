import { calendarOf } from '../calendar.ts';
import type { ContractSeries } from '../contract-series.ts';
import type { History, Quote } from '../history.ts';
import { historiesByLength } from '../period-history.ts';
import { closedDays, expiredQuotes, missingDays, staleCurves, thinDays } from './days.ts';
import { oddLevels } from './levels.ts';
import { disagreements } from './overlaps.ts';
import { misplacedRolls } from './rolls.ts';
import { scanOf, type Flag, type Scan } from './scan.ts';
import { spikes } from './spikes.ts';

interface StoredPrices {
  readonly history: History;
  /** The prices that the history leaves out for being dated after their expiry, by contract and then by day. */
  readonly afterExpiry: readonly Quote[];
  readonly constantMaturity: boolean;
  /** Where the history is of monthly curves: the products as they were quoted. */
  readonly products?: readonly ContractSeries[];
}

const keyOf = ({ day, month, span = 1 }: Quote): string => `${day} ${month} ${span}`;

/** Drops a flag if an earlier one in the list already doubts all of its prices, so that one fault is one flag. */
function withoutEchoes(flags: readonly Flag[]): Flag[] {
  const doubted = new Set<string>();
  return flags.filter(({ quotes }) => {
    const before = doubted.size;
    for (const quote of quotes) doubted.add(keyOf(quote));
    return quotes.length === 0 || doubted.size > before;
  });
}

/** A curve is stale only where the products of every length repeat themselves. */
function staleInAll(scans: readonly Scan[]): Flag[] {
  const flags = scans.flatMap(staleCurves);
  return flags.flatMap((flag) => {
    const alike = flags.filter(({ from, to }) => from === flag.from && to === flag.to);
    const isWhole = alike[0] === flag && alike.length === scans.filter(({ days }) => days.includes(flag.from)).length;
    return isWhole ? { ...flag, quotes: alike.flatMap(({ quotes }) => quotes) } : [];
  });
}

/** Everything doubtful in a market's prices, the latest first. Nothing is changed. */
export function findFlags({ history, afterExpiry, constantMaturity, products }: StoredPrices): Flag[] {
  const { market } = history;
  const calendar = calendarOf(market);
  const scans = (products ? historiesByLength(market, products) : [history]).map((own) =>
    scanOf(own, constantMaturity),
  );
  function dayByDay(scan: Scan): Flag[] {
    const { units, zeros } = oddLevels(scan);
    const rolls = constantMaturity || (scan.span ?? 1) > 1 ? [] : misplacedRolls(scan);
    return [...units, ...closedDays(scan, calendar), ...zeros, ...rolls, ...spikes(scan)];
  }
  return withoutEchoes([
    ...(products ? disagreements(market, products) : []),
    ...scans.flatMap(dayByDay),
    ...staleInAll(scans),
    ...thinDays(history),
    ...missingDays(history, calendar),
    ...expiredQuotes(afterExpiry),
  ]).sort((a, b) => b.from - a.from);
}
