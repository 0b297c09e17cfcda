import { addWeekdays, toDay, type Day } from '../../../../shared/domain/dates.ts';
import type { Delivery } from '../../../../shared/domain/positions.ts';
import type { Holding, Instrument } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';
import type { Price } from '../market-prices.ts';

function deliveryDay(delivery: Exclude<Delivery, { kind: 'month' }>, asOf: Day): Day {
  if (delivery.kind === 'date') return toDay(delivery.date);
  return delivery.count === 'weekdays' ? addWeekdays(asOf, delivery.days) : asOf + delivery.days;
}

/** Paid on delivery, and discounted from then. A forward on a contract month delivers on its last trading day. */
export const forward: Instrument<'forward'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const { delivery } = position;
  const on = (day: Day, priceOf: () => Price): Holding =>
    linearHolding(
      {
        expiry: day,
        payment: day,
        size: pricing.size(position),
        tradePrice: position.tradePrice,
        terms: () => [{ price: priceOf(), weight: 1 }],
      },
      pricing,
    );
  if (delivery.kind === 'month') {
    const month = market.monthOf(delivery);
    return on(market.expiryOf(month), () => market.contract(month));
  }
  const day = deliveryDay(delivery, pricing.asOf);
  return on(day, () => market.delivery(day));
};
