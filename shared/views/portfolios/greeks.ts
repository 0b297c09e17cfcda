import type { ChartSpec } from '../../contract/chart-spec.ts';
import { decimal, formatNumber, money, percent, signed } from '../../domain/format.ts';
import { monthLabel } from '../../domain/months.ts';
import type { GreekRung, PnlGrid } from '../../domain/portfolios/valuation.ts';
import type { Column } from '../table.ts';

/** One for each market, with no month. */
export function greekTotals(rungs: readonly GreekRung[]): GreekRung[] {
  return [...new Set(rungs.map(({ market }) => market))].map((market) => {
    const total = (key: 'delta' | 'gamma' | 'vega' | 'theta'): number =>
      rungs.reduce((sum, rung) => sum + (rung.market === market ? rung[key] : 0), 0);
    return {
      market,
      month: '',
      delta: total('delta'),
      gamma: total('gamma'),
      vega: total('vega'),
      theta: total('theta'),
    };
  });
}

/** Each market's months, then its total if it has several. */
export function greekRows(rungs: readonly GreekRung[]): GreekRung[] {
  return greekTotals(rungs).flatMap((total) => {
    const own = rungs.filter(({ market }) => market === total.market);
    return own.length > 1 ? [...own, total] : own;
  });
}

export function greekLadderColumns(currency: string): Column<GreekRung>[] {
  return [
    { header: 'Market', value: ({ market }) => market },
    { header: 'Contract', value: ({ month }) => (month ? monthLabel(month) : 'Total') },
    {
      header: 'Delta (lots)',
      value: ({ delta }) => delta,
      format: decimal(2),
      help: 'Of the options alone, in lots of futures.',
    },
    {
      header: 'Gamma',
      value: ({ gamma }) => gamma,
      format: decimal(3),
      help: 'The lots that delta gains when the price rises by 1.',
    },
    {
      header: 'Vega',
      value: ({ vega }) => vega,
      format: money(currency),
      help: 'The gain for one point of volatility.',
    },
    { header: 'Theta', value: ({ theta }) => theta, format: money(currency), help: 'The gain for one calendar day.' },
  ];
}

export function vegaChart(rungs: readonly GreekRung[], currency: string): ChartSpec {
  const categories = [...new Set(rungs.map(({ month }) => month))].sort().map(monthLabel);
  return {
    title: 'Vega by contract month',
    x: { kind: 'category', title: 'Contract', categories },
    y: { kind: 'number', title: `Vega (${currency} a point)`, format: money(currency) },
    series: greekTotals(rungs).map(({ market: name }) => ({
      kind: 'bar',
      name,
      points: rungs.filter(({ market }) => market === name).map(({ month, vega }) => [monthLabel(month), vega]),
    })),
  };
}

const change = (perCent: number): string => formatNumber(perCent / 100, signed(percent(0)));

export function pnlGridColumns({ prices, currency }: PnlGrid): Column<PnlGrid['rows'][number]>[] {
  const format = signed(money(currency));
  return [
    {
      header: 'Volatility',
      value: ({ volatility }) => change(volatility),
      help: 'A share of each option’s own: +50% takes 30% to 45%.',
    },
    ...prices.map((price, i) => ({
      header: change(price),
      group: 'Price',
      value: (row: PnlGrid['rows'][number]) => row.pnl[i] ?? null,
      format,
    })),
  ];
}
