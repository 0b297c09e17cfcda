import { z } from 'zod';
import { recordId } from '../contract/method.ts';
import { position, type Position } from '../positions.ts';

export const portfolioName = z.string().trim().min(1, 'must not be empty').max(80);

export interface Portfolio {
  readonly id: number;
  readonly name: string;
  readonly positions: readonly Position[];
}

export interface PortfolioSummary {
  readonly id: number;
  readonly name: string;
  /** Of positions. */
  readonly count: number;
  readonly markets: readonly string[];
  /** Some of its markets have made-up prices. */
  readonly simulated: boolean;
}

export interface StoredPosition {
  readonly id: number;
  readonly position: Position;
}

/**
 * One position added, altered or removed. `before` is what the editor last saw, so that an edit never overwrites one
 * made elsewhere; swapping it with `after` undoes the change. A new position has no id yet.
 */
export const positionChange = z.object({
  id: recordId.optional(),
  before: position.nullable(),
  after: position.nullable(),
});
export type PositionChange = z.infer<typeof positionChange>;

/** Forwards that keep their tenor in weekdays and are struck at the market each day. */
export function tenorForwards(market: string, forwards: readonly { weekdays: number; units: number }[]): Position[] {
  return forwards.map(({ weekdays, units }) => ({
    type: 'forward',
    market,
    quantity: units,
    quantityIn: 'units',
    tags: [],
    delivery: { kind: 'tenor', days: weekdays, count: 'weekdays' },
  }));
}

/** The book of Escobar, Hernández and Seco: 1,000 units each at 90, 120 and 250 weekdays. */
export function standardBook(market: string): Position[] {
  return tenorForwards(
    market,
    [90, 120, 250].map((weekdays) => ({ weekdays, units: 1000 })),
  );
}
