import { addWeekdays, toDay, type Day } from '../../../../shared/dates.ts';
import type { Delivery } from '../../../../shared/positions.ts';
import type { Instrument } from '../holding.ts';
import { linearHolding } from '../linear-holding.ts';

function deliveryDay(delivery: Exclude<Delivery, { kind: 'month' }>, asOf: Day): Day {
  if (delivery.kind === 'date') return toDay(delivery.date);
  return delivery.count === 'weekdays' ? addWeekdays(asOf, delivery.days) : asOf + delivery.days;
}

/** Paid on delivery, and discounted from then. A forward on a contract month delivers on its last trading day. */
export const forward: Instrument<'forward'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const { delivery } = position;
  const day =
    delivery.kind === 'month' ? market.expiryOf(market.monthOf(delivery)) : deliveryDay(delivery, pricing.asOf);
  return linearHolding(
    {
      expiry: day,
      payment: day,
      size: pricing.size(position),
      tradePrice: position.tradePrice,
      terms: () => [
        {
          price: delivery.kind === 'month' ? market.contract(market.monthOf(delivery)) : market.delivery(day),
          weight: 1,
        },
      ],
    },
    pricing,
  );
};
