import type { Batch, BatchValuer } from './batch.ts';
import {
  addEarlyExercise,
  addPayoffs,
  roomFor,
  strikesOf,
  type BlackOption,
  type Room,
  type Strikes,
} from './black-batch.ts';
import { ratioIn } from './discount.ts';
import type { Holding, Valuer } from './holding.ts';
import type { Horizon } from './horizon.ts';
import type { Pricing } from './pricing.ts';
import { paidIn } from './sensitivities.ts';

function addProducts(totals: Float64Array, size: number, amounts: Float64Array, ratios: Float64Array): void {
  for (let i = 0; i < totals.length; i++) totals[i]! += size * ratios[i]! * amounts[i]!;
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
    const work = roomFor(batch.width);
    for (let i = 0; i < netted.length; i++) addChain(totals, netted[i]!, strikes[i]!, batch, work);
    if (others.length > 0) addEach(totals, others, batch);
  };
}
