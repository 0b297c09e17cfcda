import type { portfoliosContract } from '../../../shared/contract/portfolios.ts';
import {
  changePositions,
  createPortfolio,
  deletePortfolio,
  readPortfolio,
  renamePortfolio,
} from '../../store/portfolios.ts';
import type { Service } from '../context.ts';
import { portfolioSummaries, summaryOf } from './catalogue.ts';

export const portfoliosService: Service<typeof portfoliosContract> = {
  'portfolios.list': (_, { db }) => portfolioSummaries(db),
  'portfolios.create': ({ name, positions }, { db }) => summaryOf(db, createPortfolio(db, name, positions)),
  'portfolios.copy': ({ id, name }, { db }) =>
    summaryOf(db, createPortfolio(db, name, readPortfolio(db, id).positions)),
  'portfolios.rename'({ id, name }, { db }) {
    renamePortfolio(db, id, name);
    return summaryOf(db, id);
  },
  'portfolios.delete'({ id }, { db }) {
    deletePortfolio(db, id);
    return null;
  },
  'portfolios.append': ({ id, positions }, { db }) =>
    changePositions(
      db,
      id,
      positions.map((after) => ({ before: null, after })),
    ),
  'portfolios.change': ({ id, changes }, { db }) => changePositions(db, id, changes),
};
