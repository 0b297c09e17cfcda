import type { Axis, ChartSpec, Point } from '../../contract/chart-spec.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { decimal, percent } from '../../domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../domain/market.ts';

export function priceAxis(market: MarketSpec): Axis {
  return { kind: 'number', title: `Settlement (${priceUnit(market)})`, format: priceFormat(market) };
}

/** Each point is years to maturity and a rate. */
export function zeroCurveChart(date: IsoDate, points: readonly Point[]): ChartSpec {
  return {
    title: `Zero curve on ${date}`,
    x: { kind: 'number', title: 'Years to maturity', format: decimal(2), min: 0 },
    y: { kind: 'number', title: 'Continuously compounded rate', format: percent(2) },
    series: [{ kind: 'line', name: 'Zero rate', markers: true, points }],
  };
}
