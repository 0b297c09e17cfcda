import type { Day } from '../../../shared/domain/dates.ts';

/** What 1 paid on some later date is worth on one day. */
export interface Discount {
  /** At the as-of date's rates. */
  readonly factor: number;
  /** Of the zero rate's shift, or −1 for a rate that does not move. */
  readonly slot: number;
  readonly years: number;
}

/** The discount of one payment, as seen from any day. */
export type Discounting = (day: Day) => Discount;

const FULL: Discount = { factor: 1, slot: -1, years: 0 };
export const UNDISCOUNTED: Discounting = () => FULL;

export const discountIn = (state: Float64Array, { factor, slot, years }: Discount): number =>
  slot < 0 ? factor : factor * Math.exp(-state[slot]! * years);

/** A factor that multiplies, such as a volatility's or a currency's. A slot of −1 stands for one that does not move. */
export const ratioIn = (state: Float64Array, slot: number): number => (slot < 0 ? 1 : state[slot]!);
