import type { Day } from '../../../../shared/domain/dates.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import { curvesOf, type FactorSet } from '../../factors/factor.ts';
import { replayOn } from '../../factors/index.ts';
import { marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { mean } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { replayScenarios } from './historical.ts';
import type { Scheme } from './scheme.ts';
import { volatilityFilter } from './volatility-filter.ts';
import { windowOf, type MoveWindow } from './window.ts';

const FEWEST_MOVES = 250;

/**
 * The size of each past move for this portfolio: for a linear portfolio, its P&L. What options add grows with the square
 * of a move, so that part enters by its root; otherwise doubled volatility would scale a straddle's P&L sixteenfold.
 */
function moveSizes(portfolio: PricedPortfolio, { markets, moves }: MoveWindow, progress: Progress): Float64Array {
  const replay = replayOn(portfolio, markets, 'contracts');
  const { asOf, deltas, isLinear, today } = portfolio;
  const prices = today.slice();
  const linear = new Float64Array(moves.length);
  function replayed(move: number): Float64Array {
    for (let node = 0; node < prices.length; node++) prices[node] = today[node]!;
    replay(prices, moves[move]!, 1, asOf);
    for (let node = 0; node < prices.length; node++) linear[move]! += deltas[node]! * (prices[node]! - today[node]!);
    return prices;
  }
  if (isLinear) {
    for (let move = 0; move < moves.length; move++) replayed(move);
    return linear;
  }
  const convex = portfolio
    .pnl({ count: moves.length, days: [asOf, asOf], at: replayed }, progress)
    .map((pnl, move) => Math.abs(pnl - linear[move]!));
  const typical = mean(convex);
  return linear.map((pnl, i) => (pnl < 0 ? -1 : 1) * Math.sqrt(pnl * pnl + typical * convex[i]!));
}

/**
 * The factors on `day` if no contract moves. A delivery date just after an expiring contract is marked at the next
 * contract once that one is gone. The step is known today, so it belongs in every scenario and in no past move.
 */
function pricesAfterExpiries(data: MarketData, target: FactorSet, day: Day): Float64Array {
  const prices = target.today.slice();
  for (const { market, first, factors } of curvesOf(target)) {
    const { expiries, settles } = marketCurveOn(data, market, target.asOf).curve;
    for (const [i, { delivery }] of factors.entries()) {
      const front = lowerBound(expiries, Math.min(delivery, day));
      if (front < expiries.length && delivery < expiries[front]!) prices[first + i] = settles[front]!;
    }
  }
  return prices;
}

/** Past moves of whole curves, each scaled by the portfolio's volatility today over its volatility then. */
export const filteredSimulation: Scheme = ({ portfolio, settings, progress }) => {
  const window = windowOf(portfolio.data, portfolio, {
    size: settings.window,
    atLeast: Math.min(settings.window, FEWEST_MOVES),
  });
  const filter = volatilityFilter(moveSizes(portfolio, window, progress));
  if (!filter) return replayScenarios(portfolio, window, settings);
  const notices = filter.converged ? window.notices : [...window.notices, notice('filter-not-converged', {})];
  return replayScenarios(portfolio, { ...window, notices }, settings, {
    scalesAlong: ({ picks, steps }) => filter.scalesAlong(picks, steps),
    startOf(target, day) {
      const prices = pricesAfterExpiries(portfolio.data, target, day);
      replayOn(target, window.markets, 'contracts')(prices, window.moves.at(-1)!, filter.recurrence, target.asOf);
      return prices;
    },
  });
};
