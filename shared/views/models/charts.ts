import type { Axis, ChartSpec, Series } from '../../contract/chart-spec.ts';
import { required } from '../../domain/errors.ts';
import { COUNT, decimal, percent } from '../../domain/format.ts';
import { priceUnit } from '../../domain/market.ts';
import type { Calibration, Unit } from '../../domain/models/calibration.ts';
import type { DatedSeries, DayFit, Diagnostics, ErrorGrouping, Study } from '../../domain/models/diagnostics.ts';
import { GROUPING_NAMES, unitFormat, volatilityUnit } from './tables.ts';

const DATE: Axis = { kind: 'date', title: 'Date' };

function axisOf({ market }: Calibration, quantity: string, unit: Unit): Axis & { kind: 'number' } {
  return {
    kind: 'number',
    title: unit === 'price' ? `${quantity} (${priceUnit(market)})` : quantity,
    format: unitFormat(unit, market),
  };
}

export function curveChart(calibration: Calibration, day: DayFit): ChartSpec {
  const quotes = (fitted: boolean): [string, number, string][] =>
    day.contracts
      .filter((contract) => contract.fitted === fitted)
      .map(({ expiry, market, label }) => [expiry, market, label]);
  const series: Extract<Series, { kind: 'line' | 'scatter' }>[] = [
    { kind: 'line', name: 'Model', colour: 0, points: day.curve },
    { kind: 'line', name: 'Extension', colour: 1, dashed: true, points: day.extension },
    { kind: 'scatter', name: 'Market', colour: 'ink', points: quotes(true) },
    { kind: 'scatter', name: 'Market, not fitted', colour: 'muted', symbol: 'circle', points: quotes(false) },
  ];
  return {
    title: `Model and market on ${day.date}`,
    x: { kind: 'date', title: 'Delivery' },
    y: axisOf(calibration, 'Price', 'price'),
    series: series.filter(({ points }) => points.length > 0),
  };
}

const QUANTITIES: Readonly<Record<Unit, string>> = { price: 'Price', fraction: 'Per cent', number: 'Value' };

/** One chart for each unit that the model's series come in. A level would dwarf a slope, so those get one each. */
export function factorCharts(calibration: Calibration, { dates, series }: Diagnostics): ChartSpec[] {
  const chartOf = ({ label, unit }: DatedSeries): string =>
    calibration.link === 'price' && unit === 'price' ? label : unit;
  return [...new Set(series.map(chartOf))].map((chart) => {
    const members = series.filter((member) => chartOf(member) === chart);
    const { label: first, unit } = required(members[0]);
    // `Long-term price, extrapolated` and its like are variants of one thing.
    const subjects = [...new Set(members.map(({ label }) => label.replace(/[,:].*/, '')))];
    const quantity = unit === 'number' && subjects.length === 1 ? subjects.join() : QUANTITIES[unit];
    return {
      title:
        members.length === 1
          ? first
          : subjects.map((subject, i) => (i === 0 ? subject : subject.toLowerCase())).join(', '),
      x: DATE,
      y: axisOf(calibration, quantity, unit),
      series: members.map(({ label, values }) => ({
        kind: 'line',
        name: label,
        thin: true,
        points: dates.map((date, i) => [date, values[i] ?? null]),
      })),
      shading: calibration.outOfSample
        ? [{ name: 'Out of sample', colour: 'muted', spans: [[calibration.to, dates.at(-1) ?? calibration.to]] }]
        : [],
    };
  });
}

export function volatilityChart(calibration: Calibration, { volatilities }: Diagnostics): ChartSpec {
  return {
    title: 'Volatility by maturity',
    x: { kind: 'number', title: 'Months to run', format: COUNT, min: 0 },
    y: { ...axisOf(calibration, 'Annual volatility', volatilityUnit(calibration)), min: 0 },
    series: [
      { kind: 'line', name: 'Model', colour: 0, points: volatilities.map(({ months, model }) => [months, model]) },
      {
        kind: 'scatter',
        name: 'Realised',
        colour: 'ink',
        points: volatilities.map(({ months, realised }) => [months, realised]),
      },
    ],
  };
}

export function impliedChart({ date, options }: NonNullable<Calibration['implied']>): ChartSpec {
  return {
    title: `At-the-money options on ${date}`,
    x: { kind: 'date', title: 'Expiry' },
    y: { kind: 'number', title: 'Black volatility', format: percent(), min: 0 },
    series: [
      {
        kind: 'line',
        name: 'From history',
        colour: 0,
        points: options.map(({ expiry, historical }) => [expiry, historical]),
      },
      {
        kind: 'scatter',
        name: 'Implied, and as priced',
        colour: 'ink',
        points: options.map(({ expiry, market, contract }) => [expiry, market, contract]),
      },
    ],
  };
}

