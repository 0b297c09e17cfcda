import { Failure } from '../../../shared/domain/errors.ts';
import { monthLabel, toMonth } from '../../../shared/domain/months.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { historyOf, marketCurveOn } from '../market/market-data.ts';
import { nearbyMonths } from '../market/ranks.ts';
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
    const { curve } = marketCurveOn(portfolio.data, market, portfolio.asOf);
    if (!curve.months.includes(toMonth(month))) {
      throw new Failure('insufficient-data', `${market} ${monthLabel(month)} is not quoted, so it has no nearby rank.`);
    }
    // A forward can lean on the contract that expires today, whose rank the next one takes.
    const nearbys = nearbyMonths(historyOf(portfolio.data, market).market, curve, portfolio.asOf + 1);
    const rank = Math.max(nearbys.indexOf(toMonth(month)) + 1, 1);
    return quantity === 0
      ? []
      : [{ type: 'future', market, quantity, quantityIn: 'lots', tags: [], contract: { kind: 'nearby', rank } }];
  });
}
