import type { Leg } from '../../../../shared/domain/positions.ts';
import type { Instrument, Term } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';
import type { Pricing } from '../pricing.ts';

interface Spread {
  readonly market: string;
  readonly legs: readonly Leg[];
}

/** The lots of its own market that one spread's price is quoted on: 1 for a calendar spread, 3 for a 3:2:1 crack. */
export function quotedLots({ market, legs }: Spread): number {
  const side = (sign: number): number =>
    legs.reduce((lots, leg) => lots + (leg.market === market ? Math.max(sign * leg.ratio, 0) : 0), 0);
  return Math.max(side(1), side(-1));
}

/** What each leg's price adds to the spread's, in the units of its own market: 42 for heating oil against crude. */
export function legWeights(spread: Spread, pricing: Pricing): number[] {
  const unit = quotedLots(spread) * pricing.lotValue(spread.market);
  return spread.legs.map((leg) => (leg.ratio * pricing.lotValue(leg.market)) / unit);
}

export function spreadTerms(spread: Spread, pricing: Pricing): Term[] {
  const weights = legWeights(spread, pricing);
  return spread.legs.map((leg, i) => {
    const market = pricing.market(leg.market);
    return { price: market.contract(market.monthOf(leg.contract)), weight: weights[i]! };
  });
}

export function legExpiries({ legs }: Spread, pricing: Pricing): number[] {
  return legs.map((leg) => {
    const market = pricing.market(leg.market);
    return market.expiryOf(market.monthOf(leg.contract));
  });
}

/** Futures traded together. A leg that expires stays at its final settlement, and leaves the others open. */
export const spread: Instrument<'spread'> = (position, pricing) =>
  linearHolding(
    {
      expiry: Math.max(...legExpiries(position, pricing)),
      size: pricing.size(position) * quotedLots(position),
      tradePrice: position.tradePrice,
      terms: () => spreadTerms(position, pricing),
    },
    pricing,
  );
