import type { Day } from '../../../../shared/domain/dates.ts';
import type { CurveMove } from '../../market/curve-move.ts';
import { movesByDifferences } from '../../market/differences.ts';
import { indexOfMarket } from '../../market/joint-moves.ts';
import { historyOf } from '../../market/market-data.ts';
import type { CurveSection, Replay, Replaying } from '../factor.ts';
import { hasContracts, listedPrices, listedReplay } from './listed.ts';

type CurveReplay = (values: Float64Array, move: CurveMove, scale: number, day: Day) => void;

/**
 * Gives each price the relative change of the delivery date that had its tenor when the move began, or the plain change
 * where a price is not positive. Outside the contracts quoted on both days, it takes the nearest one's.
 */
function byTenor(section: CurveSection, factors: readonly number[], plain: boolean): CurveReplay {
  const slots = new Int32Array(factors.map((factor) => section.first + factor));
  const deliveries = new Int32Array(factors.map((factor) => section.factors[factor]!.delivery));
  return (values, move, scale, day) => {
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
      const value = values[slots[i]!]!;
      // Judged on the contracts, since a price interpolated across zero can be tiny and its relative change huge.
      const isRelative =
        !plain &&
        value > 0 &&
        (allPositive || Math.min(past[near]!, past[far]!, past[near + toClose]!, past[far + toClose]!) > least);
      values[slots[i]!] = value + scale * (close - open) * (isRelative ? value / open : 1);
    }
  };
}

/** A contract takes a past contract's move, and a delivery date a blend of its neighbours', so hedges stay hedged. */
export function replayPrices(section: CurveSection, { data, markets, tenors }: Replaying): Replay {
  const history = historyOf(data, section.market);
  const market = indexOfMarket(markets, section.market);
  const isListed = hasContracts(history, section.asOf);
  const keepsTenor = (factor: number): boolean => !isListed || (tenors && section.factors[factor]!.keepsTenor === true);
  const all = [...section.factors.keys()];
  const [atTenor, listed] = [all.filter(keepsTenor), all.filter((factor) => !keepsTenor(factor))];
  const moveAtTenor = byTenor(section, atTenor, movesByDifferences(history, section.asOf));
  // Ranks and neighbours change along a path, so each of its days has a replay of its own.
  const byDay: ReturnType<typeof listedReplay>[] = [];
  return (values, { curves }, scale, day) => {
    if (atTenor.length > 0) moveAtTenor(values, curves[market]!, scale, day);
    if (listed.length === 0) return;
    const replay = (byDay[day - section.asOf] ??= listedReplay(
      listedPrices(section, history, listed, day),
      section.first,
    ));
    replay(values, curves[market]!.contracts, scale);
  };
}
