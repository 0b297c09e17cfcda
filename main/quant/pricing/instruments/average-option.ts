import { Failure } from '../../../../shared/domain/errors.ts';
import { averagingOf } from '../../../../shared/domain/markets/options.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { sum } from '../../numerics/statistics.ts';
import { averageIn, monthsOf, settlementOf, type Average, type Fixings } from '../averages.ts';
import { bachelier, black76, signOf, type Sign } from '../formulas/european.ts';
import { fixedOnTheWay, weightedSum, type Instrument, type Valuer } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import { optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';
import type { VarianceModel } from '../variance-model.ts';

/** The fixings that one contract gives after some day. */
interface Block {
  readonly weight: number;
  /** The weight of each. */
  readonly share: number;
  /** Of the contract's (log) price at each. */
  readonly variances: readonly number[];
}

/**
 * For each block with itself and then with each later one, the sum over their pairs of fixings of `moment` of the
 * covariance. Contracts a month apart are taken to move as one, so two fixings share all the variance of the earlier.
 */
function pairMoments(blocks: readonly Block[], moment: (covariance: number) => number): number[] {
  const totals: number[] = [];
  blocks.forEach(({ share, variances }, i) => {
    let own = 0;
    let withLater = 0;
    variances.forEach((variance, k) => {
      const each = share * moment(variance);
      own += each * share * (2 * (variances.length - k) - 1);
      withLater += 2 * each;
    });
    totals.push(own, ...blocks.slice(i + 1).map(({ weight }) => withLater * weight));
  });
  return totals;
}

/** Exact for normal prices. For lognormal ones, Black's formula on the first two moments (Turnbull and Wakeman). */
function expectedPayoff(
  sign: Sign,
  strike: number,
  toCome: readonly Fixings[],
  horizon: Horizon,
  varianceModel: VarianceModel,
): Valuer {
  const { day } = horizon;
  const terms = fixedOnTheWay(toCome, horizon);
  const blocks = toCome.map(({ price, weight, days }): Block => {
    const variances = days.filter((fixing) => fixing > day).map((fixing) => varianceModel.variance(day, fixing, price));
    const share = weight / days.length;
    return { share, weight: share * variances.length, variances };
  });
  if (varianceModel.distribution === 'normal') {
    const deviation = Math.sqrt(sum(pairMoments(blocks, (covariance) => covariance)));
    return (prices) => bachelier(sign, weightedSum(terms, prices), strike, deviation);
  }
  const pairs = pairMoments(blocks, Math.expm1);
  // Laid out flat, since a risk run calls this for every scenario.
  const slots = toCome.map(({ price }) => price.slot);
  const openWeights = blocks.map(({ weight }) => weight);
  return (prices) => {
    let open = 0;
    let variance = 0;
    for (let i = 0, pair = 0; i < slots.length; i++) {
      const price = prices[slots[i]!]!;
      open += openWeights[i]! * price;
      for (let j = i; j < slots.length; j++) variance += pairs[pair++]! * price * prices[slots[j]!]!;
    }
    const deviation = open > 0 && variance > 0 ? Math.sqrt(Math.log1p(variance / open ** 2)) : 0;
    // Fixings between the as-of date and `day` are known by then, and so move to the strike's side.
    return black76(sign, open, strike - (weightedSum(terms, prices) - open), deviation);
  };
}

function optionlet(position: PositionOf<'average-option'>, average: Average, pricing: Pricing): Optionlet {
  return {
    expiry: average.lastDay,
    final: average.fixed,
    open() {
      const toCome = average.toCome();
      return {
        prices: toCome.map((fixings) => fixings.price),
        underlying: average.fixed() + weightedSum(toCome),
        on(horizon, varianceModel) {
          const payoff = expectedPayoff(
            signOf(position.right),
            position.strike - average.fixed(),
            toCome,
            horizon,
            varianceModel,
          );
          const discount = pricing.discount(horizon.day, paymentOf(position.margining, average.lastDay));
          return (prices) => discount * payoff(prices);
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
