import { toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { oldImplied } from '../market/curve-model.ts';
import { historyOf } from '../market/market-data.ts';
import type { Distribution } from './formulas/european.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

/** How uncertain prices are, wherever an option's volatility comes from. */
export interface VarianceModel {
  readonly distribution: Distribution;
  /** What builds up in a (log) price from one day to another. Zero when `to` is not the later. */
  variance(from: Day, to: Day, price: Price): number;
  /** What multiplies the price in a European formula. It differs from 1 only when interest rates are stochastic. */
  adjustment(from: Day, to: Day, price: Price): number;
}

export function flatVariance(distribution: Distribution, volatility: number): VarianceModel {
  return {
    distribution,
    variance: (from, to) => volatility ** 2 * Math.max(yearsBetween(from, to), 0),
    adjustment: () => 1,
  };
}

/** With a volatility for each price. */
export function surfaceVariance(volatilityOf: (price: Price) => number): VarianceModel {
  return {
    distribution: 'lognormal',
    variance: (from, to, price) => volatilityOf(price) ** 2 * Math.max(yearsBetween(from, to), 0),
    adjustment: () => 1,
  };
}

/** For an option on the given markets. */
export function calibratedVariance(id: number, markets: readonly string[], pricing: Pricing): VarianceModel {
  const model = required(pricing.data.calibrations.get(id), `Calibration ${id}`);
  const { name, market, link, fittedTo, futuresVariance, rateAdjustment } = model;
  const remedy = 'Choose another calibration, or give a volatility.';
  const other = markets.find((needed) => needed !== market);
  if (other !== undefined) throw new Failure('invalid-input', `${name} was fitted to ${market}, not ${other}.`, remedy);
  if (fittedTo > pricing.asOf) pricing.notify(notice('later-volatilities', { model: name, fittedTo: toIso(fittedTo) }));
  for (const old of oldImplied(model, pricing.asOf)) pricing.notify(old);
  const { asOf, data } = pricing;
  const varianceBy = (day: Day, { delivery }: Price): number =>
    day > asOf
      ? futuresVariance(yearsBetween(asOf, day), yearsBetween(asOf, delivery), historyOf(data, market), asOf)
      : 0;
  return {
    distribution: link === 'log' ? 'lognormal' : 'normal',
    variance: (from, to, price) => (to > from ? varianceBy(to, price) - varianceBy(from, price) : 0),
    adjustment: (from, to, price) =>
      to > from ? rateAdjustment(yearsBetween(from, to), yearsBetween(from, price.delivery)) : 1,
  };
}
