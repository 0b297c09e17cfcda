import type { Day } from '../../../shared/domain/dates.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import { sum } from '../numerics/statistics.ts';
import { combined, weightedSum, type Holding, type Term } from './holding.ts';
import type { MonthPrice } from './month-prices.ts';
import type { Pricing } from './pricing.ts';

/** A price bought at a fixed one. */
export interface LinearTrade {
  readonly expiry: Day;
  readonly nearExpiry?: Day;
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
  const { expiry, nearExpiry, payment, size, tradePrice } = trade;
  const priceOf = (terms: readonly Term[]): number => (trade.fixed?.() ?? 0) + weightedSum(terms);
  const gainAt = (price: number): number => size * (price - (tradePrice ?? price));
  if (expiry < pricing.asOf) return { expiry, nearExpiry, realised: () => gainAt(priceOf(trade.terms())) };
  const terms = trade.terms();
  const underlying = priceOf(terms);
  const sized = terms.map(({ price, weight, days }) => ({ price, weight: size * weight, days }));
  const flow = { payment, cash: gainAt(underlying) - weightedSum(sized), terms: sized };
  return { expiry, nearExpiry, underlying, flows: [flow] };
}

/** A position in some months, each bought at the trade price and settled apart. Its price is their mean by volume. */
export function stripHolding(
  position: Position,
  months: readonly Month[],
  priceOf: (month: Month) => MonthPrice,
  pricing: Pricing,
): Holding {
  const { spec } = pricing.market(position.market);
  const { tradePrice } = position;
  const size = pricing.lots(position, months) * pricing.lotValue(position.market);
  const volumes = months.map((month) => monthVolume(spec, month));
  const parts = months.map((month, i) => {
    const { lastDay, fixed, toCome } = priceOf(month);
    const payment = position.type === 'future' ? undefined : lastDay;
    return linearHolding(
      { expiry: lastDay, payment, size: size * volumes[i]!, tradePrice, fixed, terms: toCome },
      pricing,
    );
  });
  // A strip of futures needs attention when its next month ends, not its last.
  const next = position.type === 'future' ? parts.slice(0, -1).find(({ flows }) => flows) : undefined;
  const whole = next ? { ...combined(parts), nearExpiry: next.expiry } : combined(parts);
  if (!spec.delivery || whole.underlying === undefined) return whole;
  const open = volumes.map((volume, i) => (parts[i]!.underlying === undefined ? 0 : volume));
  return { ...whole, underlying: sum(parts.map(({ underlying = 0 }, i) => open[i]! * underlying)) / sum(open) };
}
