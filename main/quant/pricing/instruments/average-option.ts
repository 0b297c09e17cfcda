import { Failure } from '../../../../shared/domain/errors.ts';
import { averagingOf } from '../../../../shared/domain/markets/options.ts';
import type { PositionOf } from '../../../../shared/domain/positions.ts';
import { expm1, log1p } from '../../numerics/series.ts';
import { sum } from '../../numerics/statistics.ts';
import { averageIn, monthsOf, settlementOf, type Average } from '../averages.ts';
import type { Batch } from '../batch.ts';
import { withLogs, type BlackOption, type Underlying } from '../black-batch.ts';
import { discountIn, ratioIn, type Discount } from '../discount.ts';
import { bachelier, black76, signOf, type Sign } from '../formulas/european.ts';
import { fixedOnTheWay, weightedSum, type Instrument, type Term, type Valuer } from '../holding.ts';
import type { Horizon } from '../horizon.ts';
import { optionHolding, paymentOf, type Optionlet } from '../option-holding.ts';
import type { Pricing } from '../pricing.ts';
import type { VarianceModel } from '../variance-model.ts';

/** The fixings that one contract gives after some day. */
interface Block extends Term {
  readonly volatilitySlot: number;
  /** Of the contract's (log) price at each. */
  readonly variances: readonly number[];
}

/**
 * Some pairs of fixings, with their total weight. Contracts a month apart are taken to move as one, so two fixings share
 * all the variance of the earlier.
 */
interface Pairs {
  readonly earlier: Block;
  readonly later: Block;
  readonly weight: number;
  /** The weighted mean, over the pairs, of some moment of their covariance. */
  readonly moment: number;
}

/** For each block with itself and then with each later one. */
function pairsOf(blocks: readonly Block[], moment: (covariance: number) => number): Pairs[] {
  return blocks.flatMap((earlier, index) => {
    const { weight, variances } = earlier;
    const count = variances.length;
    if (count === 0) return [];
    const moments = variances.map(moment);
    const own = sum(moments.map((each, k) => each * (2 * (count - k) - 1))) / count ** 2;
    return blocks
      .slice(index)
      .map((later) =>
        later === earlier
          ? { earlier, later, weight: weight * weight, moment: own }
          : { earlier, later, weight: 2 * weight * later.weight, moment: sum(moments) / count },
      );
  });
}

/** The fixings still to come at the as-of date, as they stand at a horizon. */
interface Outlook {
  readonly sign: Sign;
  /** Less the fixings that are past. */
  readonly strike: number;
  readonly terms: readonly Term[];
  readonly blocks: readonly Block[];
}

/** Exact. */
function normalPayoff({ sign, strike, terms, blocks }: Outlook): Valuer {
  const pairs = pairsOf(blocks, (covariance) => covariance);
  return (state) => {
    let variance = 0;
    for (const { earlier, weight, moment } of pairs)
      variance += weight * moment * ratioIn(state, earlier.volatilitySlot) ** 2;
    return bachelier(sign, weightedSum(terms, state), strike, Math.sqrt(variance));
  };
}

/** Each has the one covariance that gives its moment. That alone is scaled when volatility moves. */
const lognormalPairs = (blocks: readonly Block[]): Pairs[] =>
  pairsOf(blocks, expm1).map((pair) => ({ ...pair, moment: log1p(pair.moment) }));

const logDeviation = (mean: number, variance: number): number =>
  mean > 0 && variance > 0 ? Math.sqrt(log1p(variance / (mean * mean))) : 0;

/** Black's formula on the first two moments (Turnbull and Wakeman). */
function lognormalPayoff({ sign, strike, terms, blocks }: Outlook): Valuer {
  const pairs = lognormalPairs(blocks);
  return (state) => {
    const open = weightedSum(blocks, state);
    let variance = 0;
    for (const { earlier, later, weight, moment } of pairs) {
      const ratio = ratioIn(state, earlier.volatilitySlot);
      variance += weight * expm1(moment * ratio * ratio) * state[earlier.price.slot]! * state[later.price.slot]!;
    }
    // Fixings between the as-of date and the horizon are known by then, and so move to the strike's side.
    return black76(sign, open, strike - (weightedSum(terms, state) - open), logDeviation(open, variance));
  };
}

