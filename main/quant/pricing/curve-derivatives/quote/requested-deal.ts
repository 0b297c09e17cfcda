import { dayOf, toIso, yearsBetween, type Day } from '../../../../../shared/domain/dates.ts';
import { countOf, formatNumber } from '../../../../../shared/domain/format.ts';
import { priceFormat } from '../../../../../shared/domain/market.ts';
import { contractLabel, toIsoMonth } from '../../../../../shared/domain/months.ts';
import { notice, type Notice } from '../../../../../shared/domain/notices/index.ts';
import { hasTerm, type Phrases } from '../../../../../shared/domain/pricer/payoffs.ts';
import type { Quote, QuoteRequest } from '../../../../../shared/domain/pricer/quote.ts';
import type { FactorVolatilities, PayoffTerms } from '../../../../../shared/domain/pricer/trade.ts';
import { sharedCalendar } from '../../../market/calendar.ts';
import { oldImplied, type CurveModel } from '../../../market/curve-model.ts';
import { historyOf, marketCurveOn, type MarketData } from '../../../market/market-data.ts';
import { fitQuadratic, type CurveFactors } from '../../../market/quadratic-curve.ts';
import { isHundredfoldOff } from '../../off-market.ts';
import { historicalVolatilities } from '../estimation.ts';
import { futureLoading, scaleVolatilities, varianceAfter } from '../factor-noise.ts';
import { parabola, type ForwardCurve } from '../forward-curve.ts';
import { fittedReach, forwardCurveOn, marketDeal } from '../market-deal.ts';
import type { Deal } from '../outlook.ts';
import { marketSchedule, typedSchedule } from './schedule.ts';

export interface SourcedVolatilities {
  readonly volatilities: FactorVolatilities;
  readonly source: string;
  /** The calibration that they are from. Its variance of the future at expiry may differ from theirs, as with seasons. */
  readonly model?: CurveModel;
}

/** A request with its gaps filled in. */
export interface RequestedDeal extends Pick<Quote, 'listing' | 'volatilitySource' | 'notices'> {
  readonly deal: Deal;
  readonly phrases: Phrases;
}

/** A typed curve has no date. Any weekday will do, and from a Monday the next one is a day away. */
const ANY_MONDAY = dayOf(2024, 1, 1);
/** Below this R² a parabola is a poor picture of the curve, as in a seasonal market. */
const POOR_FIT = 0.8;
const ROUNDING = 1e-9;

function termsOf(request: QuoteRequest, curve: ForwardCurve, delivery: Day, decimals: number): PayoffTerms {
  const { payoff, side, average, regime, trigger } = request;
  const quoted = (price: number): number => Number(price.toFixed(decimals));
  const { strike = quoted(curve.price(delivery)), slopeFloor = quoted(curve.slope) } = request;
  return { payoff, side, average, regime, trigger, strike, slopeFloor };
}

export function typedDeal(
  request: QuoteRequest,
  factors: CurveFactors,
  given: SourcedVolatilities,
  rate: number,
): RequestedDeal {
  const schedule = typedSchedule(request, ANY_MONDAY);
  const curve = parabola(ANY_MONDAY, factors);
  const terms = termsOf(request, curve, schedule.delivery, 6);
  const inYears = (day: Day): string => `in ${Number(yearsBetween(ANY_MONDAY, day).toFixed(4))} years`;
  const { volatilities, source } = given;
  return {
    deal: { ...schedule, terms, today: ANY_MONDAY, curve, pastCurve: () => curve, volatilities, rates: () => rate },
    phrases: {
      future: `the future that delivers ${inYears(schedule.delivery)}`,
      expiry: inYears(schedule.expiry),
      observations: 'each weekday to expiry',
      price: String,
    },
    listing: null,
    volatilitySource: source,
    notices: [],
  };
}

function doubts(deal: Deal, data: MarketData, market: string): Notice[] {
  const { terms, today, delivery } = deal;
  const quoted = marketCurveOn(data, market, today);
  const fit = fitQuadratic(quoted.curve, fittedReach(today, delivery));
  const found = [quoted.noticeFor(delivery)];
  if (!fit || deal.curve.day < today)
    found.push(notice('thin-curve', { date: toIso(today), used: toIso(deal.curve.day) }));
  else if (fit.rSquared < POOR_FIT) found.push(notice('poor-parabola', { rSquared: fit.rSquared }));
  if (hasTerm(terms.payoff, 'strike') && isHundredfoldOff(terms.strike, deal.curve.price(delivery))) {
    found.push(notice('far-strike', { strike: terms.strike }));
  }
  return found.filter((doubt) => doubt !== undefined);
}

/** Without `given`, the volatilities are estimated from the history over `window` changes. */
export function listedDeal(
  request: QuoteRequest,
  { data, market, asOf }: { data: MarketData; market: string; asOf: Day },
  given: SourcedVolatilities | { window: number },
): RequestedDeal {
  const history = historyOf(data, market);
  const { curve } = marketCurveOn(data, market, asOf);
  const schedule = marketSchedule(request, curve, sharedCalendar(history.market));
  const { delivery } = schedule;
  const terms = termsOf(request, forwardCurveOn(data, market, asOf, delivery), delivery, history.market.priceDecimals);

  function estimated(window: number): SourcedVolatilities {
    const { volatilities, changes } = historicalVolatilities(history, {
      asOf,
      window,
      reachDays: fittedReach(asOf, delivery),
    });
    return { volatilities, source: `${countOf(changes, 'price change')} to ${toIso(asOf)}` };
  }
  const { volatilities: steady, source, model } = 'window' in given ? estimated(given.window) : given;
  const fittedTo = model?.fittedTo ?? asOf;
  const [years, maturity] = [yearsBetween(asOf, schedule.expiry), yearsBetween(asOf, delivery)];
  const steadyVariance = varianceAfter(steady, years, futureLoading(maturity - years));
  const scale = Math.sqrt((model?.futuresVariance(years, maturity, history, asOf) ?? steadyVariance) / steadyVariance);
  const volatilities = Math.abs(scale - 1) > ROUNDING ? scaleVolatilities(steady, scale) : steady;
  const deal = marketDeal({ ...schedule, terms, volatilities }, data, market, asOf);
  const month = curve.months[curve.expiries.indexOf(delivery)];
  const dates = {
    observedFrom: toIso(schedule.observedFrom),
    expiry: toIso(schedule.expiry),
    delivery: toIso(delivery),
  };
  return {
    deal,
    phrases: {
      future: month === undefined ? `the future for ${dates.delivery}` : `the ${contractLabel(month)} future`,
      expiry: `on ${dates.expiry}`,
      observations: `each weekday from ${dates.observedFrom} to expiry`,
      price: (value) => formatNumber(value, priceFormat(history.market)),
    },
    listing: {
      market: history.market,
      asOf: toIso(asOf),
      contract: month === undefined ? null : toIsoMonth(month),
      trade: { ...terms, ...dates, volatilities, simulation: request.simulation },
    },
    volatilitySource: source,
    notices: [
      ...doubts(deal, data, market),
      ...(model ? oldImplied(model, asOf) : []),
      ...(fittedTo > asOf ? [notice('later-volatilities', { fittedTo: toIso(fittedTo) })] : []),
    ],
  };
}
