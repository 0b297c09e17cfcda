import { cache, memoised } from '../../../../shared/domain/cache.ts';
import type { Day } from '../../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, longestTenorOf, middleTenorOf, type FactorSet } from '../../factors/factor.ts';
import { sharedCalendar } from '../../market/calendar.ts';
import type { CurveMove } from '../../market/curve-move.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import type { JointMove } from '../../market/joint-moves.ts';
import { extensionOf, type MarketData } from '../../market/market-data.ts';
import { filledMoves, proxyFor, type MarketMoves, type Proxy } from '../../market/proxies.ts';
import { unionCalendar, withProxies, type CalendarMarket } from '../../market/union-calendar.ts';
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

/** A market with the days on which it quotes far enough out for the portfolio. */
interface Source {
  readonly market: CalendarMarket;
  /** The days to the last expiry that it must have. */
  readonly needs: number;
}

const has = ({ market, needs }: Source, day: number): boolean => market.reaches[day]! >= needs;

/** Whether a market lacks a day as it would a holiday, which is then bridged for all the markets to keep them joint. */
function holidayTest(days: Int32Array, source: Source, end: number, size: number): (day: number) => boolean {
  const exchange = sharedCalendar(source.market.history.market);
  const isOpen = (day: number): boolean => exchange.isBusinessDay(days[day]!);
  function isBrief(day: number): boolean {
    let [before, after] = [day, day];
    while (before >= 0 && day - before <= MOST_DAYS_BRIDGED && !has(source, before)) before--;
    while (after < end && after - day <= MOST_DAYS_BRIDGED && !has(source, after)) after++;
    return before >= 0 && after - before - 1 <= MOST_DAYS_BRIDGED;
  }
  let [quoted, missed] = [0, 0];
  for (let day = Math.max(end - size, 0); day < end; day++) {
    if (has(source, day)) quoted++;
    else if (isBrief(day) && isOpen(day)) missed++;
  }
  const isGappy = missed > MOST_MISSED * (quoted + missed);
  return (day) => isBrief(day) && !(isGappy && isOpen(day));
}

/** Between the days at two indices of the calendar. */
const moveOf = (source: Source, from: number, to: number): CurveMove | undefined =>
  has(source, from) && has(source, to) ? source.market.move(from, to) : undefined;

/** The latest moves that any source made, as indices of the calendar, oldest first. The first `held` sources are held. */
function jointSpans(
  days: Int32Array,
  sources: readonly Source[],
  held: number,
  end: number,
  size: number,
): { indices: Span[]; thinDays: Day[] } {
  const holidays = memoised((source: Source) => holidayTest(days, source, end, size));
  function isUsable(day: number): boolean {
    let isQuoted = false;
    for (let i = 0; i < sources.length; i++) {
      if (has(sources[i]!, day)) isQuoted = true;
      else if (i < held && holidays(sources[i]!)(day)) return false;
    }
    return isQuoted;
  }
  const [indices, thinDays]: [Span[], Day[]] = [[], []];
  for (let day = end - 1, later = -1; day >= 0 && indices.length < size; day--) {
    if (isUsable(day)) {
      if (later >= 0 && isDailyMove(days, day, later) && sources.some((source) => moveOf(source, day, later)))
        indices.push({ from: day, to: later });
      later = day;
    } else if (sources.every(({ market }, i) => i >= held || market.reaches[day]! >= 0)) thinDays.push(days[day]!);
  }
  return { indices: indices.reverse(), thinDays: thinDays.reverse() };
}

/** The moves of a window as each source made them, or did not. */
interface OwnMoves {
  readonly spans: readonly Span[];
  readonly thinDays: readonly Day[];
  readonly known: readonly MarketMoves[];
}

function ownMovesOf(days: Int32Array, sources: readonly Source[], held: number, end: number, size: number): OwnMoves {
  const { indices, thinDays } = jointSpans(days, sources, held, end, size);
  return {
    spans: indices.map(({ from, to }) => ({ from: days[from]!, to: days[to]! })),
    thinDays,
    known: sources.map((source) => ({
      history: source.market.history,
      moves: indices.map(({ from, to }) => moveOf(source, from, to)),
    })),
  };
}

/** A source that needs more has some of the same days, so their number tells which they are. */
function daysQuoted({ market: { reaches }, needs }: Source): number {
  let count = 0;
  for (let day = 0; day < reaches.length; day++) if (reaches[day]! >= needs) count++;
  return count;
}

/** A portfolio's books mostly have its window, and then share all that is worked out from the moves. */
const [keptOwn, keptJoint] = [cache<OwnMoves>(), cache<JointMove[]>()];

/** As `windowOf`, except that no market's short or gappy history costs the others a move: a proxy fills it in. */
export function filledWindowOf(
  data: MarketData,
  portfolio: FactorSet,
  request: Omit<WindowRequest, 'accepts'>,
): FilledWindow {
  const curves = curvesOf(portfolio);
  const markets = curves.map(({ market }) => market);
  const ids = withProxies(data, markets);
  if (ids.length === 1) return { ...windowOf(data, portfolio, request), proxied: [] };

  const calendar = unionCalendar(data, ids);
  const sources = calendar.markets.map((market, i) => ({
    market,
    needs: curves[i] && !extensionOf(data, ids[i]!) ? longestTenorOf(curves[i]) - FLAT_EXTENSION_DAYS : 0,
  }));
  const [held, end, { size }] = [markets.length, lowerBound(calendar.days, portfolio.asOf + 1), request];
  const { spans, thinDays, known } = keptOwn(calendar, [held, end, size, ...sources.map(daysQuoted)], () =>
    ownMovesOf(calendar.days, sources, held, end, size),
  );
  checkWindow(markets, spans.length, thinDays, portfolio.asOf, request);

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
  const moves = keptJoint(spans, filled, () =>
    spans.map(({ from, to }, day) => ({ from, to, curves: filled.map((market) => market[day]!) })),
  );
  const whole = { from: spans[0]!.from, to: spans.at(-1)!.to };
  const notices = [...windowNotices(moves, thinDays, portfolio.asOf), ...proxyNotices(proxied, whole, moves.length)];
  return { markets, moves, notices, proxied };
}
