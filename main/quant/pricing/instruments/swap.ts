import { monthsOf, settlementOf } from '../averages.ts';
import type { Instrument } from '../holding.ts';
import { stripHolding } from '../linear-holding.ts';
import { settledPrice } from '../month-prices.ts';

/** The buyer pays the trade price and receives what each month settles on, on the day that is known. */
export const swap: Instrument<'swap'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const settlement = settlementOf(market, position.settlement, market.spec.swapSettlement);
  return stripHolding(position, monthsOf(position.months), (month) => settledPrice(market, month, settlement), pricing);
};
