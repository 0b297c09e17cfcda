import { z } from 'zod';
import { isoDate, type IsoDate } from '../domain/dates.ts';
import { marketSpec } from '../domain/market.ts';
import { FLAG_ACTIONS, type EditView, type FlagDetail, type FlagView } from '../domain/markets/flags.ts';
import type {
  ContractDates,
  CurveView,
  FactorHistory,
  MarketSummary,
  NearbyHistory,
  ProductView,
  RatesView,
} from '../domain/markets/summaries.ts';
import { specification, specificationDraft, type Specification } from '../domain/specifications.ts';
import { command, nothing, query } from './method.ts';

/** By its id, a vendor's ticker or a word. */
const ofMarket = z.object({ market: z.string().min(1).max(80) });
const quoteKey = z.object({
  date: isoDate,
  contract: z
    .string()
    .regex(/^\d{4}-\d\d(\/\d{4}-\d\d)?$/, 'must be a month such as 2024-12, or months such as 2025-01/2025-03'),
});
const flagId = z.string().max(80);

const FRACTION = 'must lie between −10% and 100% a year; as a fraction, 4.5% is 0.045';
const flatRate = z.number().min(-0.1, FRACTION).max(1, FRACTION);
const currencyPair = z.object({ from: marketSpec.shape.currency, to: marketSpec.shape.currency });
const ofCurves = z.object({ currency: z.string().max(3).optional() });

export const marketsContract = {
  'markets.list': query(nothing).returns<MarketSummary[]>(),
  /** The latest curve on or before a date. */
  'markets.curve': query(ofMarket.extend({ date: isoDate.optional() })).returns<CurveView>(),
  /** The same for several dates, each curve once. */
  'markets.curves': query(ofMarket.extend({ dates: z.array(isoDate).max(20) })).returns<CurveView[]>(),
  /** The products quoted on a trading day, where quarters, seasons or years are among them. */
  'markets.products': query(ofMarket.extend({ date: isoDate })).returns<ProductView[]>(),
  'markets.nearbys': query(ofMarket).returns<NearbyHistory>(),
  'markets.factors': query(ofMarket).returns<FactorHistory>(),

  'markets.save': command(specificationDraft.extend({ isNew: z.boolean() })).returns<null>(),
  'markets.specification': query(ofMarket).returns<Specification>(),
  /** Some fields of a market's specification. A new market starts from `like`, or else blank. */
  'markets.change': command(
    ofMarket.extend({ fields: z.record(z.string(), z.unknown()), like: ofMarket.shape.market.optional() }),
  ).returns<Specification>(),
  /** The text of a file of specifications. */
  'markets.import': command(z.object({ name: z.string().max(500), text: z.string().max(5e6) })).returns<
    Specification[]
  >(),
  /** The dates that a specification, saved or not, gives its contracts of one year. */
  'markets.expiries': query(specification.extend({ year: z.number().int().min(1900).max(2200) })).returns<
    ContractDates[]
  >(),
  'markets.portfolios': query(ofMarket).returns<string[]>(),
  'markets.delete': command(ofMarket.extend({ withPortfolios: z.boolean().default(false) })).returns<null>(),
  'markets.addSample': command(nothing).returns<null>(),

  'quality.flags': query(ofMarket).returns<FlagView[]>(),
  'quality.detail': query(ofMarket.extend({ flag: flagId })).returns<FlagDetail | null>(),
  'quality.resolve': command(
    ofMarket.extend({ flags: z.array(flagId).min(1), action: z.enum(FLAG_ACTIONS) }),
  ).returns<null>(),
  'quality.edits': query(ofMarket).returns<EditView[]>(),
  /** A null price excludes the quote. */
  'quality.edit': command(ofMarket.extend({ quote: quoteKey, settle: z.number().nullable() })).returns<null>(),
  'quality.restore': command(ofMarket.extend({ quotes: z.array(quoteKey).min(1) })).returns<null>(),

  'rates.read': query(ofCurves.extend({ date: isoDate.optional() })).returns<RatesView>(),
  /** A pair's history, crossed through others if need be. */
  'rates.exchangeSeries': query(currencyPair).returns<[IsoDate, number][]>(),
  'rates.setFlat': command(z.object({ rate: flatRate })).returns<null>(),
  /** A null rate removes the pair. */
  'rates.setExchange': command(currencyPair.extend({ rate: z.number().positive().nullable() })).returns<null>(),
  'rates.deleteZeroCurves': command(ofCurves).returns<null>(),
};
