import { listDays, toIso, type Day } from '../../../../shared/dates.ts';
import { Failure } from '../../../../shared/errors.ts';
import { countOf } from '../../../../shared/format.ts';
import { daysPastCurve, FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import type { Curve } from '../../market/history.ts';
import { extensionOf, type MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { JointCalendar, JointMove, Past } from './past.ts';
import { marketsIn, nodesByMarket, type PricedNodes, type Span } from './scheme.ts';

/** Longer than any exchange holiday: a move across such a gap in the prices is no daily move. */
const LONGEST_MOVE_DAYS = 12;
/** A move may bridge this many thin days, as it would a holiday. */
const MOST_DAYS_BRIDGED = 2;

export interface MoveWindow {
  readonly markets: readonly string[];
  /** Oldest first. */
  readonly moves: readonly JointMove[];
  readonly warnings: readonly string[];
}

export interface WindowRequest {
  /** The most moves to take. */
  readonly size: number;
  /** The fewest that will do. `size` when left out. */
  readonly atLeast?: number;
  /** What else a scheme needs of a day's curve, given its market's place. */
  readonly accepts?: (curve: Curve, market: number) => boolean;
}

/** Whether the move between two places of a calendar can stand for one trading day. */
export function isDailyMove(days: ArrayLike<Day>, from: number, to: number): boolean {
  return to - from <= MOST_DAYS_BRIDGED + 1 && days[to]! - days[from]! <= LONGEST_MOVE_DAYS;
}

export function spanOf(moves: readonly JointMove[]): Span {
  return { from: moves[0]!.from, to: moves[moves.length - 1]!.to };
}

function warningsOf(moves: readonly JointMove[], thinDays: readonly Day[], asOf: Day): string[] {
  const warnings: string[] = [];
  if (thinDays.length > 0) {
    warnings.push(
      `The window leaves out ${countOf(thinDays.length, 'day')} with too few contracts: ${listDays(thinDays)}.`,
    );
  }
  const end = moves[moves.length - 1]!.to;
  if (asOf - end > LONGEST_MOVE_DAYS) warnings.push(`The latest move that could be used is that of ${toIso(end)}.`);
  if (moves.every(({ from, to }) => to - from > 3)) {
    warnings.push('The prices are not daily, so each day of the horizon stands for one step between their dates.');
  }
  return warnings;
}

/** Reads daily moves backward from an as-of date. */
interface MoveReader {
  /** Up to `count` more, oldest first. */
  readonly earlier: (count: number) => JointMove[];
  /** The days passed over so far, the latest first. */
  readonly thinDays: Day[];
}

/** It leaves out the days too thin to price these nodes' tenors. `calendar` is that of their markets. */
export function moveReader(
  data: MarketData,
  calendar: JointCalendar,
  book: PricedNodes,
  accepts?: WindowRequest['accepts'],
): MoveReader {
  const reaches = nodesByMarket(book).map(({ market, longestTenor }) => (extensionOf(data, market) ? 0 : longestTenor));
  const isUsable = (curve: Curve, market: number): boolean =>
    daysPastCurve(curve, curve.day + reaches[market]!) <= FLAT_EXTENSION_DAYS && (accepts?.(curve, market) ?? true);
  const thinDays: Day[] = [];
  let place = lowerBound(calendar.days, book.asOf + 1) - 1;
  let later = -1;

  function earlier(count: number): JointMove[] {
    const moves: JointMove[] = [];
    for (; place >= 0 && moves.length < count; place--) {
      if (!calendar.curves(place).every(isUsable)) {
        thinDays.push(calendar.days[place]!);
        continue;
      }
      const move = later >= 0 && isDailyMove(calendar.days, place, later) ? calendar.move(place, later) : undefined;
      if (move) moves.push(move);
      later = place;
    }
    return moves.reverse();
  }
  return { earlier, thinDays };
}

/** The latest daily moves up to the as-of date, leaving out the days too thin to price these nodes' tenors. */
export function windowOf(past: Past, book: PricedNodes, request: WindowRequest): MoveWindow {
  const { size, atLeast = size, accepts } = request;
  const markets = marketsIn(book);
  const { earlier, thinDays } = moveReader(past.data, past.calendar(markets), book, accepts);
  const moves = earlier(size);
  if (moves.length < atLeast) {
    const thin =
      thinDays.length > 0 ? `, after leaving out ${countOf(thinDays.length, 'day')} with too few contracts` : '';
    throw new Failure(
      'insufficient-data',
      `The window needs ${countOf(atLeast, 'daily move')} up to ${toIso(book.asOf)}, and the prices of ${markets.join(', ')} give ${moves.length}${thin}.`,
      'Import more prices, choose a later date, or shorten the window.',
    );
  }
  return { markets, moves, warnings: warningsOf(moves, thinDays.reverse(), book.asOf) };
}
