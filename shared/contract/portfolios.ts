import { z } from 'zod';
import { portfolioName, positionChange, type PortfolioSummary, type PositionChange } from '../portfolios/portfolio.ts';
import { MAX_POSITIONS, positionList } from '../positions.ts';
import { byId, command, nothing, query } from './method.ts';

export const portfoliosContract = {
  'portfolios.list': query(nothing).returns<PortfolioSummary[]>(),
  'portfolios.create': command(
    z.object({ name: portfolioName, positions: positionList.default([]) }),
  ).returns<PortfolioSummary>(),
  'portfolios.copy': command(byId.extend({ name: portfolioName })).returns<PortfolioSummary>(),
  'portfolios.rename': command(byId.extend({ name: portfolioName })).returns<PortfolioSummary>(),
  'portfolios.delete': command(byId).returns<null>(),
  'portfolios.append': command(byId.extend({ positions: positionList })).returns<PositionChange[]>(),
  /** All or none. The answer is the changes as made, with the ids of new positions. */
  'portfolios.change': command(byId.extend({ changes: z.array(positionChange).max(2 * MAX_POSITIONS) })).returns<
    PositionChange[]
  >(),
};
