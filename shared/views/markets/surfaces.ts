import type { Axis, ChartSpec, Series } from '../../contract/chart-spec.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { COUNT, decimal, formatNumber, percent } from '../../domain/format.ts';
import { SURFACE_FLAG_LABELS, termLabel } from '../../domain/surfaces.ts';
import type { SmileView, SurfaceFlag, VolatilityHistory } from '../../domain/surfaces.ts';
import type { Column } from '../table.ts';

const VOLATILITY_AXIS: Axis = { kind: 'number', title: 'Volatility', format: percent(1) };

/** Each smile as it is marked, through its quotes. */
export function smileChart(date: IsoDate, smiles: readonly SmileView[]): ChartSpec {
  const series = smiles.flatMap(({ term, fitted, quotes }, colour): Series[] => [
    { kind: 'line', name: termLabel(term), colour, points: fitted },
    { kind: 'scatter', name: termLabel(term), colour, points: quotes.map(([at, value]) => [at, value, 'Quote']) },
  ]);
  return {
    title: `${smiles.length > 1 ? 'Smiles and their' : 'Smile and its'} quotes on ${date}`,
    x: { kind: 'number', title: 'Strike over forward', format: percent(0) },
    y: VOLATILITY_AXIS,
    series,
  };
}

export function termStructureChart(date: IsoDate, smiles: readonly SmileView[]): ChartSpec {
  const points = smiles.map(({ years, atTheMoney, term }) => [years, atTheMoney, termLabel(term)] as const);
  return {
    title: `Term structure on ${date}`,
    x: { kind: 'number', title: 'Years to expiry', format: decimal(2), min: 0 },
    y: VOLATILITY_AXIS,
    series: [{ kind: 'line', name: 'At the money', markers: true, points }],
  };
}

export function impliedAndRealisedChart({ implied, realised }: VolatilityHistory): ChartSpec {
  const series: Series[] = [
    { kind: 'line', name: 'Realised over the month before', colour: 'muted', thin: true, points: realised },
    { kind: 'line', name: 'Implied, at the money', colour: 0, markers: implied.length < 10, points: implied },
  ];
  return {
    title: implied.length > 0 ? 'Implied and realised volatility' : 'Realised volatility',
    x: { kind: 'date', title: 'Date' },
    y: VOLATILITY_AXIS,
    series: series.filter((one) => 'points' in one && one.points.length > 0),
  };
}

export const SMILE_COLUMNS: readonly Column<SmileView>[] = [
  { header: 'Term', value: ({ term }) => termLabel(term) },
  { header: 'Expiry', value: ({ expiry }) => expiry, format: 'date' },
  { header: 'At the money', value: ({ atTheMoney }) => atTheMoney, format: percent(2) },
  { header: 'Quotes', value: ({ quotes }) => quotes.length, format: COUNT },
  { header: 'Strike', group: 'Lowest strike', value: ({ quotes }) => quotes[0]?.[0] ?? null, format: percent(1) },
  { header: 'Volatility', group: 'Lowest strike', value: ({ quotes }) => quotes[0]?.[1] ?? null, format: percent(2) },
  { header: 'Strike', group: 'Highest strike', value: ({ quotes }) => quotes.at(-1)?.[0] ?? null, format: percent(1) },
  {
    header: 'Volatility',
    group: 'Highest strike',
    value: ({ quotes }) => quotes.at(-1)?.[1] ?? null,
    format: percent(2),
  },
];

const shown = (volatility: number | null): string =>
  Math.abs(volatility ?? 0) < 1e4 ? formatNumber(volatility, percent(1)) : 'over 1,000,000%';

export function describeSurfaceFlag({ kind, seen, against }: SurfaceFlag): string {
  switch (kind) {
    case 'absurd':
      return against === null
        ? `A volatility of ${shown(seen)}.`
        : `${shown(seen)}, where the tenor before has ${shown(against)}.`;
    case 'drop':
      return `Falls from ${shown(against)} to ${shown(seen)}, and leaps back.`;
    case 'flat':
      return `Every strike has ${shown(seen)}.`;
    case 'butterfly':
      return `A quote of ${shown(seen)} gives a butterfly a negative price.`;
    case 'calendar':
      return `${shown(seen)} is less total variance than the ${shown(against)} of the tenor before.`;
  }
}

export const SURFACE_FLAG_COLUMNS: readonly Column<SurfaceFlag>[] = [
  { header: 'From', value: ({ from }) => from, format: 'date' },
  { header: 'To', value: ({ to }) => to, format: 'date' },
  { header: 'Flag', value: ({ kind }) => SURFACE_FLAG_LABELS[kind] },
  { header: 'Terms', value: ({ terms }) => terms.map(termLabel).join(', ') },
  { header: 'Status', value: ({ status }) => status.charAt(0).toUpperCase() + status.slice(1) },
  { header: 'What was seen', value: describeSurfaceFlag },
];
