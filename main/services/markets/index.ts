import { marketsContract } from '../../../shared/contract/markets.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import type { Maturity } from '../../../shared/domain/maturities.ts';
import { lengthOf, toIsoPeriod, toPeriod } from '../../../shared/domain/periods.ts';
import { periodOf } from '../../quant/market/history.ts';
import { readMarket } from '../../store/markets.ts';
import { portfoliosUsing } from '../../store/portfolios.ts';
import { editQuotes, listQuoteEdits, restoreQuotes, type QuoteKey } from '../../store/quote-edits.ts';
import { deleteZeroCurves, flatRate } from '../../store/rates.ts';
import { implement } from '../context.ts';
import { contractDates, deleteMarket, marketSummaries } from './catalogue.ts';
import { curveView, curveViews, factorHistory, nearbyHistory } from './curves.ts';
import { flagDetail } from './flag-detail.ts';
import { flagsOf, listFlags, resolveFlags } from './flags.ts';
import { productViews } from './products.ts';
import { exchangeSeries, ratesView, setExchangeRate } from './rates.ts';
import { addSampleMarket } from './sample.ts';
import { changeSpecification, importSpecifications, saveSpecification } from './specifications.ts';

function keyOf({ date, contract }: { date: IsoDate; contract: Maturity }): QuoteKey {
  const period = toPeriod(contract);
  return { day: toDay(date), month: period.first, span: lengthOf(period) };
}

export const feature = implement(marketsContract, {
  'markets.list': (_, context) => marketSummaries(context),
  'markets.curve': ({ market, date }, { db }) => curveView(db, readMarket(db, market), date),
  'markets.curves': ({ market, dates }, { db }) => curveViews(db, readMarket(db, market), dates),
  'markets.products': ({ market, date }, { db }) => productViews(db, readMarket(db, market), date),
  'markets.nearbys': ({ market }, { db }) => nearbyHistory(db, readMarket(db, market)),
  'markets.factors': ({ market }, { db }) => factorHistory(db, readMarket(db, market)),

  'markets.save'({ isNew, ...specification }, { db }) {
    saveSpecification(db, specification, isNew);
    return null;
  },
  'markets.specification': ({ market }, { db }) => readMarket(db, market),
  'markets.change': ({ market, fields, like }, { db }) => changeSpecification(db, market, fields, like),
  'markets.import': ({ name, text }, { db }) => importSpecifications(db, name, text),
  'markets.expiries': ({ year, ...specification }, { db }) => contractDates(db, specification, year),
  'markets.portfolios': ({ market }, { db }) => portfoliosUsing(db, readMarket(db, market).id),
  'markets.delete'({ market, withPortfolios }, { db }) {
    deleteMarket(db, market, withPortfolios);
    return null;
  },
  'markets.addSample'(_, context) {
    addSampleMarket(context);
    return null;
  },

  'quality.flags': ({ market }, { db }) => listFlags(db, readMarket(db, market)),
  'quality.detail'(request, { db }) {
    const market = readMarket(db, request.market);
    const flag = flagsOf(db, market).get(request.flag);
    return flag ? flagDetail(db, market, flag) : null;
  },
  'quality.resolve'({ market, flags, action }, context) {
    resolveFlags(context, market, flags, action);
    return null;
  },
  'quality.edits': ({ market }, { db }) =>
    listQuoteEdits(db, readMarket(db, market).id).map(({ day, month, span, ...edit }) => ({
      date: toIso(day),
      contract: toIsoPeriod(periodOf({ month, span })),
      ...edit,
    })),
  'quality.edit'({ market, quote, settle }, { db, now }) {
    editQuotes(db, readMarket(db, market).id, [{ ...keyOf(quote), settle }], now());
    return null;
  },
  'quality.restore'({ market, quotes }, { db }) {
    restoreQuotes(db, readMarket(db, market).id, quotes.map(keyOf));
    return null;
  },

  'rates.read': ({ date, currency }, { db }) => ratesView(db, date, currency),
  'rates.exchangeSeries': ({ from, to }, { db }) => exchangeSeries(db, from, to),
  'rates.setFlat'({ rate }, { db }) {
    flatRate.write(db, rate);
    return null;
  },
  'rates.setExchange'({ from, to, rate }, { db }) {
    setExchangeRate(db, from, to, rate);
    return null;
  },
  'rates.deleteZeroCurves'({ currency }, { db }) {
    deleteZeroCurves(db, currency);
    return null;
  },
});
