import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { cache } from '../../../shared/domain/cache.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { Analysis } from '../../../shared/domain/risk/analyses.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../../quant/pricing/priced-portfolio.ts';
import { consistently, type Db } from '../../store/database.ts';
import { snapshotOf } from '../runs/snapshot.ts';
import { dataFor, setupOf, type RiskSetup } from './setup.ts';

/** Questions come in series on the same prices, and what schemes work out is kept with one copy of those. */
const lastData = cache<MarketData>();

/** Puts a question to a portfolio as it now stands. `others` are positions that the question brings with it. */
export function analyse<Answer>(
  db: Db,
  request: RiskRequest,
  others: readonly Position[],
  answer: (portfolio: PricedPortfolio, setup: RiskSetup) => Answer,
): Analysis & Answer {
  const { setup, data } = consistently(db, () => {
    const read = setupOf(db, request);
    return { setup: read, data: dataFor(db, read, others) };
  });
  const shared = lastData(db, [snapshotOf(data).manifest.hash], () => data);
  const portfolio = pricePortfolio(setup.positions, shared, toDay(setup.asOf), setup.currency);
  return {
    asOf: setup.asOf,
    markets: marketsOf(setup.positions),
    currency: portfolio.currency,
    simulated: [...data.histories.values()].some(({ market }) => market.simulated),
    ...answer(portfolio, setup),
  };
}
