import { z } from 'zod';
import type { Outcome, Problem } from '../errors.ts';
import type { LedgerKind } from '../ledger/entries.ts';
import type { MarketSpec } from '../market.ts';
import { MAX_TENOR_DAYS, position, type Position } from '../positions.ts';
import { recordId } from '../references.ts';
import { positionText } from './fields.ts';
import type { Valuation } from './valuation.ts';

export const portfolioName = z.string().trim().min(1, 'must not be empty').max(80);

export interface Portfolio {
  readonly id: number;
  readonly name: string;
  readonly positions: readonly Position[];
}

export interface PortfolioSummary {
  readonly id: number;
  readonly name: string;
  /** Of its latest positions, or of its trades if it keeps those. */
  readonly count: number;
  /** Left out when its positions are undated. */
  readonly ledger?: LedgerKind;
  readonly markets: readonly string[];
  /** What it is reported in, if not the currency that its markets suggest. */
  readonly currency?: string;
  /** Some of its markets have made-up prices. */
  readonly simulated: boolean;
}

/** One with a ledger has a P&L to report even when everything is closed. */
export const isMeasurable = ({ count, ledger }: PortfolioSummary): boolean => count > 0 || ledger === 'positions';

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

/** New text for some fields of a position. With no id it adds one. */
export const positionEdit = z.object({ id: recordId.optional(), text: positionText });
export type PositionEdit = z.infer<typeof positionEdit>;

/** An edit that could not be read, by its place in the request. */
export interface RefusedEdit {
  readonly place: number;
  readonly problem: Problem;
}

export type EditOutcome =
  { readonly changes: readonly PositionChange[] } | { readonly refused: readonly RefusedEdit[] };

/** Narrows a portfolio to one book, or to the positions with a tag. */
export const positionFilter = z.object({ book: z.string().max(80).optional(), tag: z.string().max(80).optional() });
export type PositionFilter = z.infer<typeof positionFilter>;

/** A portfolio as its screen shows it. It can be listed and edited even when it cannot be valued. */
export interface ValuedPortfolio {
  readonly id: number;
  readonly name: string;
  /** Of the whole portfolio. All that follows is of the positions that pass the filter. */
  readonly books: readonly string[];
  readonly tags: readonly string[];
  /** Its P&L here then leaves out what has been closed. */
  readonly hasLedger: boolean;
  /** False when the positions are worked out from trades or from an earlier file. */
  readonly isEditable: boolean;
  readonly stored: readonly StoredPosition[];
  readonly markets: readonly MarketSpec[];
  readonly valuation: Outcome<Valuation>;
}

export const tenorForward = z.object({ days: z.number().int().min(1).max(MAX_TENOR_DAYS), units: z.number() });
export type TenorForward = z.infer<typeof tenorForward>;

/** Forwards that keep their tenor and are struck at the market each day. */
export function tenorForwards(
  market: string,
  forwards: readonly TenorForward[],
  count: 'weekdays' | 'calendar' = 'weekdays',
): Position[] {
  return forwards.map(({ days, units }) => ({
    type: 'forward',
    market,
    quantity: units,
    quantityIn: 'units',
    tags: [],
    delivery: { kind: 'tenor', days, count },
  }));
}

/** The portfolio of Escobar, Hernández and Seco: 1,000 units each at 90, 120 and 250 weekdays. */
export const STANDARD_FORWARDS: TenorForward[] = [90, 120, 250].map((days) => ({ days, units: 1000 }));

export function standardPortfolio(market: string): Position[] {
  return tenorForwards(market, STANDARD_FORWARDS);
}
