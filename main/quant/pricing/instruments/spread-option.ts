import type { Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { sum } from '../../numerics/statistics.ts';
import { withLogs, type BlackOption, type Underlying } from '../black-batch.ts';
import { discountIn, ratioIn, type Discount } from '../discount.ts';
import { bachelier, signOf } from '../formulas/european.ts';
import { deviationOfDifference, lognormalSpread } from '../formulas/spread.ts';
import { weightedSum, type Instrument, type Term, type Valuer } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import { optionExpiry, optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';
import type { VarianceModel } from '../variance-model.ts';
import { legWeights } from './spread.ts';

type SpreadOption = PositionOf<'spread-option'>;

function correlationOf({ correlation }: SpreadOption): number {
  if (correlation !== undefined) return correlation;
  throw new Failure(
    'invalid-input',
    'It needs the correlation of its legs.',
    'Give one, or set the model to normal and give the volatility of the spread itself.',
  );
}

/** A leg at the horizon. */
interface Leg extends Term {
  readonly deviation: number;
  readonly volatilitySlot: number;
  /** Of its own currency, and of the spread's. They differ where its weight moves with an exchange rate. */
  readonly exchangeSlots: readonly [number, number];
}

const weightIn = (state: Float64Array, { weight, exchangeSlots }: Leg): number =>
  (weight * ratioIn(state, exchangeSlots[0])) / ratioIn(state, exchangeSlots[1]);
const amountIn = (state: Float64Array, leg: Leg): number => weightIn(state, leg) * state[leg.price.slot]!;
const deviationIn = (state: Float64Array, leg: Leg): number => leg.deviation * ratioIn(state, leg.volatilitySlot);

const soldShareOf = ({ volatility }: SpreadOption): number =>
  volatility.kind === 'lognormal' ? (volatility.second ?? volatility.value) / volatility.value : 1;

/** The expected payoff, before discounting. */
function payoffOf(position: SpreadOption, bought: Leg, sold: Leg, { distribution }: VarianceModel): Valuer {
  const { strike, volatility } = position;
  const sign = signOf(position.right);
  if (distribution === 'normal' && volatility.kind !== 'calibration') {
    // A quoted or implied normal volatility is the spread's own. It moves as the first leg's does, or else the second's.
    return (state) => {
      const first = ratioIn(state, bought.volatilitySlot);
      const deviation = bought.deviation * (first === 1 ? ratioIn(state, sold.volatilitySlot) : first);
      return bachelier(sign, amountIn(state, bought) + amountIn(state, sold), strike, deviation);
    };
  }
  const correlation = correlationOf(position);
  if (distribution === 'normal') {
    return (state) => {
      const own = weightIn(state, bought) * deviationIn(state, bought);
      const deviation = deviationOfDifference(own, -weightIn(state, sold) * deviationIn(state, sold), correlation);
      return bachelier(sign, amountIn(state, bought) + amountIn(state, sold), strike, deviation);
    };
  }
  const soldShare = soldShareOf(position);
  return (state) => {
    const other = soldShare * deviationIn(state, sold);
    return lognormalSpread(
      sign,
      amountIn(state, bought),
      -amountIn(state, sold),
      strike,
      deviationIn(state, bought),
      other,
      correlation,
    );
  };
}

/** Margrabe's formula, for lognormal legs in one currency and a strike of zero: the sold leg is the strike. */
function exchangeOption(position: SpreadOption, bought: Leg, sold: Leg, discount: Discount): BlackOption {
  const [correlation, soldDeviation] = [correlationOf(position), soldShareOf(position) * sold.deviation];
  const inBatch: Underlying['inBatch'] = (batch, { forwards, units, logs, deviations }) => {
    const [own, other] = [batch.at(bought.volatilitySlot), batch.at(sold.volatilitySlot)];
    const [prices, soldPrices] = [batch.at(bought.price.slot), batch.at(sold.price.slot)];
    for (let i = 0; i < forwards.length; i++) {
      forwards[i] = bought.weight * prices[i]!;
      units[i] = -sold.weight * soldPrices[i]!;
      deviations[i] = deviationOfDifference(bought.deviation * own[i]!, soldDeviation * other[i]!, correlation);
    }
    return withLogs({ forwards, units, logs, deviations });
  };
  const legs = [bought, sold].map((leg) => `${leg.price.slot} ${leg.volatilitySlot} ${leg.weight}`);
  const key = `exchange ${legs.join()} ${bought.deviation} ${soldDeviation} ${correlation}`;
  return { underlying: { key, inBatch }, sign: signOf(position.right), strike: 1, discount };
}

/** NYMEX's crude calendar spread options end on the business day before their first leg does. */
function dayBefore(day: Day, position: SpreadOption, pricing: Pricing): Day {
  return pricing.market(position.market).calendar.isBusinessDay(day - 1)
    ? day - 1
    : dayBefore(day - 1, position, pricing);
}

function optionlet(position: SpreadOption, pricing: Pricing): Optionlet {
  const lastDay = Math.min(
    ...position.legs.map(({ market, contract }) => pricing.market(market).lastDayAhead(toMonth(contract.month))),
  );
  const { weights } = legWeights(position, pricing);
  const expiry = optionExpiry(position.expiry, lastDay, () => dayBefore(lastDay, position, pricing));
  return {
    expiry,
    final() {
      const settles = position.legs.map((leg) =>
        pricing.market(leg.market).settlement(toMonth(leg.contract.month), expiry),
      );
      return sum(settles.map((settle, i) => weights[i]! * settle));
    },
    open() {
      const legs = position.legs.map(({ market, contract }, i) => ({
        price: pricing.market(market).contract(toMonth(contract.month)),
        weight: weights[i]!,
      }));
      const currency = pricing.currencyOf(position.market);
      const discounting = pricing.discounting(currency, paymentOf(position.margining, expiry));
      const exchanges = legs.map(({ price }) => pricing.exchangeSlot(pricing.currencyOf(price.market)));
      const legsOn = (horizon: Horizon, varianceModel: VarianceModel, slots: readonly number[]): [Leg, Leg] =>
        legs.map(({ price, weight }, i): Leg => ({
          price: horizon.priceOn(price, expiry),
          weight,
          deviation: Math.sqrt(varianceModel.variance(horizon.day, expiry, price)),
          volatilitySlot: slots[i]!,
          exchangeSlots: [exchanges[i]!, pricing.exchangeSlot(currency)],
        })) as [Leg, Leg];
      const isExchange = position.strike === 0 && exchanges.every((slot) => slot === pricing.exchangeSlot(currency));
      return {
        readings: legs.map(({ price }) => ({ price, expiry: price.delivery })),
        underlying: weightedSum(legs),
        rateSlots: [discounting(pricing.asOf).slot, ...exchanges],
        level: legs[0]!.weight * legs[0]!.price.value,
        on(horizon, varianceModel, slots) {
          const payoff = payoffOf(position, ...legsOn(horizon, varianceModel, slots), varianceModel);
          const discount = discounting(horizon.day);
          return (state) => discountIn(state, discount) * payoff(state);
        },
        blackOn: (horizon, varianceModel, slots) =>
          isExchange && varianceModel.distribution === 'lognormal'
            ? exchangeOption(position, ...legsOn(horizon, varianceModel, slots), discounting(horizon.day))
            : undefined,
      };
    },
  };
}

/** A European option on one futures contract less another. */
export const spreadOption: Instrument<'spread-option'> = (position, pricing) =>
  optionHolding(position, legWeights(position, pricing).size, (then) => [optionlet(position, then)], pricing);
