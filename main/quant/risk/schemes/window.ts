import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { datesOf } from '../../../../shared/domain/notices/definition.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, longestTenorOf, type FactorSet } from '../../factors/factor.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import { jointCalendar, type JointMove } from '../../market/joint-moves.ts';
import { extensionOf, type MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { SchemeRequest, Span } from './scheme.ts';

/** Longer than any exchange holiday: a move across such a gap in the prices is no daily move. */
const LONGEST_MOVE_DAYS = 12;
/** A move may bridge this many thin days, as it would a holiday. */
export const MOST_DAYS_BRIDGED = 2;

export interface MoveWindow {
  readonly markets: readonly string[];
  /** Oldest first. */
  readonly moves: readonly JointMove[];
  readonly notices: readonly Notice[];
}

export interface WindowRequest {
  /** The most moves to take. */
  readonly size: number;
  /** The fewest that will do. `size` when left out. */
  readonly atLeast?: number;
  /** What else a scheme needs of a day's curve, given its market's index. */
  readonly accepts?: (day: Day, market: number) => boolean;
}

/** Whether the move between two indices of a calendar can stand for one trading day. */
export function isDailyMove(days: ArrayLike<Day>, from: number, to: number): boolean {
  return to - from <= MOST_DAYS_BRIDGED + 1 && days[to]! - days[from]! <= LONGEST_MOVE_DAYS;
}

export function spanOf(moves: readonly JointMove[]): Span {
  return { from: moves[0]!.from, to: moves[moves.length - 1]!.to };
}

/** All that a scheme's window depends on besides the data, so that two schemes can share what they fit to it. */
export function windowInputsOf({ portfolio, settings }: SchemeRequest): unknown[] {
  return [
    portfolio.asOf,
    settings.window,
    ...curvesOf(portfolio).flatMap((curve) => [curve.market, longestTenorOf(curve)]),
  ];
}

export function windowNotices(moves: readonly JointMove[], thinDays: readonly Day[], asOf: Day): Notice[] {
  const end = moves[moves.length - 1]!.to;
  return [
    thinDays.length > 0 && notice('thin-days', { dates: datesOf(thinDays) }),
    asOf - end > LONGEST_MOVE_DAYS && notice('old-window', { to: toIso(end) }),
    moves.every(({ from, to }) => to - from > 3) && notice('not-daily', {}),
  ].filter((found) => found !== false);
}

/** Refuses a window with too few moves. */
export function checkWindow(
  markets: readonly string[],
  moves: number,
  thinDays: readonly Day[],
  asOf: Day,
  { size, atLeast = size }: WindowRequest,
): void {
  if (moves >= atLeast) return;
  const thin =
    thinDays.length > 0 ? `, after leaving out ${countOf(thinDays.length, 'day')} with too few contracts` : '';
  throw new Failure(
    'insufficient-data',
    `The window needs ${countOf(atLeast, 'daily move')} up to ${toIso(asOf)}, and the prices of ${markets.join(', ')} give ${moves}${thin}.`,
    'Import more prices, choose a later date, or shorten the window. For FHS and HS250, a market can also take a proxy under Market data, Specification.',
  );
}

/** The latest daily moves that all the markets made up to the as-of date, leaving out days too thin for these tenors. */
export function windowOf(data: MarketData, portfolio: FactorSet, request: WindowRequest): MoveWindow {
  const { size, accepts } = request;
  const groups = curvesOf(portfolio);
  const markets = groups.map(({ market }) => market);
  const calendar = jointCalendar(data, markets);
  const reaches = groups.map((curve) => (extensionOf(data, curve.market) ? 0 : longestTenorOf(curve)));
  const { days } = calendar;
  function isUsable(index: number): boolean {
    const day = days[index]!;
    for (let market = 0; market < markets.length; market++) {
      const isShort = day + reaches[market]! - calendar.lastExpiry(index, market) > FLAT_EXTENSION_DAYS;
      if (isShort || accepts?.(day, market) === false) return false;
    }
    return true;
  }

  const moves: JointMove[] = [];
  const thinDays: Day[] = [];
  let later = -1;
  for (let index = lowerBound(days, portfolio.asOf + 1) - 1; index >= 0 && moves.length < size; index--) {
    if (!isUsable(index)) {
      thinDays.push(days[index]!);
      continue;
    }
    const move = later >= 0 && isDailyMove(days, index, later) ? calendar.move(index, later) : undefined;
    if (move) moves.push(move);
    later = index;
  }

  checkWindow(markets, moves.length, thinDays, portfolio.asOf, request);
  moves.reverse();
  return { markets, moves, notices: windowNotices(moves, thinDays.reverse(), portfolio.asOf) };
}
