import type { Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { sum } from '../../numerics/statistics.ts';
import { bachelier, signOf } from '../formulas/european.ts';
import { deviationOfDifference, lognormalSpread } from '../formulas/spread.ts';
import { weightedSum, type Instrument, type Term, type Valuer } from '../holding.ts';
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

/** The expected payoff, before discounting. */
function payoffOf(
  position: SpreadOption,
  legs: readonly Term[],
  deviationOf: (leg: Term) => number,
  { distribution }: VarianceModel,
): Valuer {
  const { strike, volatility } = position;
  const sign = signOf(position.right);
  const [bought, sold] = [legs[0]!, legs[1]!];
  if (distribution === 'normal') {
    // A quoted or implied normal volatility is that of the spread; a calibration gives each leg's.
    const deviation =
      volatility.kind === 'calibration'
        ? deviationOfDifference(
            bought.weight * deviationOf(bought),
            -sold.weight * deviationOf(sold),
            correlationOf(position),
          )
        : deviationOf(bought);
    return (prices) => bachelier(sign, weightedSum(legs, prices), strike, deviation);
  }
  const soldShare = volatility.kind === 'lognormal' ? (volatility.second ?? volatility.value) / volatility.value : 1;
  const [own, other, correlation] = [deviationOf(bought), soldShare * deviationOf(sold), correlationOf(position)];
  return (prices) => {
    const received = bought.weight * prices[bought.price.slot]!;
    return lognormalSpread(sign, received, -sold.weight * prices[sold.price.slot]!, strike, own, other, correlation);
  };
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
      return {
        prices: legs.map((leg) => leg.price),
        underlying: weightedSum(legs),
        level: legs[0]!.weight * legs[0]!.price.value,
        on(horizon, varianceModel) {
          const { day } = horizon;
          const atExpiry = legs.map(({ price, weight }) => ({ price: horizon.priceOn(price, expiry), weight }));
          const deviationOf = ({ price }: Term): number => Math.sqrt(varianceModel.variance(day, expiry, price));
          const payoff = payoffOf(position, atExpiry, deviationOf, varianceModel);
          const discount = pricing.discount(day, paymentOf(position.margining, expiry));
          return (prices) => discount * payoff(prices);
        },
      };
    },
  };
}

/** A European option on one futures contract less another. */
export const spreadOption: Instrument<'spread-option'> = (position, pricing) =>
  optionHolding(position, legWeights(position, pricing).size, (then) => [optionlet(position, then)], pricing);
