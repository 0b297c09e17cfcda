import type { Day } from '../../../shared/dates.ts';
import { weightedSum, type Claim, type Holding, type Term, type Valuer } from './holding.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

/** A holding's value on a day, for any prices. */
export function valuerOf(holding: Holding, pricing: Pricing, day: Day, volatilityScale = 1): Valuer {
  const flows = (holding.flows ?? []).map((flow) => ({ flow, discount: pricing.discount(day, flow.payment) }));
  const claims = (holding.claims ?? []).map((claim) => ({ size: claim.size, value: claim.on(day, volatilityScale) }));
  return (prices) => {
    let total = 0;
    for (const { flow, discount } of flows) total += discount * (flow.cash + weightedSum(flow.terms, prices));
    for (const { size, value } of claims) total += size * value(prices);
    return total;
  };
}

/** Small beside any option's spread of outcomes, and large beside rounding error. */
const RELATIVE_BUMP = 1e-4;

/** The first and second derivatives for a shift of some prices together, by central differences. */
function derivatives(value: Valuer, prices: Float64Array, moved: readonly Price[]): [number, number] {
  const bump = RELATIVE_BUMP * Math.max(1, ...moved.map((price) => Math.abs(price.value)));
  const shiftedBy = (shift: number): number => {
    for (const price of moved) prices[price.slot] = price.value + shift;
    return value(prices);
  };
  const up = shiftedBy(bump);
  const down = shiftedBy(-bump);
  // Last, so that `prices` is left as it was found.
  const level = shiftedBy(0);
  return [(up - down) / (2 * bump), (up - 2 * level + down) / bump ** 2];
}

/** The prices that a claim reads and that can still move, each once. */
function livePrices(claim: Claim, asOf: Day): Price[] {
  return [...new Set(claim.prices)].filter((price) => price.delivery > asOf);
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
    const value = claim.on(asOf, 1);
    for (const price of livePrices(claim, asOf)) {
      deltas.push({ price, weight: claim.size * derivatives(value, prices, [price])[0] });
    }
  }
  return deltas;
}

/** The change in a claim's delta when all that it reads of one market rises by 1. */
export function gammaOf(claim: Claim, market: string, asOf: Day, prices: Float64Array): number {
  const moved = livePrices(claim, asOf).filter((price) => price.market === market);
  return claim.size * derivatives(claim.on(asOf, 1), prices, moved)[1];
}

const VOLATILITY_BUMP = 1e-3;

/** The gain for one point of volatility. */
export function vegaOf(claim: Claim, asOf: Day, prices: Float64Array): number {
  const rise = claim.on(asOf, 1 + VOLATILITY_BUMP)(prices) - claim.on(asOf, 1 - VOLATILITY_BUMP)(prices);
  return (claim.size * claim.volatilityPoint * rise) / (2 * VOLATILITY_BUMP);
}
