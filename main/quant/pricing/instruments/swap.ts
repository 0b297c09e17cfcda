import { averagesOf } from '../averages.ts';
import { combined, type Instrument } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';

/** The buyer pays the trade price and receives each month's average, on that month's last business day. */
export const swap: Instrument<'swap'> = (position, pricing) => {
  const size = pricing.size(position);
  const { tradePrice } = position;
  const months = averagesOf(pricing.market(position.market), position.months).map(({ lastDay, fixed, toCome }) =>
    linearHolding({ expiry: lastDay, payment: lastDay, size, tradePrice, fixed, terms: toCome }, pricing),
  );
  return combined(months);
};
