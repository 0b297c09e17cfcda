import { addWeekdays, toDay, type Day } from '../../../../shared/domain/dates.ts';
import { monthContaining, type Month } from '../../../../shared/domain/months.ts';
import type { Delivery } from '../../../../shared/domain/positions.ts';
import { volumeBetween } from '../../market/delivery-volume.ts';
import type { Instrument, Term } from '../holding.ts';
import { linearHolding, stripHolding } from '../linear-holding.ts';
import type { MarketPrices } from '../market-prices.ts';
import { futurePrice, settledPrice, type MonthPrice } from '../month-prices.ts';

function deliveryDay(delivery: Extract<Delivery, { kind: 'date' | 'tenor' }>, asOf: Day): Day {
  if (delivery.kind === 'date') return toDay(delivery.date);
  return delivery.count === 'weekdays' ? addWeekdays(asOf, delivery.days) : asOf + delivery.days;
}

/** Gas and power for one day have the price of that day's month, while it is quoted. */
function termsOn(market: MarketPrices, day: Day, keepsTenor: boolean): Term[] {
  const month = market.spec.delivery && day >= market.asOf ? monthContaining(day) : undefined;
  const isQuoted = month !== undefined && market.curve.months.includes(month) && market.expiryOf(month) > market.asOf;
  return [
    isQuoted
      ? { price: market.contract(month), weight: 1, days: [day] }
      : { price: market.delivery(day, keepsTenor), weight: 1 },
  ];
}

/**
 * Paid on delivery, and discounted from then. A forward on a contract month delivers on its last trading day, or for
 * gas and power, through the month.
 */
export const forward: Instrument<'forward'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const { delivery, tradePrice } = position;
  const flow = market.spec.delivery;
  if (delivery.kind !== 'date' && delivery.kind !== 'tenor') {
    const priceOf = (month: Month): MonthPrice =>
      flow ? settledPrice(market, month, 'contract') : futurePrice(market, month);
    return stripHolding(position, market.monthsOf(delivery), priceOf, pricing);
  }
  const day = deliveryDay(delivery, pricing.asOf);
  const volume = flow && position.quantityIn === 'lots' ? volumeBetween(flow, day, day) : 1;
  const size = pricing.lots(position) * pricing.lotValue(position.market) * volume;
  return linearHolding(
    { expiry: day, payment: day, size, tradePrice, terms: () => termsOn(market, day, delivery.kind === 'tenor') },
    pricing,
  );
};
