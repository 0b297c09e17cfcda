import { Failure } from '../../../../shared/domain/errors.ts';
import { averagingOf } from '../../../../shared/domain/markets/options.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { sum } from '../../numerics/statistics.ts';
import { averageIn, monthsOf, settlementOf, type Average, type Fixings } from '../averages.ts';
import { discountIn, ratioIn } from '../discount.ts';
import { bachelier, black76, signOf, type Sign } from '../formulas/european.ts';
import { fixedOnTheWay, weightedSum, type Instrument, type Valuer } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import { optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';
import type { VarianceModel } from '../variance-model.ts';

/** The fixings that one contract gives after some day. */
interface Block {
  readonly weight: number;
  /** Of the contract's (log) price at each. */
  readonly variances: readonly number[];
}

/**
 * Some pairs of fixings, with their total weight. Contracts a month apart are taken to move as one, so two fixings share
 * all the variance of the earlier.
 */
interface Pairs {
  readonly earlier: number;
  readonly later: number;
  readonly weight: number;
  /** The weighted mean, over the pairs, of some moment of their covariance. */
  readonly moment: number;
}

/** For each block with itself and then with each later one. */
function pairsOf(blocks: readonly Block[], moment: (covariance: number) => number): Pairs[] {
  return blocks.flatMap(({ weight, variances }, earlier) => {
    const count = variances.length;
    const moments = variances.map(moment);
    const own = sum(moments.map((each, k) => each * (2 * (count - k) - 1))) / count ** 2;
    const pairs = blocks.map((block, later) =>
      later === earlier
        ? { earlier, later, weight: weight * weight, moment: own }
        : { earlier, later, weight: 2 * weight * block.weight, moment: sum(moments) / count },
    );
    return count > 0 ? pairs.slice(earlier) : [];
  });
}

/** Exact for normal prices. For lognormal ones, Black's formula on the first two moments (Turnbull and Wakeman). */
function expectedPayoff(
  sign: Sign,
  strike: number,
  toCome: readonly Fixings[],
  horizon: Horizon,
  varianceModel: VarianceModel,
  volatilitySlots: readonly number[],
): Valuer {
  const { day } = horizon;
  const terms = fixedOnTheWay(toCome, horizon);
  const blocks = toCome.map(({ price, weight, days }): Block => {
    const variances = days.filter((fixing) => fixing > day).map((fixing) => varianceModel.variance(day, fixing, price));
    return { weight: (weight * variances.length) / days.length, variances };
  });
  if (varianceModel.distribution === 'normal') {
    const pairs = pairsOf(blocks, (covariance) => covariance);
    return (state) => {
      let variance = 0;
      for (const { earlier, weight, moment } of pairs)
        variance += weight * moment * ratioIn(state, volatilitySlots[earlier]!) ** 2;
      return bachelier(sign, weightedSum(terms, state), strike, Math.sqrt(variance));
    };
  }
  // The one covariance that gives each set of pairs its moment. It alone is scaled when volatility moves.
  const pairs = pairsOf(blocks, Math.expm1).map((pair) => ({ ...pair, moment: Math.log1p(pair.moment) }));
  const slots = toCome.map(({ price }) => price.slot);
  return (state) => {
    let open = 0;
    let variance = 0;
    for (let i = 0; i < slots.length; i++) open += blocks[i]!.weight * state[slots[i]!]!;
    for (let i = 0; i < pairs.length; i++) {
      const { earlier, later, weight, moment } = pairs[i]!;
      const ratio = ratioIn(state, volatilitySlots[earlier]!);
      variance += weight * Math.expm1(moment * ratio * ratio) * state[slots[earlier]!]! * state[slots[later]!]!;
    }
    const deviation = open > 0 && variance > 0 ? Math.sqrt(Math.log1p(variance / open ** 2)) : 0;
    // Fixings between the as-of date and `day` are known by then, and so move to the strike's side.
    return black76(sign, open, strike - (weightedSum(terms, state) - open), deviation);
  };
}

function optionlet(position: PositionOf<'average-option'>, average: Average, pricing: Pricing): Optionlet {
  return {
    expiry: average.lastDay,
    final: average.fixed,
    open() {
      const toCome = average.toCome();
      const discounting = pricing.discounting(
        pricing.currencyOf(position.market),
        paymentOf(position.margining, average.lastDay),
      );
      return {
        readings: toCome.map(({ price }) => ({ price, expiry: price.delivery, strike: position.strike })),
        underlying: average.fixed() + weightedSum(toCome),
        on(horizon, varianceModel, slots) {
          const payoff = expectedPayoff(
            signOf(position.right),
            position.strike - average.fixed(),
            toCome,
            horizon,
            varianceModel,
            slots,
          );
          const discount = discounting(horizon.day);
          return (state) => discountIn(state, discount) * payoff(state);
        },
      };
    },
  };
}

/** An option on each month's average of the front contract, paid on that month's last business day. */
export const averageOption: Instrument<'average-option'> = (position, pricing) => {
  const market = pricing.market(position.market);
  if (market.spec.delivery) {
    throw new Failure(
      'invalid-input',
      `${position.market} has no daily prices to average.`,
      'Use an option on the month.',
    );
  }
  const averaging = settlementOf(market, position.settlement, averagingOf(market.spec));
  const optionlets = (then: Pricing): Optionlet[] =>
    monthsOf(position.months).map((month) =>
      optionlet(position, averageIn(then.market(position.market), month, averaging), then),
    );
  return optionHolding(position, pricing.size(position), optionlets, pricing);
};
