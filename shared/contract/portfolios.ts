import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import type { Outcome } from '../domain/errors.ts';
import { inCurrency, marketId, marketSpec } from '../domain/market.ts';
import { positionText } from '../domain/portfolios/fields.ts';
import { positionImport, positionSource } from '../domain/portfolios/import.ts';
import type { OpenQuestion, PositionsImported, PositionsRead } from '../domain/portfolios/import.ts';
import {
  portfolioName,
  positionChange,
  positionEdit,
  positionFilter,
  STANDARD_FORWARDS,
  tenorForward,
} from '../domain/portfolios/portfolio.ts';
import type {
  EditOutcome,
  Portfolio,
  PortfolioSummary,
  PositionChange,
  ValuedPortfolio,
} from '../domain/portfolios/portfolio.ts';
import type { PnlGrid } from '../domain/portfolios/valuation.ts';
import { MAX_POSITIONS, positionList, type Position } from '../domain/positions.ts';
import { recordId } from '../domain/references.ts';
import { byId, command, job, nothing, query, study } from './method.ts';

const RATE = 'must be a fraction such as 0.05';
const valued = {
  id: recordId,
  asOf: isoDate.optional(),
  rate: z.number().min(-0.5, RATE).lt(1, RATE).optional(),
  ...inCurrency,
};

export const portfoliosContract = {
  'portfolios.list': query(nothing).returns<PortfolioSummary[]>(),
  /** With what it held on a date, or else its latest positions. */
  'portfolios.named': query(() => z.object({ name: portfolioName, asOf: isoDate.optional() })).returns<Portfolio>(),
  'portfolios.find': query(() => z.object({ name: portfolioName })).returns<PortfolioSummary>(),
  'portfolios.value': query(() => positionFilter.extend(valued)).returns<ValuedPortfolio>(),
  /** Of the positions that can be priced. */
  'portfolios.grid': study(() => positionFilter.extend({ ...valued, market: marketId.optional() })).returns<PnlGrid>(),
  'portfolios.setCurrency': command(() =>
    byId.extend({ currency: marketSpec.shape.currency.nullable() }),
  ).returns<PortfolioSummary>(),

  'portfolios.create': command(() =>
    z.object({ name: portfolioName, positions: positionList.default([]) }),
  ).returns<PortfolioSummary>(),
  'portfolios.createForwards': command(() =>
    z.object({
      name: portfolioName,
      market: z.string().max(80),
      forwards: z.array(tenorForward).min(1).max(MAX_POSITIONS).default(STANDARD_FORWARDS),
      count: z.enum(['weekdays', 'calendar']).default('weekdays'),
    }),
  ).returns<PortfolioSummary>(),
  /** A `rolling` copy holds the delta ladder of the as-of date as nearby futures, for long backtests. */
  'portfolios.copy': command(() =>
    byId.extend({ name: portfolioName, rolling: z.boolean().default(false), asOf: isoDate.optional() }),
  ).returns<PortfolioSummary>(),
  'portfolios.rename': command(() => byId.extend({ name: portfolioName })).returns<PortfolioSummary>(),
  'portfolios.delete': command(byId).returns<null>(),

  /** A typed position, read or explained. Nothing is saved. */
  'portfolios.parse': query(() => z.object({ text: positionText })).returns<Outcome<Position>>(),
  'portfolios.edit': command(() =>
    byId.extend({ edits: z.array(positionEdit).max(MAX_POSITIONS) }),
  ).returns<EditOutcome>(),
  'portfolios.append': command(() => byId.extend({ positions: positionList })).returns<PositionChange[]>(),
  /** All or none. The answer is the changes as made, with the ids of new positions. */
  'portfolios.change': command(() => byId.extend({ changes: z.array(positionChange).max(2 * MAX_POSITIONS) })).returns<
    PositionChange[]
  >(),

  'portfolios.preview': query(() => positionSource.extend({ asTrades: z.boolean().default(false) })).returns<
    PositionsRead | OpenQuestion
  >(),
  'portfolios.import': job('Importing positions', () => positionImport).returns<PositionsImported>(),
};
