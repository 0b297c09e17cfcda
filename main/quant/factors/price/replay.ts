import type { Day } from '../../../../shared/domain/dates.ts';
import type { PricePairs } from '../../market/curve-move.ts';
import { indexOfMarket } from '../../market/joint-moves.ts';
import { deliveriesOf, type CurveSection, type Reading, type Replay } from '../factor.ts';

/** `daysAgo` is how long before `day` the move began. */
function replayCurve(
  prices: Float64Array,
  deliveries: Int32Array,
  first: number,
  { expiries, prices: past, first: front, last, toClose, allPositive }: PricePairs,
  scale: number,
  day: Day,
  daysAgo: number,
): void {
  let far = front;
  for (let i = 0, node = first; i < deliveries.length; i++, node++) {
    if (deliveries[i]! <= day) continue;
    const then = deliveries[i]! - daysAgo;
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
 * Gives each price the relative change of the delivery date that had its tenor when the move began, or the plain change
 * where a price is not positive. Outside the contracts quoted on both days, it takes the nearest one's.
 */
export function replayPrices(curve: CurveSection, markets: readonly string[], reading: Reading): Replay {
  const deliveries = new Int32Array(deliveriesOf(curve));
  const market = indexOfMarket(markets, curve.market);
  return (prices, move, scale, day) => {
    const { from, contracts, deliveries: filled } = move.curves[market]!;
    replayCurve(prices, deliveries, curve.first, reading === 'contracts' ? contracts : filled, scale, day, day - from);
  };
}
