import type { Day } from '../../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, longestTenorOf, middleTenorOf, type FactorSet } from '../../factors/factor.ts';
import { sharedCalendar } from '../../market/calendar.ts';
import type { CurveMove } from '../../market/curve-move.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import { extensionOf, type MarketData } from '../../market/market-data.ts';
import { filledMoves, proxyFor, type Proxy } from '../../market/proxies.ts';
import { unionCalendar, withProxies, type UnionCalendar } from '../../market/union-calendar.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { Span } from './scheme.ts';
import { checkWindow, isDailyMove, MOST_DAYS_BRIDGED, windowNotices, windowOf } from './window.ts';
import type { MoveWindow, WindowRequest } from './window.ts';

/** A market that misses more than this share of its business days, a day or two at a time, does not just have holidays. */
const MOST_MISSED = 0.1;

/** The moves in which a market had no prices of its own, by the days on which they end. */
export interface Proxied {
  readonly market: string;
  readonly proxy: Proxy;
  readonly days: readonly Day[];
}

export interface FilledWindow extends MoveWindow {
  readonly proxied: readonly Proxied[];
}

/** How much of the `of` moves in a span rests on proxies. */
export function proxyNotices(proxied: readonly Proxied[], { from, to }: Span, of: number): Notice[] {
  return proxied.flatMap(({ market, proxy: { source, chosen, fit }, days }) => {
    const count = days.filter((day) => day > from && day <= to).length;
    const subjects = { market, proxy: source.history.market.id, count, of, correlation: fit?.rho };
    return count > 0 ? notice(chosen ? 'proxy-used' : 'proxy-suggested', subjects) : [];
  });
}

type HasPrices = (market: number, day: number) => boolean;

/** Whether a market lacks a day as it would a holiday, which is then bridged for all the markets to keep them joint. */
function holidayTest(calendar: UnionCalendar, has: HasPrices, market: number, end: number, size: number) {
  const exchange = sharedCalendar(calendar.markets[market]!.history.market);
  const isOpen = (day: number): boolean => exchange.isBusinessDay(calendar.days[day]!);
  function isBrief(day: number): boolean {
    if (has(market, day)) return false;
    let [before, after] = [day, day];
    while (before >= 0 && day - before <= MOST_DAYS_BRIDGED && !has(market, before)) before--;
    while (after < end && after - day <= MOST_DAYS_BRIDGED && !has(market, after)) after++;
    return before >= 0 && after - before - 1 <= MOST_DAYS_BRIDGED;
  }
  let [quoted, missed] = [0, 0];
  for (let day = Math.max(end - size, 0); day < end; day++) {
    if (has(market, day)) quoted++;
    else if (isBrief(day) && isOpen(day)) missed++;
  }
  const isGappy = missed > MOST_MISSED * (quoted + missed);
  return (day: number): boolean => isBrief(day) && !(isGappy && isOpen(day));
}

/** As `windowOf`, except that no market's short or gappy history costs the others a move: a proxy fills it in. */
export function filledWindowOf(
  data: MarketData,
  portfolio: FactorSet,
  request: Omit<WindowRequest, 'accepts'>,
): FilledWindow {
  const curves = curvesOf(portfolio);
  const markets = curves.map(({ market }) => market);
  const sources = withProxies(data, markets);
  if (sources.length === 1) return { ...windowOf(data, portfolio, request), proxied: [] };

  const calendar = unionCalendar(data, sources);
  const { days } = calendar;
  const end = lowerBound(days, portfolio.asOf + 1);
  const needs = sources.map((market, i) =>
    curves[i] && !extensionOf(data, market) ? longestTenorOf(curves[i]) - FLAT_EXTENSION_DAYS : 0,
  );
  const has: HasPrices = (market, day) => calendar.markets[market]!.reaches[day]! >= needs[market]!;
  const holidays = markets.map((_, market) => holidayTest(calendar, has, market, end, request.size));

  const spans: Span[] = [];
  const own = sources.map((): (CurveMove | undefined)[] => []);
  const thinDays: Day[] = [];
  for (let day = end - 1, later = -1; day >= 0 && spans.length < request.size; day--) {
    if (holidays.some((isHoliday) => isHoliday(day)) || !sources.some((_, market) => has(market, day))) {
      if (markets.every((_, i) => calendar.markets[i]!.reaches[day]! >= 0)) thinDays.push(days[day]!);
      continue;
    }
    const isDaily = later >= 0 && isDailyMove(days, day, later);
    const moves = calendar.markets.map((market, i) =>
      isDaily && has(i, day) && has(i, later) ? market.move(day, later) : undefined,
    );
    if (moves.some(Boolean)) {
      spans.push({ from: days[day]!, to: days[later]! });
      moves.forEach((move, market) => own[market]!.push(move));
    }
    later = day;
  }
  checkWindow(markets, spans.length, thinDays, portfolio.asOf, request);
  spans.reverse();

  const known = calendar.markets.map(({ history }, market) => ({ history, moves: own[market]!.reverse() }));
  const proxied: Proxied[] = [];
  const filled = curves.map((curve, i) => {
    const market = known[i]!;
    if (market.moves.every((move) => move !== undefined)) return market.moves;
    const missing = [...spans.keys()].filter((day) => !market.moves[day]);
    const others = known.filter((other) => other !== market);
    const tenor = middleTenorOf(curve);
    const proxy = proxyFor(market, others, tenor, ({ moves }) => missing.filter((day) => moves[day]).length);
    proxied.push({ market: curve.market, proxy, days: missing.map((day) => spans[day]!.to) });
    return filledMoves(market, proxy, tenor);
  });
  const moves = spans.map(({ from, to }, day) => ({ from, to, curves: filled.map((market) => market[day]!) }));
  const whole = { from: spans[0]!.from, to: spans.at(-1)!.to };
  const notices = [
    ...windowNotices(moves, thinDays.reverse(), portfolio.asOf),
    ...proxyNotices(proxied, whole, moves.length),
  ];
  return { markets, moves, notices, proxied };
}
