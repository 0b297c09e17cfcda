import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { CurveModel } from './curve-model.ts';
import { daysPastCurve, deliveryPrice } from './delivery-price.ts';
import { curveAt, historyUpTo, indexOnOrBefore, type Curve, type History } from './history.ts';
import { ratesUpTo } from './rates.ts';
import { surfaceHistoryUpTo, surfaceOn, type Surface, type SurfaceHistory } from './surfaces/surface.ts';

export interface MarketSurfaces {
  readonly own?: SurfaceHistory;
  /** Its moves stand in on days when the market's own surface has none. */
  readonly proxy?: SurfaceHistory;
}

/** All that a calculation reads of the market. A saved run keeps a copy, and so can be recomputed. */
export interface MarketData {
  readonly histories: ReadonlyMap<string, History>;
  /** For each market that has either, its own volatility surfaces and those of its proxy. */
  readonly surfaces: ReadonlyMap<string, MarketSurfaces>;
  readonly rates: Rates;
  /** What amounts are reported in, if not the currency that the markets suggest. */
  readonly currency?: string;
  /** By the id of the saved calibration. */
  readonly calibrations: ReadonlyMap<number, CurveModel>;
  /** For each market that has one, the calibration that prices deliveries past its last contract. */
  readonly extensions: ReadonlyMap<string, number>;
}

export function historyOf(data: MarketData, market: string): History {
  return required(data.histories.get(market), `The history of ${market}`);
}

export function marketDataUpTo(data: MarketData, day: Day): MarketData {
  const surfacesUpTo = ({ own, proxy }: MarketSurfaces): MarketSurfaces => ({
    own: own && surfaceHistoryUpTo(own, day),
    proxy: proxy && surfaceHistoryUpTo(proxy, day),
  });
  return {
    ...data,
    histories: new Map([...data.histories].map(([id, history]) => [id, historyUpTo(history, day)])),
    surfaces: new Map([...data.surfaces].map(([id, surfaces]) => [id, surfacesUpTo(surfaces)])),
    rates: ratesUpTo(data.rates, day),
  };
}

/** A market's latest volatility surface on or before a day. */
export function marketSurfaceOn(data: MarketData, market: string, day: Day): Surface | undefined {
  const own = data.surfaces.get(market)?.own;
  return own && surfaceOn(own, data.rates, day);
}

/** A surface older than this says too little of today to mark anything by. */
const OLDEST_SURFACE_DAYS = 31;

/** The surface that a market's options are marked to on a day. */
export function markingSurfaceOn(data: MarketData, market: string, day: Day): Surface | undefined {
  const surface = marketSurfaceOn(data, market, day);
  return surface && surface.day >= day - OLDEST_SURFACE_DAYS ? surface : undefined;
}

export function extensionOf(data: MarketData, market: string): CurveModel | undefined {
  const id = data.extensions.get(market);
  return id === undefined ? undefined : data.calibrations.get(id);
}

/** A market's latest curve on or before a day, with its prices for any delivery. */
export interface MarketCurve {
  readonly curve: Curve;
  /** From the market, or past its reach from the extending calibration. Undefined when neither gives one. */
  price(delivery: Day): number | undefined;
  /** What the user should know about a delivery that is priced past the last contract. */
  noticeFor(delivery: Day): Notice | undefined;
}

export function marketCurveOn(data: MarketData, market: string, day: Day): MarketCurve {
  const history = historyOf(data, market);
  const index = indexOnOrBefore(history, day);
  if (index < 0) {
    throw new Failure(
      'insufficient-data',
      `${market} has no prices on or before ${toIso(day)}.`,
      'Choose a later date, or import earlier prices.',
    );
  }
  const curve = curveAt(history, index);
  const model = extensionOf(data, market);
  let extended: ((delivery: Day) => number) | undefined;
  return {
    curve,
    price: (delivery) =>
      deliveryPrice(curve, delivery) ?? (extended ??= model?.extension(history, curve.day))?.(delivery),
    noticeFor(delivery) {
      if (daysPastCurve(curve, delivery) <= 0) return undefined;
      const source = deliveryPrice(curve, delivery) === undefined ? model?.name : undefined;
      return notice('extrapolated-price', { market, delivery: toIso(delivery), model: source });
    },
  };
}
