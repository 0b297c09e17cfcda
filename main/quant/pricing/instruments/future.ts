import type { Instrument } from '../holding.ts';
import { stripHolding } from '../linear-holding.ts';
import { futurePrice } from '../month-prices.ts';

/** Worth the margin that it has gathered since the trade, which is not discounted. A strip is held month by month. */
export const future: Instrument<'future'> = (position, pricing) => {
  const market = pricing.market(position.market);
  return stripHolding(position, market.monthsOf(position.contract), (month) => futurePrice(market, month), pricing);
};
