import { Failure } from '../../../shared/domain/errors.ts';
import { monthLabel, toMonth } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { marketCurveOn } from '../market/market-data.ts';
import { lowerBound } from '../numerics/search.ts';
import { deltaLadder } from './ladder.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';

const LOT_DECIMALS = 4;

/**
 * Futures that keep their nearby rank, with a portfolio's delta in each. Fixed contracts were not quoted for most of a
 * history; these always were, so they backtest today's shape over all of it. They have no gamma or vega.
 */
export function rollingLadder(portfolio: PricedPortfolio): Position[] {
  return deltaLadder(portfolio).flatMap(({ market, month, lots }) => {
    const quantity = Number(lots.toFixed(LOT_DECIMALS));
    const { months, expiries } = marketCurveOn(portfolio.data, market, portfolio.asOf).curve;
    const index = months.indexOf(toMonth(month));
    if (index < 0) {
      throw new Failure('insufficient-data', `${market} ${monthLabel(month)} is not quoted, so it has no nearby rank.`);
    }
    // A forward can lean on the contract that expires today, whose rank the next one takes.
    const rank = Math.max(index - lowerBound(expiries, portfolio.asOf + 1) + 1, 1);
    return quantity === 0
      ? []
      : [{ type: 'future', market, quantity, quantityIn: 'lots', tags: [], contract: { kind: 'nearby', rank } }];
  });
}
