import type { Day } from '../../../shared/domain/dates.ts';
import type { Paths } from '../factors/paths.ts';
import { lowerBound } from '../numerics/search.ts';
import type { Price } from './market-prices.ts';
import type { Pricing, Slotted } from './pricing.ts';

/** The day on which positions are revalued, and the prices on the way there. */
export interface Horizon {
  readonly day: Day;
  /** A price as it stood on a day after the as-of date, or at the horizon if that is sooner. */
  priceOn(price: Price, day: Day): Price;
}

/** For a move in one step, so that all on the way takes the prices at the end. */
export const directly = (day: Day): Horizon => ({ day, priceOn: (price) => price });

/** What `prepare` made, with the means to feed it from paths. */
export interface AlongPaths<Prepared> {
  readonly prepared: Prepared;
  /** By slot. A price that is fixed on the way has a further slot for that day. */
  readonly today: Float64Array;
  /** Writes one path's values into their slots of a copy of `today`, and returns it. */
  readonly read: (paths: Paths, path: number, into: Float64Array) => Float64Array;
}

/** Prepares to revalue along paths on some days. `factors` are those of the paths. */
export function alongPaths<Prepared>(
  pricing: Pricing,
  factors: readonly Slotted[],
  days: readonly Day[],
  prepare: (horizon: Horizon) => Prepared,
): AlongPaths<Prepared> {
  const slots = new Int32Array(factors.map(({ slot }) => slot));
  const last = days.length - 1;
  const size = pricing.nextSlot;
  const fixed = new Map<number, { step: number; factor: number; price: Price }>();
  const prepared = prepare({
    day: days[last]!,
    priceOn(price, day) {
      const step = lowerBound(days, day);
      if (step >= last || day >= price.delivery) return price;
      const key = step * size + price.slot;
      if (!fixed.has(key)) {
        fixed.set(key, { step, factor: slots.indexOf(price.slot), price: { ...price, slot: size + fixed.size } });
      }
      return fixed.get(key)!.price;
    },
  });
  const today = new Float64Array(size + fixed.size);
  today.set(pricing.values().subarray(0, size));
  const fixings = [...fixed.values()].sort((a, b) => a.step - b.step);
  for (const { price } of fixings) today[price.slot] = price.value;
  function read(paths: Paths, path: number, into: Float64Array): Float64Array {
    for (let i = 0; i < fixings.length; i++) {
      const { step, factor, price } = fixings[i]!;
      into[price.slot] = paths.at(path, step)[factor]!;
    }
    const values = paths.at(path, last);
    for (let i = 0; i < slots.length; i++) into[slots[i]!] = values[i]!;
    return into;
  }
  return { prepared, today, read };
}
