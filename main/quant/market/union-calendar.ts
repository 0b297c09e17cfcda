import { cache } from '../../../shared/domain/cache.ts';
import { curveMoves, type CurveMove } from './curve-move.ts';
import type { History } from './history.ts';
import { historyOf, type MarketData } from './market-data.ts';

/** One market on a calendar that it shares with others. */
export interface CalendarMarket {
  readonly history: History;
  /** Calendar days from each day to the expiry of the last contract that it quotes, or −Infinity if it has no prices. */
  readonly reaches: Float64Array;
  /** Between the days at two indices, on both of which it has prices. */
  move(from: number, to: number): CurveMove | undefined;
}

/** The days on which any of some markets traded. */
export interface UnionCalendar {
  readonly days: Int32Array;
  readonly markets: readonly CalendarMarket[];
}

/** For each day of a calendar on which the history has prices, sets its index there and its reach. */
function placeDays(history: History, days: Int32Array, own: Int32Array, reaches: Float64Array): void {
  for (let at = 0, index = 0; at < days.length && index < history.days.length; at++) {
    if (history.days[index] !== days[at]) continue;
    own[at] = index++;
    reaches[at] = history.expiries[history.starts[index]! - 1]! - days[at]!;
  }
}

function onCalendar(history: History, days: Int32Array): CalendarMarket {
  const own = new Int32Array(days.length);
  const reaches = new Float64Array(days.length).fill(-Infinity);
  placeDays(history, days, own, reaches);
  const moveOf = curveMoves(history);
  return { history, reaches, move: (from, to) => moveOf(own[from]!, own[to]!) };
}

/** Of two ascending lists. */
function inEither(days: Int32Array, others: Int32Array): Int32Array {
  const all = new Int32Array(days.length + others.length);
  let [count, i, j] = [0, 0, 0];
  while (i < days.length && j < others.length) {
    const day = Math.min(days[i]!, others[j]!);
    if (days[i] === day) i++;
    if (others[j] === day) j++;
    all[count++] = day;
  }
  const rest = i < days.length ? days.subarray(i) : others.subarray(j);
  all.set(rest, count);
  return all.subarray(0, count + rest.length);
}

const calendars = cache<UnionCalendar>();

export function unionCalendar(data: MarketData, markets: readonly string[]): UnionCalendar {
  return calendars(data, markets, () => {
    const histories = markets.map((market) => historyOf(data, market));
    const days = histories.map((history) => history.days).reduce(inEither, new Int32Array());
    return { days, markets: histories.map((history) => onCalendar(history, days)) };
  });
}

/** The markets, and then the proxies that they name and the data holds. */
export function withProxies(data: MarketData, markets: readonly string[]): string[] {
  const proxies = markets.flatMap((market) => historyOf(data, market).market.proxy ?? []);
  return [...new Set([...markets, ...proxies.filter((proxy) => data.histories.has(proxy))])];
}
