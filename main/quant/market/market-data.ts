import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Rates } from '../../../shared/domain/rates.ts';
import type { CurveModel } from './curve-model.ts';
import { daysPastCurve, deliveryPrice } from './delivery-price.ts';
import { curveAt, historyUpTo, indexOnOrBefore, type Curve, type History } from './history.ts';

/** All that a calculation reads of the market. A saved run keeps a copy, and so can be recomputed. */
export interface MarketData {
  readonly histories: ReadonlyMap<string, History>;
  readonly rates: Rates;
  /** By the id of the saved calibration. */
  readonly calibrations: ReadonlyMap<number, CurveModel>;
  /** For each market that has one, the calibration that prices deliveries past its last contract. */
  readonly extensions: ReadonlyMap<string, number>;
}

export function historyOf(data: MarketData, market: string): History {
  return required(data.histories.get(market), `The history of ${market}`);
}

export function marketDataUpTo(data: MarketData, day: Day): MarketData {
  const date = toIso(day);
  const known = data.rates.zeroCurves.filter((curve) => curve.date <= date);
  return {
    ...data,
    histories: new Map([...data.histories].map(([id, history]) => [id, historyUpTo(history, day)])),
    // With no curve left the flat rate would stand in unnoticed; keeping the first makes the gap an error instead.
    rates: { ...data.rates, zeroCurves: known.length > 0 ? known : data.rates.zeroCurves.slice(0, 1) },
  };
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
