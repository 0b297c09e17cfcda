import { addGains } from '../factors/paths.ts';
import { reusedRoom } from '../numerics/room.ts';
import type { BatchValuer } from './batch.ts';
import { discountIn, ratioIn, type Discount } from './discount.ts';
import { fixedOnTheWay, type Flow, type Holding } from './holding.ts';
import type { Horizon } from './horizon.ts';
import type { Pricing } from './pricing.ts';
import { paidIn } from './sensitivities.ts';

/** The exchange rate and the zero rate that some flows move with. */
interface Bucket {
  readonly exchange: number;
  /** What a shift in the rate multiplies them by. */
  readonly shift: Discount;
}

const isStill = ({ exchange, shift }: Bucket): boolean => exchange < 0 && shift.slot < 0;

/** A bucket's flows, netted to one weight for each price, by its slot. */
interface Netted {
  readonly weights: Map<number, { readonly today: number; weight: number }>;
  amount: number;
}

const room = reusedRoom();

/**
 * The flows of some holdings, discounted to a horizon at today's rates. Each term is a row, and so is a flow's cash if a
 * rate can move it. The rows are kept in columns, since every book and market reads them again. Methods take the indices
 * of the holdings that they are to count.
 */
export class DatedFlows {
  /** For each holding, its first row. One more marks the end. */
  private readonly starts = [0];
  /** For each holding, what it gains as payment draws nearer. */
  private readonly carries: number[] = [];
  private readonly buckets: Bucket[] = [];
  /** −1 for cash, which is an amount of 1. */
  private readonly slots: number[] = [];
  private readonly weights: number[] = [];
  private readonly todays: number[] = [];
  private readonly bucketsBySlot = new Map<number, Bucket>();

  constructor(holdings: readonly Holding[], pricing: Pricing, horizon: Horizon) {
    for (const holding of holdings) {
      let carry = 0;
      for (const flow of holding.flows ?? []) carry += this.add(flow, paidIn(holding, pricing, flow), pricing, horizon);
      this.carries.push(carry);
      this.starts.push(this.slots.length);
    }
  }

  /** Gives its carry. */
  private add({ cash, terms, payment }: Flow, currency: string, pricing: Pricing, horizon: Horizon): number {
    const discounting = pricing.discounting(currency, payment);
    const discount = discounting(horizon.day);
    const bucket = this.bucketOf(pricing.exchangeSlot(currency), discount);
    let amount = cash;
    for (const { price, weight } of fixedOnTheWay(terms, horizon)) {
      this.addRow(bucket, price.slot, discount.factor * weight, price.value);
      amount += weight * price.value;
    }
    if (!isStill(bucket)) this.addRow(bucket, -1, discount.factor * cash, 1);
    return (discount.factor - discounting(pricing.asOf).factor) * amount;
  }

  private bucketOf(exchange: number, discount: Discount): Bucket {
    // A rate belongs to one currency, so its slot names the bucket.
    const slot = discount.slot < 0 ? exchange : discount.slot;
    if (!this.bucketsBySlot.has(slot)) this.bucketsBySlot.set(slot, { exchange, shift: { ...discount, factor: 1 } });
    return this.bucketsBySlot.get(slot)!;
  }

  private addRow(bucket: Bucket, slot: number, weight: number, today: number): void {
    this.buckets.push(bucket);
    this.slots.push(slot);
    this.weights.push(weight);
    this.todays.push(today);
  }

  private forRows(holdings: readonly number[], visit: (row: number, place: number) => void): void {
    const { starts } = this;
    holdings.forEach((holding, place) => {
      for (let row = starts[holding]!; row < starts[holding + 1]!; row++) visit(row, place);
    });
  }

  /** Whether only prices move a holding's flows. */
  hasNoRates(holding: number): boolean {
    for (let row = this.starts[holding]!; row < this.starts[holding + 1]!; row++)
      if (this.slots[row]! < 0) return false;
    return true;
  }

  /** Some come more than once, and −1 stands for what does not move. */
  forSlots(holdings: readonly number[], visit: (slot: number) => void): void {
    this.forRows(holdings, (row) => {
      const { exchange, shift } = this.buckets[row]!;
      visit(this.slots[row]!);
      visit(exchange);
      visit(shift.slot);
    });
  }

  carry(holdings: readonly number[]): number {
    return holdings.reduce((total, holding) => total + this.carries[holding]!, 0);
  }

  /** Each term's gain for a rise of 1 in its price. */
  forWeights(holdings: readonly number[], visit: (slot: number, weight: number) => void): void {
    const { slots, weights } = this;
    this.forRows(holdings, (row) => {
      if (slots[row]! >= 0) visit(slots[row]!, weights[row]!);
    });
  }

  /** What each gains in one state. */
  gains(holdings: readonly number[], state: Float64Array): Float64Array {
    const { buckets, slots, weights, todays, carries } = this;
    const gains = new Float64Array(holdings.map((holding) => carries[holding]!));
    this.forRows(holdings, (row, place) => {
      const worth = ratioIn(state, buckets[row]!.exchange) * discountIn(state, buckets[row]!.shift);
      gains[place]! += weights[row]! * (worth * ratioIn(state, slots[row]!) - todays[row]!);
    });
    return gains;
  }

  /** What they gain together. */
  valuer(holdings: readonly number[]): BatchValuer {
    const netted = new Map<Bucket, Netted>();
    this.forRows(holdings, (row) => {
      const [bucket, slot, weight, today] = [
        this.buckets[row]!,
        this.slots[row]!,
        this.weights[row]!,
        this.todays[row]!,
      ];
      if (!netted.has(bucket)) netted.set(bucket, { weights: new Map(), amount: 0 });
      const own = netted.get(bucket)!;
      own.amount += weight * today;
      if (own.weights.has(slot)) own.weights.get(slot)!.weight += weight;
      else if (slot >= 0) own.weights.set(slot, { today, weight });
    });
    const carry = this.carry(holdings);
    return (batch, totals) => {
      const both = room(2 * batch.width);
      const [moved, worths] = [both.subarray(0, batch.width), both.subarray(batch.width, 2 * batch.width)];
      for (let i = 0; i < totals.length; i++) totals[i]! += carry;
      netted.forEach(({ amount, weights }, bucket) => {
        const gains = isStill(bucket) ? totals : moved.fill(0);
        weights.forEach(({ today, weight }, slot) => addGains(gains, weight, batch.at(slot), 0, today));
        if (isStill(bucket)) return;
        batch.worth(bucket.shift, bucket.exchange, worths);
        for (let i = 0; i < totals.length; i++) totals[i]! += moved[i]! + (worths[i]! - 1) * (amount + moved[i]!);
      });
    };
  }
}