export function correlationChart({ volatilities, correlations }: Diagnostics, source: 'model' | 'realised'): ChartSpec {
  const axis: Axis = {
    kind: 'category',
    title: 'Months to run',
    categories: volatilities.map(({ months }) => String(months)),
  };
  const cells = correlations.flatMap(({ months: [first, second], [source]: value }) =>
    value === null ? [] : [[String(first), String(second), value] as const],
  );
  const title = source === 'model' ? 'Model correlation' : 'Realised correlation';
  const scaleOver = correlations.flatMap(({ model, realised }) => [model, realised ?? model]);
  return { title, x: axis, y: axis, series: [{ kind: 'heatmap', name: title, cells, format: decimal(2), scaleOver }] };
}

export function errorChart(calibration: Calibration, { errors }: Diagnostics, grouping: ErrorGrouping): ChartSpec {
  const rows = errors[grouping];
  const of = (part: 'inSample' | 'outOfSample', name: string, colour: number): Series[] => [
    {
      kind: 'bar',
      name: `RMS ${name}`,
      colour,
      points: rows.map((row) => [row.label, row[part]?.rootMeanSquare ?? null]),
    },
    {
      kind: 'scatter',
      name: `Mean ${name}`,
      colour: 'ink',
      symbol: colour === 0 ? 'dot' : 'triangle',
      points: rows.map((row) => [row.label, row[part]?.mean ?? null]),
    },
  ];
  return {
    title: `Pricing error by ${grouping}`,
    x: { kind: 'category', title: GROUPING_NAMES[grouping], categories: rows.map(({ label }) => label) },
    y: axisOf(calibration, 'Model less market', 'price'),
    series: [
      ...of('inSample', 'in sample', 0),
      ...(calibration.outOfSample ? of('outOfSample', 'out of sample', 1) : []),
    ],
  };
}

/** An axis with fixed ends is cut into this many parts, each a round number. */
const AXIS_STEPS = 5;

/** Ends that fall on the axis's ticks. */
function roundRange(values: readonly number[]): { min: number; max: number } {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const power = 10 ** Math.floor(Math.log10((high - low) / AXIS_STEPS || 1));
  const ranges = [1, 2, 3, 5, 10, 20].map((multiple) => {
    const step = multiple * power;
    const first = Math.floor(low / step);
    return { min: step * first, max: step * (first + AXIS_STEPS) };
  });
  return required(ranges.find(({ max }) => max >= high));
}

/** Both measures' charts share a scale, so that they can be read against each other. */
export function forecastChart(calibration: Calibration, day: DayFit, measure: keyof DayFit['forecasts']): ChartSpec {
  const points = day.forecasts[measure];
  const colour = measure === 'realWorld' ? 0 : 1;
  const outcome: Series[] =
    day.outcome.length > 1
      ? [{ kind: 'line', name: 'Front contract since', colour: 'ink', thin: true, points: day.outcome }]
      : [];
  const prices = [
    ...Object.values(day.forecasts).flatMap((fan) => fan.flatMap(({ quantiles }) => quantiles)),
    ...day.outcome.map(([, price]) => price),
  ];

  return {
    title: `Spot price from ${day.date}, ${measure === 'realWorld' ? 'real-world' : 'risk-neutral'}`,
    x: DATE,
    y: {
      ...axisOf(calibration, 'Price', 'price'),
      ...roundRange(prices),
    },
    series: [
      {
        kind: 'band',
        name: '5% to 95%',
        colour,
        points: points.map(({ date, quantiles }) => [date, quantiles[0], quantiles[3]]),
      },
      {
        kind: 'band',
        name: '25% to 75%',
        colour,
        points: points.map(({ date, quantiles }) => [date, quantiles[1], quantiles[2]]),
      },
      { kind: 'line', name: 'Mean', colour, points: points.map(({ date, mean }) => [date, mean]) },
      ...outcome,
    ],
  };
}

export function studyChart(calibration: Calibration, { title, quantity, unit, lines }: Study): ChartSpec {
  return {
    title,
    x: { kind: 'number', title: 'Years ahead', format: decimal(2), min: 0 },
    y: axisOf(calibration, quantity, unit),
    series: lines.map(({ name, points }) => ({ kind: 'line', name, points })),
  };
}
