import type { ChartSpec } from '../charts/spec.ts';
import { decimal, percent } from '../format.ts';
import { priceFormat, priceUnit } from '../market.ts';
import { maturityLabel } from '../maturities.ts';
import type { MarketReport, RatesReport } from './report.ts';

function priceAxis({ market }: MarketReport): ChartSpec['y'] {
  return { kind: 'number', title: priceUnit(market), format: priceFormat(market) };
}

export function frontChart(report: MarketReport): ChartSpec {
  return {
    title: `${report.market.id}: nearest price in the files`,
    x: { kind: 'date', title: 'Date' },
    y: priceAxis(report),
    series: [{ kind: 'line', name: 'Nearest price', points: report.front, thin: true }],
  };
}

export function lastCurveChart(report: MarketReport): ChartSpec {
  const labels = report.lastCurve.map(([maturity]) => maturityLabel(maturity));
  const points = report.lastCurve.map(([maturity, price]) => [maturityLabel(maturity), price] as const);
  return {
    title: `Curve on ${report.to ?? ''}`,
    x: { kind: 'category', title: 'Contract', categories: labels },
    y: priceAxis(report),
    series: [{ kind: 'line', name: 'Settlement', points, markers: true }],
  };
}

export function zeroCurveChart({ to, lastCurve }: RatesReport): ChartSpec {
  return {
    title: `Zero curve on ${to}`,
    x: { kind: 'number', title: 'Years to maturity', format: decimal(2) },
    y: { kind: 'number', title: 'Continuously compounded rate', format: percent(2) },
    series: [{ kind: 'line', name: 'Zero rate', points: lastCurve, markers: true }],
  };
}
