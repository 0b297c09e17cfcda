import type { Axis, ChartSpec, Point } from '../../contract/chart-spec.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { decimal, percent } from '../../domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../domain/market.ts';
import type { CurrencyPair } from '../../domain/rates.ts';

export function priceAxis(market: MarketSpec): Axis {
  return { kind: 'number', title: `Settlement (${priceUnit(market)})`, format: priceFormat(market) };
}

/** Each point is years to maturity and a rate. */
export function zeroCurveChart(date: IsoDate, points: readonly Point[], currency?: string): ChartSpec {
  return {
    title: `${currency ? `${currency} zero` : 'Zero'} curve on ${date}`,
    x: { kind: 'number', title: 'Years to maturity', format: decimal(2), min: 0 },
    y: { kind: 'number', title: 'Continuously compounded rate', format: percent(2) },
    series: [{ kind: 'line', name: 'Zero rate', markers: true, points }],
  };
}

export function exchangeRateChart({ from, to }: CurrencyPair, points: readonly Point[]): ChartSpec {
  return {
    title: `${from}/${to}`,
    x: { kind: 'date', title: 'Date' },
    y: { kind: 'number', title: `${to} for one ${from}`, format: decimal(4) },
    series: [{ kind: 'line', name: `${from}/${to}`, points }],
  };
}
