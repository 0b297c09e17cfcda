import { listDays, type Day } from '../../../../shared/domain/dates.ts';
import type { PricePairs } from './curve-move.ts';
import type { JointMove } from './past.ts';
import { nodesByMarket, placeOfMarket, type MarketNodes, type PricedNodes } from './scheme.ts';

/** Moves `prices`, those of some nodes on `day`, by `scale` times a past move. A node that has delivered stays. */
export type Replay = (prices: Float64Array, move: JointMove, scale: number, day: Day) => void;

/** Which of a move's prices to replay. The two differ only where a day has a hole in its curve. */
export type Reading = 'contracts' | 'deliveries';

/** `daysAgo` is how long before `day` the move began. */
function replayCurve(
  prices: Float64Array,
  deliveries: Int32Array,
  { first, end }: MarketNodes,
  { expiries, prices: past, first: front, last, toClose, allPositive }: PricePairs,
  scale: number,
  day: Day,
  daysAgo: number,
): void {
  let far = front;
  for (let node = first; node < end; node++) {
    if (deliveries[node]! <= day) continue;
    const then = deliveries[node]! - daysAgo;
    while (far < last && expiries[far]! < then) far++;
    const near = far > front && expiries[far]! > then ? far - 1 : far;
    const weight = near === far ? 0 : (then - expiries[near]!) / (expiries[far]! - expiries[near]!);
    const open = past[near]! + weight * (past[far]! - past[near]!);
    const close = past[near + toClose]! + weight * (past[far + toClose]! - past[near + toClose]!);
    // Judged on the contracts, since a price interpolated across zero can be tiny and its relative change huge.
    const isRelative =
      prices[node]! > 0 &&
      (allPositive || Math.min(past[near]!, past[far]!, past[near + toClose]!, past[far + toClose]!) > 0);
    prices[node]! += scale * (close - open) * (isRelative ? prices[node]! / open : 1);
  }
}

/**
 * Gives each node the relative change of the delivery date that had its tenor when the move began, or the plain change
 * where a price is not positive. Outside the contracts quoted on both days, it takes the nearest one's.
 * `markets` are those of the moves, in their order.
 */
export function replayOn(target: PricedNodes, markets: readonly string[], reading: Reading): Replay {
  const deliveries = Int32Array.from(target.nodes, ({ delivery }) => delivery);
  const groups = nodesByMarket(target);
  const places = groups.map(({ market }) => placeOfMarket(markets, market));
  return (prices, move, scale, day) => {
    for (let i = 0; i < groups.length; i++) {
      const { from, contracts, deliveries: filled } = move.curves[places[i]!]!;
      const pairs = reading === 'contracts' ? contracts : filled;
      replayCurve(prices, deliveries, groups[i]!, pairs, scale, day, day - from);
    }
  };
}

/** The nodes' prices after a past move, in a new array. */
export function replayedPrices(target: PricedNodes, markets: readonly string[], move: JointMove): Float64Array {
  const prices = target.prices.slice();
  replayOn(target, markets, 'contracts')(prices, move, 1, target.asOf);
  return prices;
}

/** Says where a replay of these moves falls back on plain changes. */
export function replayWarnings(target: PricedNodes, moves: readonly JointMove[]): string[] {
  const days = moves.filter(({ curves }) => curves.some((curve) => !curve.deliveries.allPositive)).map(({ to }) => to);
  if (target.prices.some((price) => price <= 0) && !days.includes(target.asOf)) days.push(target.asOf);
  if (days.length === 0) return [];
  return [`Prices at or below zero move by their plain change, not their relative change: ${listDays(days)}.`];
}
