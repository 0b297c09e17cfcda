import { listDays, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import { extensionOf } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { JointMove, Past } from './past.ts';
import { nodesByMarket, type PricedNodes, type SchemeRequest, type Span } from './scheme.ts';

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
  readonly accepts?: (day: Day, market: number) => boolean;
}

/** Whether the move between two places of a calendar can stand for one trading day. */
export function isDailyMove(days: ArrayLike<Day>, from: number, to: number): boolean {
  return to - from <= MOST_DAYS_BRIDGED + 1 && days[to]! - days[from]! <= LONGEST_MOVE_DAYS;
}

export function spanOf(moves: readonly JointMove[]): Span {
  return { from: moves[0]!.from, to: moves[moves.length - 1]!.to };
}

/** Names all that a scheme's window depends on, so that two schemes can share what they fit to it. */
export function windowKeyOf({ book, settings }: SchemeRequest): string {
  const tenors = nodesByMarket(book).map(({ market, longestTenor }) => [market, longestTenor]);
  return [book.asOf, settings.window, tenors].join();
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

/** The latest daily moves up to the as-of date, leaving out the days too thin to price these nodes' tenors. */
export function windowOf(past: Past, book: PricedNodes, request: WindowRequest): MoveWindow {
  const { size, atLeast = size, accepts } = request;
  const groups = nodesByMarket(book);
  const markets = groups.map(({ market }) => market);
  const calendar = past.calendar(markets);
  const reaches = groups.map(({ market, longestTenor }) => (extensionOf(past.data, market) ? 0 : longestTenor));
  const { days } = calendar;
  function isUsable(place: number): boolean {
    const day = days[place]!;
    for (let market = 0; market < markets.length; market++) {
      const isShort = day + reaches[market]! - calendar.lastExpiry(place, market) > FLAT_EXTENSION_DAYS;
      if (isShort || accepts?.(day, market) === false) return false;
    }
    return true;
  }

  const moves: JointMove[] = [];
  const thinDays: Day[] = [];
  let later = -1;
  for (let place = lowerBound(days, book.asOf + 1) - 1; place >= 0 && moves.length < size; place--) {
    if (!isUsable(place)) {
      thinDays.push(days[place]!);
      continue;
    }
    const move = later >= 0 && isDailyMove(days, place, later) ? calendar.move(place, later) : undefined;
    if (move) moves.push(move);
    later = place;
  }

  if (moves.length < atLeast) {
    const thin =
      thinDays.length > 0 ? `, after leaving out ${countOf(thinDays.length, 'day')} with too few contracts` : '';
    throw new Failure(
      'insufficient-data',
      `The window needs ${countOf(atLeast, 'daily move')} up to ${toIso(book.asOf)}, and the prices of ${markets.join(', ')} give ${moves.length}${thin}.`,
      'Import more prices, choose a later date, or shorten the window.',
    );
  }
  moves.reverse();
  return { markets, moves, warnings: warningsOf(moves, thinDays.reverse(), book.asOf) };
}
