import { z } from 'zod';
import { decimal, type NumberFormat } from './format.ts';

export const marketId = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[A-Z0-9][A-Z0-9_-]{0,15}$/, 'must be up to 16 letters and digits, such as CL');

/** What a market trades and how it is quoted. */
export const marketSpec = z.object({
  id: marketId,
  name: z.string().trim().min(1).max(80),
  /** `bbl`, `MMBtu`. */
  unit: z.string().trim().min(1).max(20),
  /** Units in one lot. */
  lotSize: z.number().positive(),
  currency: z.string().regex(/^[A-Z]{3}$/, 'must be a currency code such as USD'),
  /** Whether this workspace's prices, strikes and premiums are in the currency (`major`) or its hundredths. */
  quotedIn: z.enum(['major', 'cents']),
  priceDecimals: z.number().int().min(0).max(6),
  /** Made-up prices, which every screen and report marks as such. */
  simulated: z.boolean(),
});
export type MarketSpec = z.infer<typeof marketSpec>;

/** Money per unit of the commodity for a move of 1 in the quoted price. */
export function quoteValue(market: MarketSpec): number {
  return market.quotedIn === 'cents' ? 0.01 : 1;
}

/** `USD/bbl`, `cents/bu`, `pence/therm`. */
export function priceUnit(market: MarketSpec): string {
  const hundredths = market.currency === 'GBP' ? 'pence' : 'cents';
  return `${market.quotedIn === 'cents' ? hundredths : market.currency}/${market.unit}`;
}

export function priceFormat(market: MarketSpec): NumberFormat {
  return decimal(market.priceDecimals);
}

/** In a request: the reporting currency, in place of the portfolio's. */
export const inCurrency = { currency: marketSpec.shape.currency.optional() };
