import type { Day } from '../../../shared/domain/dates.ts';
import { discountIn, ratioIn } from './discount.ts';
import { fixedOnTheWay, weightedSum, type Claim, type Flow, type Holding, type Term, type Valuer } from './holding.ts';
import { directly, type Horizon } from './horizon.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

/** What a holding's flow, or else the holding itself, is paid in. */
export const paidIn = (holding: Holding, pricing: Pricing, flow?: Flow): string =>
  flow?.currency ?? holding.currency ?? pricing.currency;

/** A holding's value at a horizon, for any state. */
export function valuerOf(holding: Holding, pricing: Pricing, horizon: Horizon): Valuer {
  const flows = (holding.flows ?? []).map((flow) => ({
    cash: flow.cash,
    terms: fixedOnTheWay(flow.terms, horizon),
    discount: pricing.discounting(paidIn(holding, pricing, flow), flow.payment)(horizon.day),
    exchange: pricing.exchangeSlot(paidIn(holding, pricing, flow)),
  }));
  const claims = (holding.claims ?? []).map((claim) => ({
    size: claim.size,
    value: claim.on(horizon),
    exchange: pricing.exchangeSlot(paidIn(holding, pricing)),
  }));
  return (state) => {
    let total = 0;
    for (const { cash, terms, discount, exchange } of flows) {
      total += ratioIn(state, exchange) * discountIn(state, discount) * (cash + weightedSum(terms, state));
    }
    for (const { size, value, exchange } of claims) total += ratioIn(state, exchange) * size * value(state);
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
  for (const flow of holding.flows ?? []) {
    const discount = pricing.discounting(paidIn(holding, pricing, flow), flow.payment)(asOf).factor;
    for (const { price, weight } of flow.terms)
      if (price.delivery > asOf) deltas.push({ price, weight: discount * weight });
  }
  for (const claim of holding.claims ?? []) {
    const value = claim.on(directly(asOf));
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
  const value = claim.on(directly(asOf));
  const bump = Math.max(RELATIVE_BUMP, ...moved.map(bumpFor));
  const bend = shifted(value, prices, moved, bump) - 2 * value(prices) + shifted(value, prices, moved, -bump);
  return claim.size * (bend / bump ** 2);
}

export const VOLATILITY_BUMP = 1e-3;

/** The gain when the volatility factors at some slots rise by 1, to first order. `state` is left as it was found. */
export function volatilitySlope(claim: Claim, slots: readonly number[], asOf: Day, state: Float64Array): number {
  const value = claim.on(directly(asOf));
  const [up, down] = [1 + VOLATILITY_BUMP, 1 - VOLATILITY_BUMP].map((ratio) => {
    for (const slot of slots) state[slot] = ratio;
    return value(state);
  });
  for (const slot of slots) state[slot] = 1;
  return (claim.size * (up! - down!)) / (2 * VOLATILITY_BUMP);
}

/** The gain for one point of volatility. */
export const vegaOf = (claim: Claim, asOf: Day, state: Float64Array): number =>
  claim.volatilityPoint * volatilitySlope(claim, claim.volatilitySlots, asOf, state);
