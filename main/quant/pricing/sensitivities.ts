import type { Day } from '../../../shared/domain/dates.ts';
import { fixedOnTheWay, weightedSum, type Claim, type Holding, type Term, type Valuer } from './holding.ts';
import { directly, type Horizon } from './horizon.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

/** A claim's value at a horizon, for any state. A claim on two markets follows whichever's volatility has moved. */
export function claimValuer(claim: Claim, horizon: Horizon): Valuer {
  const [{ slot: own }, { slot: other }] = claim.scales;
  let scale = 1;
  let value = claim.on(horizon, scale);
  return (state) => {
    const wanted = state[own] === 1 ? state[other]! : state[own]!;
    if (wanted !== scale) value = claim.on(horizon, (scale = wanted));
    return value(state);
  };
}

/** A holding's value at a horizon, for any state. */
export function valuerOf(holding: Holding, pricing: Pricing, horizon: Horizon): Valuer {
  const flows = (holding.flows ?? []).map(({ payment, cash, terms }) => ({
    cash,
    terms: fixedOnTheWay(terms, horizon),
    discount: pricing.discount(horizon.day, payment),
  }));
  const claims = (holding.claims ?? []).map((claim) => ({ size: claim.size, value: claimValuer(claim, horizon) }));
  return (prices) => {
    let total = 0;
    for (const { cash, terms, discount } of flows) total += discount * (cash + weightedSum(terms, prices));
    for (const { size, value } of claims) total += size * value(prices);
    return total;
  };
}

/** Small beside any option's spread of outcomes, and large beside rounding error. */
const RELATIVE_BUMP = 1e-4;

const bumpFor = (price: Price): number => RELATIVE_BUMP * Math.max(1, Math.abs(price.value));

/** The value with some prices shifted together. `prices` is left as it was found. */
function shifted(value: Valuer, prices: Float64Array, moved: readonly Price[], shift: number): number {
  for (const price of moved) prices[price.slot] = price.value + shift;
  const result = value(prices);
  for (const price of moved) prices[price.slot] = price.value;
  return result;
}

/** The prices that a claim reads and that can still move, each once. */
function livePrices(claim: Claim, asOf: Day): Price[] {
  return claim.prices.filter((price, i) => price.delivery > asOf && claim.prices.indexOf(price) === i);
}

/** The gain for a rise of 1 in each price that can still move. A price can appear more than once. */
export function deltasOf(holding: Holding, pricing: Pricing, prices: Float64Array): Term[] {
  const { asOf } = pricing;
  const deltas: Term[] = [];
  for (const { terms, payment } of holding.flows ?? []) {
    const discount = pricing.discount(asOf, payment);
    for (const { price, weight } of terms) if (price.delivery > asOf) deltas.push({ price, weight: discount * weight });
  }
  for (const claim of holding.claims ?? []) {
    const value = claim.on(directly(asOf), 1);
    for (const price of livePrices(claim, asOf)) {
      const bump = bumpFor(price);
      const rise = shifted(value, prices, [price], bump) - shifted(value, prices, [price], -bump);
      deltas.push({ price, weight: claim.size * (rise / (2 * bump)) });
    }
  }
  return deltas;
}

/** The change in a claim's delta when all that it reads of one market rises by 1. */
export function gammaOf(claim: Claim, market: string, asOf: Day, prices: Float64Array): number {
  const moved = livePrices(claim, asOf).filter((price) => price.market === market);
  const value = claim.on(directly(asOf), 1);
  const bump = Math.max(RELATIVE_BUMP, ...moved.map(bumpFor));
  const bend = shifted(value, prices, moved, bump) - 2 * value(prices) + shifted(value, prices, moved, -bump);
  return claim.size * (bend / bump ** 2);
}

const VOLATILITY_BUMP = 1e-3;

/** The gain for one point of volatility. */
export function vegaOf(claim: Claim, asOf: Day, prices: Float64Array): number {
  const rise =
    claim.on(directly(asOf), 1 + VOLATILITY_BUMP)(prices) - claim.on(directly(asOf), 1 - VOLATILITY_BUMP)(prices);
  return (claim.size * claim.volatilityPoint * rise) / (2 * VOLATILITY_BUMP);
}
