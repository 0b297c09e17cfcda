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

function onCalendar(history: History, days: Int32Array): CalendarMarket {
  const own = new Int32Array(days.length);
  const reaches = new Float64Array(days.length).fill(-Infinity);
  for (let at = 0, index = 0; at < days.length; at++) {
    if (history.days[index] !== days[at]) continue;
    own[at] = index++;
    reaches[at] = history.expiries[history.starts[index]! - 1]! - days[at]!;
  }
  const moveOf = curveMoves(history);
  return { history, reaches, move: (from, to) => moveOf(own[from]!, own[to]!) };
}

const calendars = cache<UnionCalendar>();

export function unionCalendar(data: MarketData, markets: readonly string[]): UnionCalendar {
  return calendars(data, markets, () => {
    const histories = markets.map((market) => historyOf(data, market));
    const all = new Set<number>();
    for (const history of histories) for (const day of history.days) all.add(day);
    const days = Int32Array.from(all).sort();
    return { days, markets: histories.map((history) => onCalendar(history, days)) };
  });
}

/** The markets, and then the proxies that they name and the data holds. */
export function withProxies(data: MarketData, markets: readonly string[]): string[] {
  const proxies = markets.flatMap((market) => historyOf(data, market).market.proxy ?? []);
  return [...new Set([...markets, ...proxies.filter((proxy) => data.histories.has(proxy))])];
}
