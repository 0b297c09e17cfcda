import type {
  BarSeriesOption,
  HeatmapSeriesOption,
  LineSeriesOption,
  ScatterSeriesOption,
  SeriesOption,
} from 'echarts';
import type { Axis, ChartSpec, Colour, Coordinate, Point, Series } from '../../contract/chart-spec.ts';
import { MILLISECONDS_PER_DAY, toDay } from '../../domain/dates.ts';
import { formatNumber } from '../../domain/format.ts';
import type { Theme } from '../theme.ts';

const SYMBOLS = { dot: 'circle', circle: 'emptyCircle', triangle: 'triangle', diamond: 'diamond' } as const;
/** A heat map with more cells than this has no room for their values. */
const MOST_LABELLED_CELLS = 170;
const LONE_BAND_WIDTH = 48;
export const BAND_OPACITY = 0.18;

function colourOf(colour: Colour, theme: Theme): string {
  return typeof colour === 'number' ? (theme.palette[colour % theme.palette.length] ?? theme.ink) : theme[colour];
}

/** Dates become instants in UTC, in which the charts also print them, so that no time zone shifts a day. */
export function placed(axis: Axis, value: Coordinate): Coordinate {
  return axis.kind === 'date' && typeof value === 'string' ? toDay(value) * MILLISECONDS_PER_DAY : value;
}

export const liesFlat = (spec: ChartSpec): boolean => spec.y.kind === 'category' && spec.x.kind === 'number';

/** A band of one point has no width, so it becomes a bar. */
function widened(outline: number[][]): number[][] {
  if (outline.length > 2) return outline;
  const shifted = (by: number): number[][] => outline.map(([x = 0, y = 0]) => [x + by, y]);
  return [...shifted(-LONE_BAND_WIDTH / 2), ...shifted(LONE_BAND_WIDTH / 2).reverse()];
}

/** A band is drawn as a polygon: stacked areas, ECharts' usual way, go wrong on a numeric axis. */
function band(spec: ChartSpec, series: Series & { kind: 'band' }, colour: string): SeriesOption {
  const rows = series.points.map(([x, low, high]) => [placed(spec.x, x), low, high] as const);
  const outline = [...rows.map(([x, low]) => [x, low]), ...rows.map(([x, , high]) => [x, high]).reverse()];
  return {
    type: 'custom',
    clip: true,
    silent: true,
    data: rows.map((row) => [...row]),
    encode: { x: 0, y: [1, 2] },
    renderItem: ({ dataIndexInside }, api) =>
      dataIndexInside > 0
        ? null
        : {
            type: 'polygon',
            shape: { points: widened(outline.map((point) => api.coord(point))) },
            style: { fill: colour, opacity: BAND_OPACITY },
          },
  };
}

function drawing(
  spec: ChartSpec,
  series: Exclude<Series, { kind: 'band' }>,
  theme: Theme,
): LineSeriesOption | ScatterSeriesOption | BarSeriesOption | HeatmapSeriesOption {
  const at = ([x, y]: Point): (Coordinate | null)[] => (liesFlat(spec) ? [y, x] : [placed(spec.x, x), y]);
  switch (series.kind) {
    case 'line':
      return {
        type: 'line',
        data: series.points.map(at),
        showSymbol: series.markers ?? series.points.length === 1,
        symbol: 'circle',
        symbolSize: 5,
        step: series.stepped ? 'end' : undefined,
        lineStyle: { width: series.thin ? 1 : 1.75, type: series.dashed ? 'dashed' : 'solid' },
        emphasis: { disabled: true },
      };
    case 'scatter':
      return {
        type: 'scatter',
        data: series.points.map(at),
        symbol: SYMBOLS[series.symbol ?? 'dot'],
        symbolSize: (series.symbol ?? 'dot') === 'dot' ? (series.points.length > 200 ? 3 : 6) : 8,
        z: 4,
      };
    case 'bar':
      return {
        type: 'bar',
        stack: series.stacked ? 'total' : undefined,
        barMaxWidth: 36,
        barCategoryGap: spec.x.kind === 'category' || liesFlat(spec) ? '30%' : '8%',
        data: series.points.map((point) => ({
          value: at(point),
          ...(series.colourBySign && { itemStyle: { color: (point[1] ?? 0) < 0 ? theme.loss : theme.gain } }),
        })),
      };
    case 'heatmap':
      return {
        type: 'heatmap',
        data: series.cells.map((cell) => [...cell]),
        itemStyle: { borderColor: theme.panel, borderWidth: 1 },
        label: {
          show: series.cells.length <= MOST_LABELLED_CELLS,
          fontSize: 10,
          formatter: ({ dataIndex }) => formatNumber(series.cells[dataIndex]?.[2], series.format),
        },
      };
  }
}

/** The chart's own series first and in order, so that an index in one is an index in the other. */
export function seriesOptions(spec: ChartSpec, theme: Theme): SeriesOption[] {
  const names = [...new Set(spec.series.map((series) => series.name))];
  const drawn = spec.series.map((series) => {
    const color = colourOf(series.colour ?? names.indexOf(series.name), theme);
    return {
      name: series.name,
      color,
      yAxisIndex: series.onRight ? 1 : 0,
      ...(series.kind === 'band' ? band(spec, series, color) : drawing(spec, series, theme)),
    } as SeriesOption;
  });
  const shaded = (spec.shading ?? []).map(({ name, colour, spans }): SeriesOption => ({
    type: 'line',
    name,
    color: colourOf(colour, theme),
    markArea: {
      silent: true,
      itemStyle: { opacity: 0.14 },
      data: spans.map(([from, to]) => [{ xAxis: placed(spec.x, from) }, { xAxis: placed(spec.x, to) }]),
    },
  }));
  const ordered = [...(spec.rules ?? [])].sort((a, b) => (a.at < b.at ? -1 : 1));
  const rules = ordered.map(({ axis, at, label, colour = 'muted' }, index): SeriesOption => {
    const color = colourOf(colour, theme);
    // A level rule is named in the margin, clear of the data. Upright neighbours face away from each other.
    const position = axis === 'y' ? 'end' : index % 2 === 0 ? 'insideEndTop' : 'insideEndBottom';
    return {
      type: 'line',
      markLine: {
        silent: true,
        symbol: 'none',
        precision: 10,
        lineStyle: { color, type: 'dashed' },
        label: { formatter: () => label, position, color: theme.ink, fontSize: 11 },
        data: [axis === 'x' ? { xAxis: placed(spec.x, at) } : { yAxis: at }],
      },
    };
  });
  return [...drawn, ...shaded, ...rules];
}
