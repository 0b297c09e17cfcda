import type { Day } from '../../../shared/domain/dates.ts';
import { weightedSum, type Holding, type Term } from './holding.ts';
import type { Pricing } from './pricing.ts';

/** A price bought at a fixed one. */
export interface LinearTrade {
  readonly expiry: Day;
  /** Left out for futures. */
  readonly payment?: Day;
  /** The gain when the price rises by 1. */
  readonly size: number;
  /** Today's price when left out. */
  readonly tradePrice: number | undefined;
  /** The price, as a weighted sum. */
  readonly terms: () => readonly Term[];
  /** The part of the price that past fixings have settled. */
  readonly fixed?: () => number;
}

export function linearHolding(trade: LinearTrade, pricing: Pricing): Holding {
  const { expiry, payment, size, tradePrice } = trade;
  const priceOf = (terms: readonly Term[]): number => (trade.fixed?.() ?? 0) + weightedSum(terms);
  const gainAt = (price: number): number => size * (price - (tradePrice ?? price));
  if (expiry < pricing.asOf) return { expiry, realised: () => gainAt(priceOf(trade.terms())) };
  const terms = trade.terms();
  const underlying = priceOf(terms);
  const sized = terms.map(({ price, weight, days }) => ({ price, weight: size * weight, days }));
  const flow = { payment, cash: gainAt(underlying) - weightedSum(sized), terms: sized };
  return { expiry, underlying, flows: [flow] };
}