/** Adds what some pairs of fixings give to the variance of the average, in each state of a batch. */
function addCovariances(variances: Float64Array, { earlier, later, weight, moment }: Pairs, batch: Batch): void {
  const ratios = batch.at(earlier.volatilitySlot);
  const first = batch.at(earlier.price.slot);
  const second = batch.at(later.price.slot);
  for (let i = 0, ratio = NaN, share = 0; i < variances.length; i++) {
    // In many revaluations only prices move.
    if (ratios[i] !== ratio) {
      ratio = ratios[i]!;
      share = weight * expm1(moment * ratio * ratio);
    }
    variances[i]! += share * first[i]! * second[i]!;
  }
}

function toLogDeviations(variances: Float64Array, means: Float64Array): void {
  for (let i = 0; i < means.length; i++) variances[i] = logDeviation(means[i]!, variances[i]!);
}

/** The same as Black's terms. Where a fixing on the way moves the strike, the whole strike is the underlying's unit. */
function lognormalOption({ sign, strike, terms, blocks }: Outlook, discount: Discount): BlackOption {
  const pairs = lognormalPairs(blocks);
  const isStill = strike > 0 && terms.every(({ days }, i) => days?.length === blocks[i]!.variances.length);
  const named = (list: readonly Term[]): string => list.map(({ price, weight }) => `${price.slot} ${weight}`).join();
  const moments = pairs.map(({ earlier, moment }) => `${earlier.volatilitySlot} ${moment}`).join();
  const inBatch: Underlying['inBatch'] = (batch, room) => {
    const { forwards, units, deviations } = room;
    batch.weightedSum(blocks, forwards);
    deviations.fill(0);
    for (let i = 0; i < pairs.length; i++) addCovariances(deviations, pairs[i]!, batch);
    toLogDeviations(deviations, forwards);
    if (isStill) units.fill(1);
    else {
      batch.weightedSum(terms, units);
      for (let i = 0; i < units.length; i++) units[i] = strike - (units[i]! - forwards[i]!);
    }
    return withLogs(room);
  };
  const key = `average ${named(blocks)} ${moments} ${isStill ? '' : `${strike} ${named(terms)}`}`;
  return { underlying: { key, inBatch }, sign, strike: isStill ? strike : 1, discount };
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
      const outlookOn = (horizon: Horizon, varianceModel: VarianceModel, slots: readonly number[]): Outlook => ({
        sign: signOf(position.right),
        strike: position.strike - average.fixed(),
        terms: fixedOnTheWay(toCome, horizon),
        blocks: toCome.map(({ price, weight, days }, i) => {
          const later = days.filter((fixing) => fixing > horizon.day);
          const variances = later.map((fixing) => varianceModel.variance(horizon.day, fixing, price));
          return { price, weight: (weight * later.length) / days.length, volatilitySlot: slots[i]!, variances };
        }),
      });
      return {
        readings: toCome.map(({ price }) => ({ price, expiry: price.delivery, strike: position.strike })),
        underlying: average.fixed() + weightedSum(toCome),
        rateSlots: [discounting(pricing.asOf).slot],
        on(horizon, varianceModel, slots) {
          const outlook = outlookOn(horizon, varianceModel, slots);
          const payoff = varianceModel.distribution === 'normal' ? normalPayoff(outlook) : lognormalPayoff(outlook);
          const discount = discounting(horizon.day);
          return (state) => discountIn(state, discount) * payoff(state);
        },
        blackOn: (horizon, varianceModel, slots) =>
          varianceModel.distribution === 'normal'
            ? undefined
            : lognormalOption(outlookOn(horizon, varianceModel, slots), discounting(horizon.day)),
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
