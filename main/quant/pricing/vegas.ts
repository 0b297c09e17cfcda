import { sum } from '../numerics/statistics.ts';
import { holdingOf } from './instruments/index.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { Pricing } from './pricing.ts';
import { vegaOf } from './sensitivities.ts';

/** Each position's gain for one point of volatility, in the portfolio's currency. */
export function vegasOf({ positions, data, asOf, currency, isLinear }: PricedPortfolio): number[] {
  const pricing = new Pricing(data, asOf, currency);
  return positions.map((held) => {
    const claims = isLinear ? [] : (holdingOf(held, pricing)?.claims ?? []);
    return sum(claims.map((claim) => vegaOf(claim, asOf, pricing.values())));
  });
}
