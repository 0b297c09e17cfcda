import { DAYS_PER_YEAR, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import type { Curve } from '../../market/history.ts';
import { historyOf, marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { fitQuadratic } from '../../market/quadratic-curve.ts';
import { ratesIn, yieldCurveOn } from '../../market/rates.ts';
import { interpolate } from '../../numerics/search.ts';
import { LONGEST_GAP_DAYS } from '../market-prices.ts';
import type { ForwardCurve } from './forward-curve.ts';
import type { Deal } from './outlook.ts';

/** The factors are fitted over a year, or as far as the future if that is longer. */
export const fittedReach = (day: Day, delivery: Day): number => Math.max(DAYS_PER_YEAR, delivery - day);

/** `future` is the price for `delivery`, which may lie past the last contract. Undefined if too thin to fit. */
export function fittedCurve(curve: Curve, delivery: Day, future: number): ForwardCurve | undefined {
  const fit = fitQuadratic(curve, fittedReach(curve.day, delivery));
  if (!fit) return undefined;
  const isBeyond = delivery > curve.expiries.at(-1)!;
  const kinks = isBeyond ? [...curve.expiries, delivery] : curve.expiries;
  const prices = isBeyond ? [...curve.settles, future] : curve.settles;
  const { slope, curvature } = fit;
  return { day: curve.day, slope, curvature, kinks, price: (day) => interpolate(kinks, prices, day) };
}

/** The latest curve by `day` that prices the future and can be fitted. */
export function forwardCurveOn(data: MarketData, market: string, day: Day, delivery: Day): ForwardCurve {
  for (let latest = day; latest >= day - LONGEST_GAP_DAYS; latest--) {
    const quoted = marketCurveOn(data, market, latest);
    if (quoted.curve.day < day - LONGEST_GAP_DAYS) break;
    const future = quoted.price(delivery);
    const fitted = future === undefined ? undefined : fittedCurve(quoted.curve, delivery, future);
    if (fitted) return fitted;
  }
  throw new Failure(
    'insufficient-data',
    `In the week to ${toIso(day)}, ${market} has no curve of three contracts or more that reaches ${toIso(delivery)}.`,
    'Import more prices, choose a nearer future, or let a calibration extend the curve.',
  );
}

type DealTerms = Pick<Deal, 'terms' | 'observedFrom' | 'expiry' | 'delivery' | 'volatilities'>;

/** A trade in a market as it stood on `asOf`, or at its expiry if that came first. */
export function marketDeal(trade: DealTerms, data: MarketData, market: string, asOf: Day): Deal {
  const today = Math.min(asOf, trade.expiry);
  const curves = new Map<Day, ForwardCurve>();
  function curveOn(day: Day): ForwardCurve {
    const curve = curves.get(day) ?? forwardCurveOn(data, market, day, trade.delivery);
    curves.set(day, curve);
    return curve;
  }
  return {
    ...trade,
    today,
    curve: curveOn(today),
    pastCurve: curveOn,
    rates: yieldCurveOn(ratesIn(data.rates, historyOf(data, market).market.currency), asOf),
  };
}
