import type { Day } from '../../../shared/domain/dates.ts';
import { lineKey } from '../../../shared/domain/ledger/lines.ts';
import type { Position } from '../../../shared/domain/positions.ts';

/** A purchase, or with a negative quantity a sale. */
export interface Fill {
  readonly day: Day;
  readonly quantity: number;
  /** Left out, it is the price at which the fill is worth nothing that evening. */
  readonly price?: number;
  /** The ledger's number for the trade. */
  readonly trade?: number;
  /** A transfer is brought in or moved out at its cost, and gains nothing on arrival. */
  readonly kind?: 'transfer' | 'exercise' | 'assumed';
}

/** How an option is marked from a day on: as the mean of some positions' marks, with weights that add up to 1. */
export interface Marking {
  readonly day: Day;
  readonly parts: readonly { readonly weight: number; readonly marked: () => Position }[];
}

/** All that happened to one instrument in one book. */
export interface Line {
  readonly book: string | undefined;
  readonly unit: Position;
  /** Both by ascending day. */
  readonly fills: readonly Fill[];
  readonly markings: readonly Marking[];
  /** It is struck afresh each day, so it has no cost and each day's gain is final. */
  readonly isRestruck?: boolean;
}

export const keyOfLine = ({ unit, book }: Pick<Line, 'unit' | 'book'>): string => lineKey({ ...unit, book });

/** The last that is not after `day`. */
export function latestBy<Item extends { readonly day: Day }>(items: readonly Item[], day: Day): Item | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle]!.day <= day) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

export const byDay = (a: { readonly day: Day }, b: { readonly day: Day }): number =>
  a.day === b.day ? 0 : a.day - b.day;
