import type { Day } from '../../../../shared/domain/dates.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import { marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { mean } from '../../numerics/statistics.ts';
import type { Book } from '../../pricing/book.ts';
import { filterBook } from './book-filter.ts';
import { replayScenarios } from './historical.ts';
import { replayOn } from './replay.ts';
import { nodesByMarket, type PricedNodes, type Scheme } from './scheme.ts';
import { windowOf, type MoveWindow } from './window.ts';

const FEWEST_MOVES = 250;

/**
 * The size of each past move as this book feels it: for a linear book, its P&L. What options add grows with the square
 * of a move, so that part enters by its root; otherwise doubled volatility would scale a straddle's P&L sixteenfold.
 */
function feltMoves(book: Book, { markets, moves }: MoveWindow, progress: Progress): Float64Array {
  const replay = replayOn(book, markets, 'contracts');
  const { asOf, deltas, isLinear, prices: today } = book;
  const prices = today.slice();
  const linear = new Float64Array(moves.length);
  function replayed(move: number): Float64Array {
    if (move % 32 === 0) progress(move / moves.length);
    for (let node = 0; node < prices.length; node++) prices[node] = today[node]!;
    replay(prices, moves[move]!, 1, asOf);
    for (let node = 0; node < prices.length; node++) linear[move]! += deltas[node]! * (prices[node]! - today[node]!);
    return prices;
  }
  if (isLinear) {
    for (let move = 0; move < moves.length; move++) replayed(move);
    return linear;
  }
  const convex = book
    .pnlInEach({ day: asOf }, moves.length, replayed)
    .map((pnl, move) => Math.abs(pnl - linear[move]!));
  const typical = mean(convex);
  return linear.map((pnl, i) => (pnl < 0 ? -1 : 1) * Math.sqrt(pnl * pnl + typical * convex[i]!));
}

/**
 * The nodes' prices on `day` if no contract moves. A delivery date just after an expiring contract is marked at the next
 * contract once that one is gone. The step is known today, so it belongs in every scenario and in no past move.
 */
function pricesAfterExpiries(data: MarketData, target: PricedNodes, day: Day): Float64Array {
  const prices = target.prices.slice();
  for (const { market, first, end } of nodesByMarket(target)) {
    const { expiries, settles } = marketCurveOn(data, market, target.asOf).curve;
    for (let node = first; node < end; node++) {
      const { delivery } = target.nodes[node]!;
      const front = lowerBound(expiries, Math.min(delivery, day));
      if (front < expiries.length && delivery < expiries[front]!) prices[node] = settles[front]!;
    }
  }
  return prices;
}

/** Past moves of whole curves, each scaled by the book's volatility today over its volatility then. */
export const filteredSimulation: Scheme = ({ past, book, settings, progress }) => {
  const window = windowOf(past, book, { size: settings.window, atLeast: Math.min(settings.window, FEWEST_MOVES) });
  const filter = filterBook(feltMoves(book, window, progress));
  if (!filter) return replayScenarios(book, window, settings);
  const warnings = filter.converged
    ? window.warnings
    : [
        ...window.warnings,
        'The GARCH fit to the book’s P&L did not converge, and the best parameters reached stand in.',
      ];
  return replayScenarios(book, { ...window, warnings }, settings, {
    scalesAlong: ({ picks, steps }) => filter.scalesAlong(picks, steps),
    startOf(target, day) {
      const prices = pricesAfterExpiries(past.data, target, day);
      replayOn(target, window.markets, 'contracts')(prices, window.moves.at(-1)!, filter.recurrence, target.asOf);
      return prices;
    },
  });
};
