import { addGains } from '../factors/paths.ts';
import { reusedRoom } from '../numerics/room.ts';
import type { Batch } from './batch.ts';
import {
  addEarlyExercise,
  addPayoffs,
  roomFor,
  strikesOf,
  type BlackOption,
  type Room,
  type Strikes,
} from './black-batch.ts';
import { ratioIn, type Discount } from './discount.ts';
import { fixedOnTheWay, type Holding, type Valuer } from './holding.ts';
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

/** Adds an amount in each state to `totals`. */
export type BatchValuer = (batch: Batch, totals: Float64Array) => void;

const room = reusedRoom();

/** Two columns to work in. */
function columnsFor({ width }: Batch): [Float64Array, Float64Array] {
  const both = room(2 * width);
  return [both.subarray(0, width), both.subarray(width, 2 * width)];
}

function addProducts(totals: Float64Array, size: number, amounts: Float64Array, ratios: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i]! += size * ratios[i]! * amounts[i]!;
}

/** What all the flows gain by a horizon. They are netted to one weight for each price in each bucket. */
export function flowsGain(holdings: readonly Holding[], pricing: Pricing, horizon: Horizon): BatchValuer {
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
  return (batch, totals) => {
    const [moved, worths] = columnsFor(batch);
    for (let i = 0; i < totals.length; i++) totals[i]! += carry;
    buckets.forEach(({ exchange, shift, amount, weights }) => {
      const isFixed = exchange < 0 && shift.slot < 0;
      const gains = isFixed ? totals : moved.fill(0);
      weights.forEach(({ today, weight }, slot) => addGains(gains, weight, batch.at(slot), 0, today));
      if (isFixed) return;
      batch.worth(shift, exchange, worths);
      for (let i = 0; i < totals.length; i++) totals[i]! += moved[i]! + (worths[i]! - 1) * (amount + moved[i]!);
    });
  };
}

/** Options with one underlying, discount, currency and style of exercise. */
interface Chain {
  readonly option: Omit<BlackOption, 'sign' | 'strike'>;
  readonly exchange: number;
  /** The net size at each strike. Those of puts are negative. */
  readonly sizes: Map<number, number>;
}

function addChain(
  totals: Float64Array,
  { option, exchange, sizes }: Chain,
  strikes: Strikes,
  batch: Batch,
  work: Room,
): void {
  const { underlying, discount, isAmerican } = option;
  const { payoffs, worths } = work;
  const columns = underlying.inBatch(batch, work);
  if (isAmerican) {
    batch.worth(discount, -1, worths);
    sizes.forEach((size, strike) => {
      addPayoffs(payoffs.fill(0), 1, strikesOf(new Map([[strike, 1]])), columns);
      addEarlyExercise(payoffs, strike, columns, worths);
      addProducts(totals, size, payoffs, batch.at(exchange));
    });
  } else if (exchange < 0 && discount.slot < 0) addPayoffs(totals, discount.factor, strikes, columns);
  else {
    addPayoffs(payoffs.fill(0), 1, strikes, columns);
    addProducts(totals, 1, payoffs, batch.worth(discount, exchange, worths));
  }
}

interface Sized {
  readonly size: number;
  readonly exchange: number;
}
type InChain = Sized & { readonly key: string; readonly option: BlackOption };
type ByItself = Sized & { readonly value: Valuer };

/** A claim at a horizon. Those with the same key share a chain. */
export type DatedClaim = InChain | ByItself;

export function claimsAt(holding: Holding, pricing: Pricing, horizon: Horizon): DatedClaim[] {
  const exchange = pricing.exchangeSlot(paidIn(holding, pricing));
  return (holding.claims ?? []).map((claim) => {
    const [{ size }, option] = [claim, claim.blackOn?.(horizon)];
    if (!option) return { size, exchange, value: claim.on(horizon) };
    const { underlying, discount } = option;
    // Early exercise only ever earns interest.
    const isAmerican = option.isAmerican === true && (discount.slot >= 0 || discount.factor !== 1);
    const key = `${underlying.key} ${discount.factor} ${discount.slot} ${exchange} ${Number(isAmerican)}`;
    return { size, exchange, key, option: { ...option, isAmerican } };
  });
}

function addEach(totals: Float64Array, claims: readonly ByItself[], batch: Batch): void {
  const stateAt = batch.states();
  for (let i = 0; i < totals.length; i++) {
    const state = stateAt(i);
    for (const { size, exchange, value } of claims) totals[i]! += size * ratioIn(state, exchange) * value(state);
  }
}

/** What all the claims are worth. */
export function claimsValuer(claims: readonly DatedClaim[]): BatchValuer {
  const chains = new Map<string, Chain>();
  const others: ByItself[] = [];
  for (const claim of claims) {
    if ('value' in claim) {
      others.push(claim);
      continue;
    }
    const { key, exchange, option, size } = claim;
    if (!chains.has(key)) chains.set(key, { option, exchange, sizes: new Map() });
    const [{ sizes }, strike] = [chains.get(key)!, option.sign * option.strike];
    sizes.set(strike, (sizes.get(strike) ?? 0) + size);
  }
  const netted = [...chains.values()];
  const strikes = netted.map(({ sizes }) => strikesOf(sizes));
  return (batch, totals) => {
    const work = roomFor(batch);
    for (let i = 0; i < netted.length; i++) addChain(totals, netted[i]!, strikes[i]!, batch, work);
    if (others.length > 0) addEach(totals, others, batch);
  };
}
