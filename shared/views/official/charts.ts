import type { ChartSpec, Point } from '../../contract/chart-spec.ts';
import { BASEL_DAYS } from '../../domain/backtests/settings.ts';
import { required } from '../../domain/errors.ts';
import { money, signed } from '../../domain/format.ts';
import type { OfficialDay, ReportedBacktest } from '../../domain/official/days.ts';

const MOST_MARKERS = 60;

/** The days in the latest one's currency. */
export function officialRiskChart(all: readonly OfficialDay[]): ChartSpec {
  const { currency, portfolio } = required(all.at(-1));
  const days = all.filter((day) => day.currency === currency);
  return {
    title: `VaR through time: ${portfolio}`,
    x: { kind: 'date', title: 'As-of date' },
    y: { kind: 'number', title: `Loss (${currency})`, format: money(currency), min: 0 },
    series: (['var', 'es'] as const).map((key) => ({
      kind: 'line',
      name: key === 'var' ? 'Reported VaR' : 'Reported ES',
      dashed: key === 'es',
      markers: days.length <= MOST_MARKERS,
      points: days.map((day) => [day.asOf, day[key], day.method]),
    })),
  };
}

export function reportedBacktestChart({ daily: all }: ReportedBacktest): ChartSpec {
  const currency = all.at(-1)?.currency ?? 'USD';
  const daily = all.filter((row) => row.currency === currency).slice(-BASEL_DAYS);
  const exceedances = daily.flatMap((row) => row.exceeded.map((kind): Point => [row.date, row[kind]]));
  return {
    title: 'Reported VaR against the next day’s P&L',
    x: { kind: 'date', title: 'Date of the P&L' },
    y: { kind: 'number', title: `P&L (${currency})`, format: signed(money(currency)) },
    series: [
      {
        kind: 'line',
        name: 'Reported VaR',
        colour: 'ink',
        markers: daily.length === 1,
        points: daily.map((row) => [row.date, -row.var]),
      },
      {
        kind: 'scatter',
        name: 'Hypothetical',
        symbol: 'circle',
        colour: 0,
        points: daily.map((row) => [row.date, row.hypothetical]),
      },
      {
        kind: 'scatter',
        name: 'Actual',
        symbol: 'dot',
        colour: 'muted',
        points: daily.map((row) => [row.date, row.actual]),
      },
      { kind: 'scatter', name: 'Exceedance', symbol: 'triangle', colour: 'loss', points: exceedances },
    ],
  };
}
