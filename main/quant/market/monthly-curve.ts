import type { Month } from '../../../shared/domain/months.ts';
import { lengthOf, monthsIn, type Period } from '../../../shared/domain/periods.ts';
import { sum } from '../numerics/statistics.ts';

/** What one product decides, given those before it. */
interface Step {
  /** Its index among the products as they were given. */
  readonly product: number;
  /** The places of its months on the curve, and their shares of its volume. */
  readonly places: readonly number[];
  readonly shares: readonly number[];
  /** The places that no earlier product covers, and their share of its volume. */
  readonly open: readonly number[];
  readonly openShare: number;
  /** With none: the least change of the curve that lifts it by 1 and no earlier product. There may be no such change. */
  readonly lift?: Float64Array;
}

/** How some products make one curve. It holds for any prices, so it serves until the products change. */
export interface CurvePlan {
  /** Those that some product covers, ascending. */
  readonly months: readonly Month[];
  readonly volumes: readonly number[];
  readonly steps: readonly Step[];
}

const NEGLIGIBLE = 1e-9;

/** Shorter products come first, and so win where quotes disagree. */
export function curvePlan(products: readonly Period[], volumeOf: (month: Month) => number): CurvePlan {
  const months = [...new Set(products.flatMap(monthsIn))].sort((a, b) => a - b);
  const volumes = months.map(volumeOf);
  function dot(a: Float64Array, b: Float64Array): number {
    let total = 0;
    for (let i = 0; i < a.length; i++) total += a[i]! * b[i]! * volumes[i]!;
    return total;
  }
  const order = [...products.keys()].sort((a, b) => lengthOf(products[a]!) - lengthOf(products[b]!));
  const covered = new Set<number>();
  const basis: { direction: Float64Array; size: number }[] = [];
  const steps = order.map((product): Step => {
    const places = monthsIn(products[product]!).map((month) => months.indexOf(month));
    const volume = sum(places.map((place) => volumes[place]!));
    const open = places.filter((place) => !covered.has(place));
    // Gram–Schmidt leaves the part of the product that earlier ones do not span.
    const direction = new Float64Array(months.length);
    for (const place of places) {
      covered.add(place);
      direction[place] = 1;
    }
    for (const earlier of basis) {
      const overlap = dot(direction, earlier.direction) / earlier.size;
      if (overlap !== 0) earlier.direction.forEach((x, i) => (direction[i]! -= overlap * x));
    }
    const size = dot(direction, direction);
    const isNew = size > NEGLIGIBLE * volume;
    if (isNew) basis.push({ direction, size });
    const lift = isNew && open.length === 0 ? direction.map((x) => (x * volume) / size) : undefined;
    const openShare = sum(open.map((place) => volumes[place]!)) / volume;
    return { product, places, shares: places.map((place) => volumes[place]! / volume), open, openShare, lift };
  });
  return { months, volumes, steps };
}

/**
 * A price for each month of the plan, such that every product's mean by volume is its quote, unless shorter ones already
 * fix that mean. `implied` has each product's mean. `shape` weighs the months from January to December.
 */
export function monthlyPrices(
  { months, volumes, steps }: CurvePlan,
  quotes: readonly number[],
  shape: readonly number[],
): { prices: Float64Array; implied: number[] } {
  const prices = new Float64Array(months.length);
  const implied = [...quotes];
  for (const { product, places, shares, open, openShare, lift } of steps) {
    let known = 0;
    for (let i = 0; i < places.length; i++) known += shares[i]! * prices[places[i]!]!;
    const gap = quotes[product]! - known;
    if (open.length > 0) {
      let [volume, weighted] = [0, 0];
      for (const place of open) {
        volume += volumes[place]!;
        weighted += volumes[place]! * shape[months[place]! % 12]!;
      }
      const level = gap / openShare;
      // By the size of the level, so that a dear month stays the dearer below zero.
      const swing = open.length > 1 ? Math.abs(level) : 0;
      for (const place of open) prices[place] = level + swing * ((shape[months[place]! % 12]! * volume) / weighted - 1);
    } else if (lift) lift.forEach((x, place) => (prices[place]! += gap * x));
    else implied[product] = known;
  }
  return { prices, implied };
}
