import type { ChartSpec, Point, Series } from '../../contract/chart-spec.ts';
import { boundsOf, exceededOn, forecastsOf, rollingExceedances } from '../../domain/backtests/daily.ts';
import type { BacktestResult } from '../../domain/backtests/result.ts';
import { required } from '../../domain/errors.ts';
import { COUNT, decimal, formatLevel, money, percent } from '../../domain/format.ts';
import { schemeColour, type SchemeId } from '../../domain/schemes.ts';

const AS_OF = { kind: 'date', title: 'As-of date' } as const;

/** Each date's P&L against the band that a scheme forecast for it, with the exceedances marked. */
export function pnlChart(
  { daily, currency, horizon }: Pick<BacktestResult, 'daily' | 'currency' | 'horizon'>,
  scheme: SchemeId,
  level: number,
): ChartSpec {
  const { dates, pnl } = daily;
  const forecasts = forecastsOf(daily, scheme);
  const [lows, highs] = [boundsOf(forecasts, level, 'left'), boundsOf(forecasts, level, 'right')];
  const [below, above] = [exceededOn(pnl, forecasts, level, 'left'), exceededOn(pnl, forecasts, level, 'right')];
  const points = dates.map((date, day): Point => [date, required(pnl[day])]);
  return {
    title: `P&L against ${formatLevel(level)} VaR, ${scheme}`,
    x: AS_OF,
    y: {
      kind: 'number',
      title: `${horizon === 1 ? 'Next-day' : `${horizon}-day`} P&L (${currency})`,
      format: money(currency),
    },
    series: [
      {
        kind: 'band',
        name: `${formatLevel(level)} bounds`,
        colour: schemeColour(scheme),
        points: dates.map((date, day) => [date, required(lows[day]), required(highs[day])]),
      },
      {
        kind: 'scatter',
        name: 'P&L',
        colour: 'muted',
        symbol: 'dot',
        points: points.filter((_, day) => !below[day] && !above[day]),
      },
      {
        kind: 'scatter',
        name: 'Loss beyond VaR',
        colour: 'loss',
        symbol: 'diamond',
        points: points.filter((_, day) => below[day]),
      },
      {
        kind: 'scatter',
        name: 'Gain beyond bound',
        colour: 'gain',
        symbol: 'triangle',
        points: points.filter((_, day) => above[day]),
      },
    ],
  };
}

/** The coverage ratio at each quantile from 1% to 99%, counting the tail that lies outward of it. */
export function coverageChart({ daily, days }: BacktestResult): ChartSpec {
  const probabilities = Array.from({ length: 99 }, (_, index) => (index + 1) / 100);
  const chanceBeyond = (probability: number): number => Math.min(probability, 1 - probability);
  const ratioAt = (percentiles: readonly number[], probability: number): number =>
    percentiles.filter((value) => (probability <= 0.5 ? value < probability : value > probability)).length /
    (days * chanceBeyond(probability));
  const range: Series = {
    kind: 'band',
    name: 'Sampling range',
    colour: 'muted',
    points: probabilities.map((probability) => {
      const width = 1.96 * Math.sqrt((1 / chanceBeyond(probability) - 1) / days);
      return [probability, Math.max(1 - width, 0), 1 + width];
    }),
  };
  return {
    title: 'Coverage at every quantile',
    x: { kind: 'number', title: 'Quantile of P&L (losses left, gains right)', format: percent(0), min: 0, max: 1 },
    y: { kind: 'number', title: 'Exceedances over expected', format: decimal(2) },
    series: [
      range,
      ...daily.forecasts.map(({ scheme, percentiles }): Series => ({
        kind: 'line',
        name: scheme,
        colour: schemeColour(scheme),
        points: probabilities.map((probability) => [probability, ratioAt(percentiles, probability)]),
      })),
    ],
  };
}

const BINS = 20;

/** The histogram of the probability integral transform, which is flat for a right forecast. */
export function percentileChart({ daily, days }: BacktestResult, scheme: SchemeId): ChartSpec {
  const bins = forecastsOf(daily, scheme).percentiles.map((percentile) => Math.floor(percentile * BINS));
  const categories = Array.from({ length: BINS }, (_, bin) => `${(100 * bin) / BINS}–${(100 * (bin + 1)) / BINS}`);
  const points = categories.map((category, bin): Point => [category, bins.filter((other) => other === bin).length]);
  return {
    title: `Percentiles of P&L, ${scheme}`,
    x: { kind: 'category', title: 'Percentile of the forecast', categories },
    y: { kind: 'number', title: 'Dates', format: COUNT, min: 0 },
    series: [
      { kind: 'bar', name: scheme, colour: schemeColour(scheme), points },
      {
        kind: 'line',
        name: 'Expected',
        colour: 'ink',
        dashed: true,
        points: categories.map((category) => [category, days / BINS]),
      },
    ],
  };
}

/** Each scheme's losses beyond 99% VaR over the last 250 dates, as time goes by. */
export function trafficLightChart({ daily, ranking }: BacktestResult): ChartSpec {
  const { days, yellowFrom, redFrom } = required(ranking[0]).trafficLight;
  const dates = daily.dates.slice(days - 1);
  const most = Math.max(redFrom, ...ranking.map(({ worstTrafficLight }) => worstTrafficLight.exceedances));
  return {
    title: 'Rolling traffic light',
    x: AS_OF,
    y: {
      kind: 'number',
      title: `Exceedances in the last ${days}`,
      format: COUNT,
      min: 0,
      max: 5 * Math.floor(most / 5 + 1),
    },
    series: daily.forecasts.map((forecasts) => ({
      kind: 'line',
      name: forecasts.scheme,
      colour: schemeColour(forecasts.scheme),
      stepped: true,
      markers: dates.length === 1,
      points: rollingExceedances(daily.pnl, forecasts).map((count, day) => [required(dates[day]), count]),
    })),
    rules: [
      { axis: 'y', at: yellowFrom, label: `Yellow from ${yellowFrom}` },
      { axis: 'y', at: redFrom, label: `Red from ${redFrom}`, colour: 'loss' },
    ],
  };
}
