import type { PnlGrid } from '../../../../shared/domain/portfolios/valuation.ts';
import { shockedValues } from '../../factors/index.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';

const PRICES = [-30, -20, -10, -5, 0, 5, 10, 20, 30];
const VOLATILITIES = [100, 50, 25, 10, 0, -10, -25, -50];

/** The P&L of a stress test of one market, or of all, for each change of price against each change of volatility. */
export function pnlGrid(portfolio: PricedPortfolio, market: string | undefined): PnlGrid {
  const { asOf, data, currency } = portfolio;
  const shock = { name: '', market, kind: 'curve', unit: 'percent', slope: 0, curvature: 0 } as const;
  const rows = VOLATILITIES.map((change) => {
    const at = (column: number): Float64Array =>
      shockedValues(portfolio, data, { ...shock, level: PRICES[column]!, volatility: change });
    return { volatility: change, pnl: [...portfolio.pnl({ count: PRICES.length, days: [asOf, asOf], at })] };
  });
  return { currency, prices: PRICES, rows };
}
