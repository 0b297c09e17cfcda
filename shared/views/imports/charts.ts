import type { ChartSpec } from '../../contract/chart-spec.ts';
import type { MarketReport } from '../../domain/imports/report.ts';
import { maturityLabel } from '../../domain/maturities.ts';
import { priceAxis } from '../markets/charts.ts';

export function frontChart(report: MarketReport): ChartSpec {
  return {
    title: `${report.market.id}: nearest price in the files`,
    x: { kind: 'date', title: 'Date' },
    y: priceAxis(report.market),
    series: [{ kind: 'line', name: 'Nearest price', points: report.front, thin: true }],
  };
}

export function lastCurveChart(report: MarketReport): ChartSpec {
  const points = report.lastCurve.map(([maturity, price]) => [maturityLabel(maturity), price] as const);
  return {
    title: `Curve on ${report.to ?? ''}`,
    x: { kind: 'category', title: 'Contract', categories: points.map(([label]) => label) },
    y: priceAxis(report.market),
    series: [{ kind: 'line', name: 'Settlement', points, markers: true }],
  };
}
