import { quoteValue } from '../market.ts';
import type { Specification } from '../specifications.ts';

/** The same market quoted in its currency or in cents, with the decimals that its tick needs there. */
export function requoted(market: Specification, quotedIn: Specification['quotedIn']): Specification {
  if (quotedIn === market.quotedIn) return market;
  const shift = Math.round(Math.log10(quoteValue({ ...market, quotedIn }) / quoteValue(market)));
  return { ...market, quotedIn, priceDecimals: Math.min(Math.max(market.priceDecimals + shift, 2), 6) };
}
