import type { Day } from '../../../shared/domain/dates.ts';
import type { Month } from '../../../shared/domain/months.ts';

/** A price that a book depends on: one market, for one delivery date or one contract's last trading day. */
export interface PriceNode {
  readonly market: string;
  /** After the book's as-of date: a price that is already final carries no risk and is no node. */
  readonly delivery: Day;
  /** The contract, or for a delivery date the first contract that expires on or after it. */
  readonly month: Month;
}

/** When, and under what volatility, a book is revalued. */
export interface Horizon {
  /** The day it is revalued, so that positions age. The as-of date itself for an instant shock. */
  readonly day: Day;
  /** Multiplies every option's volatility. 1 when left out. */
  readonly volatilityScale?: number;
}

/** A state of the market in which to revalue a book. */
export interface MarketMove extends Horizon {
  /** One per node. A node that delivers by `day` has its final price here. */
  readonly prices: Float64Array;
}

/**
 * Positions valued on one day and ready to be revalued in full, many times. This is all that risk knows of
 * instruments. Amounts are in `currency`, gains positive; linear positions are netted by node beforehand.
 */
export interface Book {
  readonly asOf: Day;
  readonly currency: string;
  /** By market, then by ascending delivery, each once. */
  readonly nodes: readonly PriceNode[];
  /** Today's price at each node, in the market's quoted units. */
  readonly prices: Float64Array;
  /** The change in the book's value for a rise of 1 in each node's price. */
  readonly deltas: Float64Array;
  /** The P&L for a given day is exactly linear in the prices. */
  readonly isLinear: boolean;
  /** Extrapolated prices and approximations, each a sentence for the user. */
  readonly warnings: readonly string[];
  /** A sentence for the user when the P&L up to a day is approximate. */
  caveatFor(day: Day): string | undefined;

  pnl(move: MarketMove): number;
  /** As `pnl`, and faster for many scenarios. It asks for each once and in order, and `pricesIn` may reuse its array. */
  pnlInEach(horizon: Horizon, count: number, pricesIn: (scenario: number) => Float64Array): Float64Array;
  /** One per position, in the order they were given. They add up to `pnl`. */
  pnlByPosition(move: MarketMove): Float64Array;
}

/**
 * A portfolio as it stands on any day, with positions that keep their tenor struck afresh. It throws a `Failure` with
 * the code `insufficient-data` on a day too thin to price it.
 */
export type BookOn = (asOf: Day) => Book;
