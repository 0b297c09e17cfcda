import { cache } from '../../../shared/domain/cache.ts';
import type { CurveMove, PricePairs } from './curve-move.ts';
import { indexOfMarket, type JointMove } from './joint-moves.ts';
import type { MarketData } from './market-data.ts';

/** Prices that are not both above `least` have no relative change, and give their plain one as the `rest`. */
type Kind = 'relative' | 'rest' | 'plain';

function columnOf(pairs: readonly PricePairs[], rank: number, kind: Kind): Float64Array {
  const column = new Float64Array(pairs.length);
  for (let move = 0; move < column.length; move++) {
    const { prices, first, last, toClose, least } = pairs[move]!;
    const index = Math.min(first + rank, last);
    const open = prices[index]!;
    const close = prices[index + toClose]!;
    const isRelative = kind !== 'plain' && open > least && close > least;
    if (isRelative === (kind === 'relative')) column[move] = isRelative ? (close - open) / open : close - open;
  }
  return column;
}

function addMultiple(totals: Float64Array, by: number, column: Float64Array, from: number, to: number): void {
  for (let move = from; move < to; move++) totals[move]! += by * column[move]!;
}

/** One market's moves over a window, as a column for each rank. Each is read from the history once, when first needed. */
export class RankChanges {
  readonly moves: readonly CurveMove[];
  readonly pairs: readonly PricePairs[];
  /** For each move, the index of the next that quotes other contracts. */
  readonly ends: Int32Array;
  /** The indices of the moves in which some price has no relative change. */
  readonly plainMoves: readonly number[];
  private readonly relative: Float64Array[] = [];
  private readonly rest: Float64Array[] = [];
  private readonly plain: Float64Array[] = [];

  constructor(moves: readonly CurveMove[]) {
    const pairs = moves.map(({ contracts }) => contracts);
    const ends = new Int32Array(pairs.length).fill(pairs.length);
    for (let move = pairs.length - 2; move >= 0; move--) {
      ends[move] = pairs[move + 1]!.expiryHash === pairs[move]!.expiryHash ? ends[move + 1]! : move + 1;
    }
    this.moves = moves;
    this.pairs = pairs;
    this.ends = ends;
    const plainMoves: number[] = [];
    moves.forEach(({ contracts, deliveries }, move) => {
      if (!contracts.allPositive || !deliveries.allPositive) plainMoves.push(move);
    });
    this.plainMoves = plainMoves;
  }

  /** Adds `weight` times what a price gains from a rank in each move from `from` up to `to`. A price of 0 takes plain changes. */
  add(totals: Float64Array, weight: number, price: number, rank: number, from: number, to: number): void {
    const { relative, rest, plain, pairs } = this;
    if (price > 0) {
      addMultiple(totals, weight * price, (relative[rank] ??= columnOf(pairs, rank, 'relative')), from, to);
      if (this.plainMoves.length > 0)
        addMultiple(totals, weight, (rest[rank] ??= columnOf(pairs, rank, 'rest')), from, to);
    } else addMultiple(totals, weight, (plain[rank] ??= columnOf(pairs, rank, 'plain')), from, to);
  }
}

const [ofWindow, latest] = [cache<RankChanges>(), cache<RankChanges>()];

/** `markets` are those of the moves. A portfolio's books and markets mostly have the same moves, and so share these. */
export function rankChanges(
  { data, markets, moves }: { data: MarketData; markets: readonly string[]; moves: readonly JointMove[] },
  market: string,
): RankChanges {
  function find(): RankChanges {
    const index = indexOfMarket(markets, market);
    const own = moves.map(({ curves }) => curves[index]!);
    return latest(data, own, () => new RankChanges(own), market);
  }
  return ofWindow(moves, [], find, market);
}
