import { portfoliosContract } from '../../../shared/contract/portfolios.ts';
import { tenorForwards } from '../../../shared/domain/portfolios/portfolio.ts';
import { readMarket } from '../../store/markets.ts';
import {
  appendPositions,
  changePositions,
  createPortfolio,
  deletePortfolio,
  listPortfolios,
  renamePortfolio,
  reportingCurrency,
} from '../../store/portfolios.ts';
import { implement } from '../context.ts';
import { heldPortfolio } from '../ledger/holdings.ts';
import { portfolioIdNamed, summaryOf } from './catalogue.ts';
import { copyPortfolio } from './copy.ts';
import { editPositions, typedPosition } from './edit.ts';
import { importPositions } from './import.ts';
import { catalogueOf, previewSource } from './reading.ts';
import { currentValuation } from './saved-valuation.ts';
import { gridOf } from './value.ts';

export const feature = implement(portfoliosContract, {
  'portfolios.list': (_, { db }) => listPortfolios(db),
  'portfolios.named': ({ name, asOf }, { db }) => heldPortfolio(db, portfolioIdNamed(db, name), asOf),
  'portfolios.find': ({ name }, { db }) => summaryOf(db, portfolioIdNamed(db, name)),
  'portfolios.value': (request, { db }) => currentValuation(db, request),
  'portfolios.grid': ({ market, ...request }, { db }) => gridOf(db, request, market),
  'portfolios.setCurrency'({ id, currency }, { db }) {
    reportingCurrency(summaryOf(db, id).id).write(db, currency);
    return summaryOf(db, id);
  },

  'portfolios.create': ({ name, positions }, { db }) => summaryOf(db, createPortfolio(db, name, positions)),
  'portfolios.createForwards': ({ name, market, forwards, count }, { db }) =>
    summaryOf(db, createPortfolio(db, name, tenorForwards(readMarket(db, market).id, forwards, count))),
  'portfolios.copy': (request, { db }) => summaryOf(db, copyPortfolio(db, request)),
  'portfolios.rename'({ id, name }, { db }) {
    renamePortfolio(db, id, name);
    return summaryOf(db, id);
  },
  'portfolios.delete'({ id }, { db }) {
    deletePortfolio(db, id);
    return null;
  },

  'portfolios.parse': ({ text }, context) => typedPosition(text, catalogueOf(context)),
  'portfolios.edit': ({ id, edits }, context) => editPositions(context, id, edits),
  'portfolios.append': ({ id, positions }, { db }) => appendPositions(db, id, positions),
  'portfolios.change': ({ id, changes }, { db }) => changePositions(db, id, changes),

  'portfolios.preview': ({ asTrades, ...source }, context) => previewSource(source, context, asTrades),
  'portfolios.import': (request, context) => importPositions(context, request),
});
