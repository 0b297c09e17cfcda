/** How many of the ascending `values` are less than `target`: the index where it stands or would go. */
export function lowerBound(values: ArrayLike<number>, target: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! < target) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear between the points and flat outside them. `xs` ascend, and there is at least one. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  const next = lowerBound(xs, x);
  if (next === xs.length) return ys[next - 1]!;
  if (next === 0 || xs[next] === x) return ys[next]!;
  const weight = (x - xs[next - 1]!) / (xs[next]! - xs[next - 1]!);
  return ys[next - 1]! + weight * (ys[next]! - ys[next - 1]!);
}

/** How many of the items, which ascend by `keyOf`, are at or before `limit`. */
export function countUpTo<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key, limit: Key): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle]!) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
