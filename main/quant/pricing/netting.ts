import type { Batch, BatchValuer } from './batch.ts';
import { discountIn, ratioIn, type Discount } from './discount.ts';
import { fixedOnTheWay, type Claim, type Holding, type Valuer } from './holding.ts';
import type { Horizon } from './horizon.ts';
import type { Pricing } from './pricing.ts';
import { paidIn } from './sensitivities.ts';

/** The flows that one exchange rate and one zero rate apply to. Amounts are discounted to the horizon at today's rates. */
interface Bucket {
  readonly exchange: number;
  /** What a shift in the rate multiplies them by. */
  readonly shift: Discount;
  /** By slot. */
  readonly weights: Map<number, { readonly today: number; weight: number }>;
  amount: number;
}

/** What all the flows gain by a horizon. */
export interface FlowsGain {
  readonly inState: Valuer;
  /** In each of `count` states in which only prices move. `pricesAt` gives undefined for one that does not. */
  inColumns(count: number, pricesAt: (slot: number) => Float64Array | undefined): Float64Array;
}

function addGains(gains: Float64Array, weight: number, prices: Float64Array, today: number): void {
  for (let i = 0; i < gains.length; i++) gains[i]! += weight * (prices[i]! - today);
}

/** The flows are netted to one weight for each price in each bucket. */
export function flowsGain(holdings: readonly Holding[], pricing: Pricing, horizon: Horizon): FlowsGain {
  const buckets = new Map<number, Bucket>();
  let carry = 0;
  for (const holding of holdings) {
    for (const flow of holding.flows ?? []) {
      const currency = paidIn(holding, pricing, flow);
      const [exchange, discounting] = [pricing.exchangeSlot(currency), pricing.discounting(currency, flow.payment)];
      const discount = discounting(horizon.day);
      // A rate belongs to one currency, so its slot names the bucket.
      const key = discount.slot < 0 ? exchange : discount.slot;
      const bucket: Bucket = buckets.get(key) ?? {
        exchange,
        shift: { ...discount, factor: 1 },
        weights: new Map(),
        amount: 0,
      };
      buckets.set(key, bucket);
      let amount = flow.cash;
      for (const { price, weight } of fixedOnTheWay(flow.terms, horizon)) {
        if (!bucket.weights.has(price.slot)) bucket.weights.set(price.slot, { today: price.value, weight: 0 });
        bucket.weights.get(price.slot)!.weight += discount.factor * weight;
        amount += weight * price.value;
      }
      bucket.amount += discount.factor * amount;
      carry += (discount.factor - discounting(pricing.asOf).factor) * amount;
    }
  }
  const flat = [...buckets.values()].map(({ weights, ...bucket }) => ({
    ...bucket,
    slots: Int32Array.from(weights.keys()),
    weights: Float64Array.from(weights.values(), ({ weight }) => weight),
    todays: Float64Array.from(weights.values(), ({ today }) => today),
  }));
  function inState(state: Float64Array): number {
    let gain = carry;
    for (let at = 0; at < flat.length; at++) {
      const { exchange, shift, amount, slots, weights, todays } = flat[at]!;
      let moved = 0;
      for (let i = 0; i < slots.length; i++) moved += weights[i]! * (state[slots[i]!]! - todays[i]!);
      gain += moved + (ratioIn(state, exchange) * discountIn(state, shift) - 1) * (amount + moved);
    }
    return gain;
  }
  return {
    inState,
    inColumns(count, pricesAt) {
      const gains = new Float64Array(count).fill(carry);
      for (const { slots, weights, todays } of flat) {
        slots.forEach((slot, i) => {
          const prices = pricesAt(slot);
          if (prices) addGains(gains, weights[i]!, prices, todays[i]!);
        });
      }
      return gains;
    },
  };
}

function batchValuerOf(claim: Claim, horizon: Horizon): BatchValuer {
  const quick = claim.batchOn?.(horizon);
  if (quick) return quick;
  const value = claim.on(horizon);
  return ({ states, premiums }) => {
    for (let i = 0; i < states.length; i++) premiums[i] = value(states[i]!);
  };
}

/** What all the claims are worth at a horizon, in each state of a batch. */
export function claimsValuer(
  holdings: readonly Holding[],
  pricing: Pricing,
  horizon: Horizon,
): (batch: Batch) => Float64Array {
  const claims = holdings.flatMap((holding) =>
    (holding.claims ?? []).map((claim) => ({
      size: claim.size,
      exchange: pricing.exchangeSlot(paidIn(holding, pricing)),
      value: batchValuerOf(claim, horizon),
    })),
  );
  return (batch) => {
    const { premiums } = batch;
    const totals = new Float64Array(premiums.length);
    batch.nextRound();
    for (const { size, exchange, value } of claims) {
      value(batch);
      const ratios = batch.at(exchange);
      for (let i = 0; i < totals.length; i++) totals[i]! += size * ratios[i]! * premiums[i]!;
    }
    return totals;
  };
}
