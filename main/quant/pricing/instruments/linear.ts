import type { Day } from '../../../../shared/dates.ts';
import { weightedSum, type Holding, type Term } from '../holding.ts';
import type { Pricing } from '../pricing.ts';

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
}

export function linearHolding({ expiry, payment, size, tradePrice, terms }: LinearTrade, pricing: Pricing): Holding {
  if (expiry < pricing.asOf) {
    return { expiry, realised: () => (tradePrice === undefined ? null : size * (weightedSum(terms()) - tradePrice)) };
  }
  const live = terms();
  const underlying = weightedSum(live);
  const sized = live.map(({ price, weight }) => ({ price, weight: size * weight }));
  const cash = tradePrice === undefined ? -weightedSum(sized) : -size * tradePrice;
  return { expiry, underlying, flows: [{ payment, cash, terms: sized }] };
}
