import type { Axis, ChartSpec, Point, Series } from '../../contract/chart-spec.ts';
import { COUNT, formatLevel, money } from '../../domain/format.ts';
import { priceFormat, priceUnit, type MarketSpec } from '../../domain/market.ts';
import { monthLabel, type IsoMonth } from '../../domain/months.ts';
import type { ScenarioCurve } from '../../domain/risk/analyses.ts';
import { FAN_BANDS, largestContributions } from '../../domain/risk/run.ts';
import type { Contribution, CurveFan, DayPnl, RiskResult } from '../../domain/risk/run.ts';
import { pnlRows } from './tables.ts';

const moneyAxis = (title: string, currency: string): Axis => ({
  kind: 'number',
  title: `${title} (${currency})`,
  format: money(currency),
});

/** A round width that gives at most 60 bins, and fewer for fewer scenarios. */
function binWidth(range: number, count: number): number {
  const rough = range / Math.min(Math.max(1.5 * Math.sqrt(count), 20), 60) || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 2.5, 5].find((step) => step * power >= rough) ?? 10);
}

export function histogramChart(result: RiskResult): ChartSpec {
  const sorted = Float64Array.from(result.scenarios.pnl).sort();
  const [lowest = 0, highest = 0] = [sorted.at(0), sorted.at(-1)];
  const width = binWidth(highest - lowest, sorted.length);
  // An edge falls on VaR, so that no bar is partly beyond it.
  const binOf = (pnl: number): number => Math.floor((pnl + result.var) / width);
  const counts = new Map<number, number>();
  for (let bin = binOf(lowest); bin <= binOf(highest); bin++) counts.set(bin, 0);
  for (const pnl of sorted) counts.set(binOf(pnl), (counts.get(binOf(pnl)) ?? 0) + 1);
  const middleOf = (bin: number): number => (highest > lowest ? (bin + 0.5) * width - result.var : lowest);
  const bars = (beyond: boolean): Point[] =>
    [...counts].map(([bin, count]) => [middleOf(bin), bin < 0 === beyond ? count : null]);
  return {
    title: 'P&L across the scenarios',
    x: moneyAxis('P&L', result.currency),
    y: { kind: 'number', title: 'Scenarios', format: COUNT },
    series: [
      { kind: 'bar', name: 'Within VaR', points: bars(false), stacked: true, colour: 0 },
      { kind: 'bar', name: 'Beyond VaR', points: bars(true), stacked: true, colour: 'loss' },
    ],
    rules: [
      { axis: 'x', at: -result.var, label: 'VaR', colour: 'ink' },
      { axis: 'x', at: -result.es, label: 'ES', colour: 'loss' },
    ],
  };
}

interface Dated {
  readonly month: IsoMonth;
  readonly expiry: string;
}

function curveLine<Row extends Dated>(
  rows: readonly Row[],
  name: string,
  priceOf: (row: Row) => number | null,
): Series & { kind: 'line' } {
  return { kind: 'line', name, points: rows.map((row) => [row.expiry, priceOf(row), monthLabel(row.month)]) };
}

function curveChart(title: string, market: MarketSpec, series: readonly Series[]): ChartSpec {
  return {
    title,
    x: { kind: 'date', title: 'Last trading day' },
    y: { kind: 'number', title: `Price (${priceUnit(market)})`, format: priceFormat(market) },
    series,
  };
}

export function fanChart({ market, contracts }: CurveFan): ChartSpec {
  const bands = FAN_BANDS.map((share, band): Series => ({
    kind: 'band',
    name: `Middle ${formatLevel(share)}`,
    colour: 0,
    points: contracts.map(({ expiry, price, bands }) => [expiry, ...(bands[band] ?? ([price, price] as const))]),
  }));
  return curveChart(`${market.id} curve across the scenarios`, market, [
    ...bands,
    { ...curveLine(contracts, 'Today', (row) => row.price), colour: 'ink', markers: true },
    { ...curveLine(contracts, 'Worst scenarios', (row) => row.tailPrice), colour: 'loss', dashed: true },
  ]);
}

export function settlementChart({ market, contracts }: CurveFan): ChartSpec {
  return curveChart(`${market.id} settlements`, market, [
    { ...curveLine(contracts, 'Day before', (row) => row.previousPrice), colour: 'muted', dashed: true },
    { ...curveLine(contracts, 'As-of date', (row) => row.price), colour: 0, markers: true },
  ]);
}

export function curveMoveChart({ market, contracts }: ScenarioCurve, title: string): ChartSpec {
  return curveChart(title, market, [
    { ...curveLine(contracts, 'Today', (row) => row.price), colour: 'ink', markers: true },
    { ...curveLine(contracts, 'Scenario', (row) => row.scenarioPrice), colour: 1, markers: true, dashed: true },
  ]);
}

const MOST_BARS = 12;

export function contributionChart(rows: readonly Contribution[], heading: string, currency: string): ChartSpec {
  const seen = new Map<string, number>();
  // Two positions can read the same, and each needs a bar of its own.
  const shown = largestContributions(rows, MOST_BARS).map((row) => {
    const count = (seen.get(row.name) ?? 0) + 1;
    seen.set(row.name, count);
    return count > 1 ? { ...row, name: `${row.name} (${count})` } : row;
  });
  return {
    title: `${rows.length > MOST_BARS ? 'Largest components' : 'Components'} by ${heading.toLowerCase()}`,
    x: moneyAxis('Loss', currency),
    y: { kind: 'category', title: heading, categories: shown.map((row) => row.name) },
    series: [
      { kind: 'bar', name: 'VaR', colour: 0, points: shown.map((row) => [row.name, row.var]) },
      { kind: 'bar', name: 'ES', colour: 1, points: shown.map((row) => [row.name, row.es]) },
    ],
  };
}

export function dayPnlChart(dayPnl: DayPnl, currency: string): ChartSpec {
  const rows = pnlRows(dayPnl);
  return {
    title: 'The day’s P&L by cause',
    x: moneyAxis('P&L', currency),
    y: { kind: 'category', title: 'Cause', categories: rows.map(({ cause }) => cause) },
    series: [{ kind: 'bar', name: 'P&L', colourBySign: true, points: rows.map(({ cause, pnl }) => [cause, pnl]) }],
  };
}
