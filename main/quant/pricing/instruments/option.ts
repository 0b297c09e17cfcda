import type { Day } from '../../../../shared/domain/dates.ts';
import { exercisedFuture, underlyingMonth } from '../../../../shared/domain/markets/options.ts';
import { toIsoMonth, toMonth } from '../../../../shared/domain/months.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import type { Underlying } from '../black-batch.ts';
import { discountIn, ratioIn, type Discount } from '../discount.ts';
import { american } from '../formulas/american.ts';
import { EUROPEAN, signOf } from '../formulas/european.ts';
import type { Instrument } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import { optionExpiry, optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';
import type { VarianceModel } from '../variance-model.ts';

/** An option at a horizon, with the slots of what can move. */
interface Terms {
  readonly priceSlot: number;
  readonly volatilitySlot: number;
  readonly deviation: number;
  readonly discount: Discount;
}

const futureOf = ({ priceSlot, volatilitySlot, deviation }: Terms): Underlying => ({
  key: `future ${priceSlot} ${volatilitySlot} ${deviation}`,
  inBatch(batch, { deviations }) {
    const ratios = batch.at(volatilitySlot);
    for (let i = 0; i < deviations.length; i++) deviations[i] = deviation * ratios[i]!;
    return { forwards: batch.at(priceSlot), units: batch.at(-1), logs: batch.logsAt(priceSlot), deviations };
  },
});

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
      const payment = paymentOf(position.margining ?? market.spec.optionMargining, expiry);
      const discounting = pricing.discounting(market.spec.currency, payment);
      const isEuropean = position.exercise === 'european';
      const termsOn = (horizon: Horizon, varianceModel: VarianceModel, slots: readonly number[]): Terms => ({
        priceSlot: horizon.priceOn(price, expiry).slot,
        volatilitySlot: slots[0]!,
        deviation: Math.sqrt(varianceModel.variance(horizon.day, expiry, price)),
        discount: discounting(horizon.day),
      });
      return {
        readings: [{ price, expiry, strike }],
        underlying: price.value,
        rateSlots: [discounting(pricing.asOf).slot],
        on(horizon, varianceModel, slots) {
          const { priceSlot, volatilitySlot, deviation, discount } = termsOn(horizon, varianceModel, slots);
          const { distribution } = varianceModel;
          const formula = EUROPEAN[distribution];
          const adjustment = varianceModel.adjustment(horizon.day, expiry, price);
          return (state) => {
            const moved = deviation * ratioIn(state, volatilitySlot);
            return isEuropean
              ? discountIn(state, discount) * formula(sign, adjustment * state[priceSlot]!, strike, moved)
              : american(distribution, sign, state[priceSlot]!, strike, moved, discountIn(state, discount));
          };
        },
        blackOn(horizon, varianceModel, slots) {
          const terms = termsOn(horizon, varianceModel, slots);
          const isPlain =
            varianceModel.distribution === 'lognormal' && varianceModel.adjustment(horizon.day, expiry, price) === 1;
          return isPlain && strike > 0
            ? { underlying: futureOf(terms), sign, strike, discount: terms.discount, isAmerican: !isEuropean }
            : undefined;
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

/** An option whose strike is a share of its future's price, struck afresh on each as-of date. */
export const rollingOption: Instrument<'rolling-option'> = ({ contract, moneyness, ...terms }, pricing) => {
  const market = pricing.market(terms.market);
  const month = toIsoMonth(market.monthOf(contract));
  const strike = moneyness * market.contract(underlyingMonth(market.spec, { month })).value;
  return option({ ...terms, type: 'option', month, strike }, pricing);
};
