import type { Day } from '../../../shared/domain/dates.ts';
import { blockOf, type Paths } from '../factors/paths.ts';
import { lowerBound } from '../numerics/search.ts';
import { Batch } from './batch.ts';
import type { Price } from './market-prices.ts';
import type { Pricing, Slotted } from './pricing.ts';

/** The day on which positions are revalued, and the prices on the way there. */
export interface Horizon {
  readonly day: Day;
  /** It is reached in one step, so all on the way takes the prices at the end. */
  readonly isDirect?: boolean;
  /** A price as it stood on a day after the as-of date, or at the horizon if that is sooner. */
  priceOn(price: Price, day: Day): Price;
}

const itself = (price: Price): Price => price;

export const directly = (day: Day): Horizon => ({ day, isDirect: true, priceOn: itself });

/** What `prepare` made, with the means to feed it from paths. */
export interface AlongPaths<Prepared> {
  readonly prepared: Prepared;
  /** Gives `width` of the paths from any first one, in a batch that it reuses. */
  readonly batchesOf: (paths: Paths, width: number) => (first: number) => Batch;
  /** The end of one path, for a `Valuer`. */
  readonly stateOf: (paths: Paths, path: number) => Float64Array;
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
  const fixed = new Map<number, { step: number; slot: number; price: Price }>();
  const prepared = prepare({
    day: days[last]!,
    isDirect: last === 1,
    priceOn(price, day) {
      const step = lowerBound(days, day);
      if (step >= last || day >= price.delivery) return price;
      const key = step * size + price.slot;
      if (!fixed.has(key)) {
        fixed.set(key, { step, slot: price.slot, price: { ...price, slot: size + fixed.size } });
      }
      return fixed.get(key)!.price;
    },
  });
  // A price that is fixed on the way has a further slot for that day.
  const own = pricing.values().subarray(0, size);
  const today = fixed.size > 0 ? new Float64Array(size + fixed.size) : own;
  if (today !== own) today.set(own);
  const fixings = [...fixed.values()].sort((a, b) => a.step - b.step);
  function batchesOf(paths: Paths, width: number): (first: number) => Batch {
    const block = blockOf(paths, slots.length, width);
    const batch = new Batch(today, width);
    slots.forEach((slot, factor) => batch.setColumn(slot, block.values.subarray(factor * width, (factor + 1) * width)));
    return (first) => {
      let loaded = -1;
      for (const { step, slot, price } of fixings) {
        if (step !== loaded) block.load(first, (loaded = step));
        batch.at(price.slot).set(batch.at(slot));
      }
      block.load(first, last);
      batch.nextRound();
      return batch;
    };
  }
  function stateOf(paths: Paths, path: number): Float64Array {
    const state = today.slice();
    let loaded = -1;
    const load = (step: number): void =>
      paths.at(path, (loaded = step)).forEach((value, i) => (state[slots[i]!] = value));
    for (const { step, slot, price } of fixings) {
      if (step !== loaded) load(step);
      state[price.slot] = state[slot]!;
    }
    load(last);
    return state;
  }
  return { prepared, batchesOf, stateOf };
}
