import type { Instrument } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';

/** Worth the margin that it has gathered since the trade, which is not discounted. */
export const future: Instrument<'future'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const month = market.monthOf(position.contract);
  return linearHolding(
    {
      expiry: market.expiryOf(month),
      size: pricing.size(position),
      tradePrice: position.tradePrice,
      terms: () => [{ price: market.contract(month), weight: 1 }],
    },
    pricing,
  );
};
