import { movesByDifferences } from '../../market/differences.ts';
import { indexOfMarket } from '../../market/joint-moves.ts';
import { historyOf } from '../../market/market-data.ts';
import { rankChanges } from '../../market/rank-changes.ts';
import type { CurveSection, Replay, Replaying } from '../factor.ts';
import { hasContracts, listedPrices, listedReplay } from './listed.ts';

/**
 * Gives each price the relative change of the delivery date that had its tenor when the move began, or the plain change
 * where a price is not positive. Outside the contracts quoted on both days, it takes the nearest one's.
 */
function byTenor(section: CurveSection, factors: readonly number[], replaying: Replaying, plain: boolean): Replay {
  const { moves } = replaying;
  const market = indexOfMarket(replaying.markets, section.market);
  const slots = new Int32Array(factors.map((factor) => section.first + factor));
  const deliveries = new Int32Array(factors.map((factor) => section.factors[factor]!.delivery));
  return (values, picks, scales, day) => {
    const width = picks.length;
    for (let path = 0; path < width; path++) {
      const move = moves[picks[path]!]!.curves[market]!;
      const { expiries, prices: past, first: front, last, toClose, least, allPositive } = move.deliveries;
      let far = front;
      for (let i = 0; i < deliveries.length; i++) {
        if (deliveries[i]! <= day) continue;
        const then = deliveries[i]! - (day - move.from);
        while (far < last && expiries[far]! < then) far++;
        const near = far > front && expiries[far]! > then ? far - 1 : far;
        const weight = near === far ? 0 : (then - expiries[near]!) / (expiries[far]! - expiries[near]!);
        const open = past[near]! + weight * (past[far]! - past[near]!);
        const close = past[near + toClose]! + weight * (past[far + toClose]! - past[near + toClose]!);
        const at = slots[i]! * width + path;
        const value = values[at]!;
        // Judged on the contracts, since a price interpolated across zero can be tiny and its relative change huge.
        const isRelative =
          !plain &&
          value > 0 &&
          (allPositive || Math.min(past[near]!, past[far]!, past[near + toClose]!, past[far + toClose]!) > least);
        values[at] = value + scales[path]! * (close - open) * (isRelative ? value / open : 1);
      }
    }
  };
}

/** A contract takes a past contract's move, and a delivery date a blend of its neighbours', so hedges stay hedged. */
export function replayPrices(section: CurveSection, replaying: Replaying): Replay {
  const { market, asOf, factors, first } = section;
  const history = historyOf(replaying.data, market);
  const isListed = hasContracts(history, asOf);
  const [atTenor, listed]: [number[], number[]] = [[], []];
  factors.forEach(({ keepsTenor }, i) => (!isListed || (replaying.tenors && keepsTenor) ? atTenor : listed).push(i));
  const moveAtTenor = atTenor.length > 0 && byTenor(section, atTenor, replaying, movesByDifferences(history, asOf));
  // Ranks and neighbours change along a path, so each of its days has a replay of its own.
  const byDay: Replay[] = [];
  return (values, picks, scales, day) => {
    if (moveAtTenor) moveAtTenor(values, picks, scales, day);
    if (listed.length === 0) return;
    byDay[day - asOf] ??= listedReplay(
      listedPrices(section, history, listed, day),
      first,
      rankChanges(replaying, market),
    );
    byDay[day - asOf]!(values, picks, scales, day);
  };
}
