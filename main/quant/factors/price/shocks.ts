import { DAYS_PER_YEAR, toDay, toIso, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { monthLabel, toMonth } from '../../../../shared/domain/months.ts';
import type { MarketShock, StressOf } from '../../../../shared/domain/risk/stress.ts';
import { isDifferential } from '../../market/differences.ts';
import type { Curve } from '../../market/history.ts';
import { moveBetween } from '../../market/joint-moves.ts';
import { historyOf, marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { proxyChange } from '../../market/proxies.ts';
import { FEWEST_CONTRACTS, fitQuadratic, quadraticPrice, usableContracts } from '../../market/quadratic-curve.ts';
import { interpolate } from '../../numerics/search.ts';
import { middleTenorOf, replayOnce, type CurveSection } from '../factor.ts';
import { replayPrices } from './replay.ts';

/** A fall in per cent stops at a price of zero, and a rise lifts a negative price too. */
function priceChange(change: number, unit: 'percent' | 'price', price: number): number {
  return unit === 'price' ? change : (Math.max(change, -100) / 100) * Math.abs(price);
}

function shifted({ factors, today }: CurveSection, changeAt: (delivery: Day, price: number) => number): Float64Array {
  return today.map((price, i) => price + changeAt(factors[i]!.delivery, price));
}

function contractChanges(test: StressOf<'contracts'>, curve: Curve): Float64Array {
  const changes = new Float64Array(curve.months.length);
  for (const { month, change } of test.changes) {
    const index = curve.months.indexOf(toMonth(month));
    if (index < 0) {
      const contract = `${test.market} ${monthLabel(month)}`;
      throw new Failure('insufficient-data', `${contract} is not quoted on ${toIso(curve.day)}.`);
    }
    changes[index] = priceChange(change, test.unit, curve.settles[index]!);
  }
  return changes;
}

/** Only the curve's quadratic trend is mirrored, so that a seasonal market keeps its seasons. */
function flipChanges(market: string, curve: Curve): Float64Array {
  const { day, expiries } = curve;
  const trend = fitQuadratic(curve, Infinity);
  if (!trend) {
    const usable = usableContracts(curve);
    throw new Failure(
      'insufficient-data',
      `${market} has ${countOf(usable, 'usable contract')} on ${toIso(day)}, and lacks ${FEWEST_CONTRACTS - usable} to have a shape.`,
    );
  }
  const trendAt = (delivery: Day): number => quadraticPrice(trend, yearsBetween(day, delivery));
  const pivot = trendAt(Math.min(day + DAYS_PER_YEAR, expiries[expiries.length - 1]!));
  return Float64Array.from(expiries, (expiry) => 2 * (pivot - trendAt(expiry)));
}

/** What moves a market that has no prices over the dates of a replay, if anything can. */
export function proxyIn(
  { from, to }: StressOf<'replay'>,
  data: MarketData,
  own: CurveSection,
): ReturnType<typeof proxyChange> {
  return proxyChange(data, { market: own.market, asOf: own.asOf, tenor: middleTenorOf(own) }, toDay(from), toDay(to));
}

function replayed(test: StressOf<'replay'>, data: MarketData, own: CurveSection): Float64Array {
  const { from, to } = test;
  if (toDay(to) > own.asOf) {
    throw new Failure('insufficient-data', `The replay ends on ${to}, after the as-of date ${toIso(own.asOf)}.`);
  }
  const change = proxyIn(test, data, own)?.change;
  if (change !== undefined) {
    const isPlain = isDifferential(historyOf(data, own.market));
    return shifted(own, (_, price) => (isPlain ? change : priceChange(100 * change, 'percent', price)));
  }
  const [markets, prices] = [[own.market], own.today.slice()];
  const move = moveBetween(data, markets, toDay(from), toDay(to));
  replayOnce(replayPrices({ ...own, first: 0 }, { data, markets, moves: [move], tenors: true }), prices, own.asOf);
  return prices;
}

export function shockedPrices(own: CurveSection, data: MarketData, test: MarketShock): Float64Array {
  if (test.kind === 'replay') return replayed(test, data, own);
  if (test.kind === 'curve') {
    return shifted(own, (delivery, price) =>
      priceChange(quadraticPrice(test, yearsBetween(own.asOf, delivery)), test.unit, price),
    );
  }
  const { curve } = marketCurveOn(data, own.market, own.asOf);
  const changes = test.kind === 'flip' ? flipChanges(own.market, curve) : contractChanges(test, curve);
  return shifted(own, (delivery) => interpolate(curve.expiries, changes, delivery));
}
