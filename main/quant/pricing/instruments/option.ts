import type { Day } from '../../../../shared/domain/dates.ts';
import { exercisedFuture, underlyingMonth } from '../../../../shared/domain/markets/options.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { american } from '../formulas/american.ts';
import { EUROPEAN, signOf } from '../formulas/european.ts';
import type { Instrument } from '../holding.ts';
import { optionExpiry, optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';

function optionlet(position: PositionOf<'option'>, pricing: Pricing): Optionlet {
  const market = pricing.market(position.market);
  const month = underlyingMonth(market.spec, position);
  const lastDay = market.lastDayAhead(month);
  const { strike } = position;
  const sign = signOf(position.right);

  function listedExpiry(): Day {
    const listed = market.calendar.hasExpiryRule ? market.calendar.optionExpiryOf(toMonth(position.month)) : undefined;
    if (listed === undefined) pricing.notify(notice('no-option-rule', { market: position.market }));
    return listed ?? lastDay;
  }
  const expiry = optionExpiry(position.expiry, lastDay, listedExpiry);

  return {
    expiry,
    final: () => market.settlement(month, expiry),
    open() {
      const price = market.contract(month);
      return {
        prices: [price],
        underlying: price.value,
        on(horizon, varianceModel) {
          const { day } = horizon;
          const { slot } = horizon.priceOn(price, expiry);
          const { distribution } = varianceModel;
          const deviation = Math.sqrt(varianceModel.variance(day, expiry, price));
          const discount = pricing.discount(day, paymentOf(position.margining ?? market.spec.optionMargining, expiry));
          if (position.exercise === 'american') {
            return (prices) => american(distribution, sign, prices[slot]!, strike, deviation, discount);
          }
          const formula = EUROPEAN[distribution];
          const adjustment = varianceModel.adjustment(day, expiry, price);
          return (prices) => discount * formula(sign, adjustment * prices[slot]!, strike, deviation);
        },
      };
    },
  };
}

/** A European or American option on one futures contract. In the money on its last day, it is that future at the strike. */
export const option: Instrument<'option'> = (position, pricing) => {
  const market = pricing.market(position.market);
  const size = pricing.size(position, underlyingMonth(market.spec, position));
  const holding = optionHolding(position, size, (then) => [optionlet(position, then)], pricing);
  const future = holding.expiry === pricing.asOf ? exercisedFuture(market.spec, position) : undefined;
  const sign = signOf(position.right);
  if (future === undefined || sign * (holding.underlying! - position.strike) <= 0) return holding;
  const weight = sign * size;
  return {
    ...holding,
    flows: [{ cash: -weight * position.strike, terms: [{ price: market.contract(future), weight }] }],
  };
};
