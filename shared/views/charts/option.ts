import type { EChartsOption, LegendComponentOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import type { Axis, ChartSpec } from '../../contract/chart-spec.ts';
import { toDay } from '../../domain/dates.ts';
import { formatCompact } from '../../domain/format.ts';
import type { Theme } from '../theme.ts';
import { numberTicks, shortened } from './labels.ts';
import { BAND_OPACITY, liesFlat, seriesOptions } from './series.ts';
import { tooltipHtml } from './tooltip.ts';

type AxisOption = XAXisComponentOption & YAXisComponentOption;

type Medium = 'screen' | 'print';

const LETTER_WIDTH = 6;
/** In letters. */
const LONGEST_CATEGORY = { screen: 52, print: 76 };
const DATE_LABELS = {
  year: '{yyyy}',
  month: '{MMM} {yyyy}',
  day: '{d} {MMM}',
  hour: '',
  minute: '',
  second: '',
  none: '',
};

/** Over fewer days than this the ticks are days, among which `Jul 2024` would not read as the first of July. */
const DAILY_TICKS_WITHIN = 62;

function dateLabels({ series }: ChartSpec): typeof DATE_LABELS {
  const ends = series.flatMap((one) => ('points' in one ? [one.points[0], one.points.at(-1)] : []));
  const days = ends.flatMap((point) => (point ? toDay(String(point[0])) : []));
  const isDaily = Math.max(...days) - Math.min(...days) < DAILY_TICKS_WITHIN;
  return isDaily ? { ...DATE_LABELS, year: DATE_LABELS.day, month: DATE_LABELS.day } : DATE_LABELS;
}

function axisOption(spec: ChartSpec, axis: Axis, side: 'x' | 'y' | 'rightY', theme: Theme, medium: Medium): AxisOption {
  const measures = side === 'rightY' || (side === 'x') === liesFlat(spec);
  const axisLabel = { color: theme.muted, fontSize: 11, hideOverlap: true, textMargin: [0, 5] };
  const common = {
    name: axis.title,
    nameLocation: 'middle',
    nameGap: side === 'x' ? 26 : 12,
    nameTextStyle: { color: theme.muted, fontSize: 11 },
    axisLine: { show: !measures, onZero: false, lineStyle: { color: theme.outline } },
    axisTick: { show: false },
    splitLine: { show: measures && side !== 'rightY', lineStyle: { color: theme.line } },
  } as const;
  if (axis.kind === 'date')
    return { ...common, type: 'time', axisLabel: { ...axisLabel, formatter: dateLabels(spec) } };
  if (axis.kind === 'category') {
    // A flat bar without its name means nothing, so none of those is skipped.
    const every = liesFlat(spec) && { interval: 0, hideOverlap: false };
    const label = { ...axisLabel, formatter: (name: string) => shortened(name, LONGEST_CATEGORY[medium]), ...every };
    return { ...common, type: 'category', data: [...axis.categories], inverse: liesFlat(spec), axisLabel: label };
  }
  // A bar's length means something only from zero.
  const fromZero =
    measures && spec.series.some((series) => series.kind === 'bar' && Boolean(series.onRight) === (side === 'rightY'));
  const { min, formatter } = numberTicks(axis, fromZero);
  return {
    ...common,
    type: 'value',
    scale: !fromZero,
    min,
    max: axis.max,
    axisLabel: { ...axisLabel, formatter },
  };
}

/** Bands of one colour lie on top of each other, so each looks darker than the last, and so does its swatch. */
function swatchOpacity({ series }: ChartSpec, at: number): number {
  const { colour } = series[at] ?? {};
  const layers = series.slice(0, at + 1).filter((other) => other.kind === 'band' && other.colour === colour);
  return 1 - (1 - BAND_OPACITY) ** layers.length;
}

/** Room for the names of level rules, or for half of the last date. */
function rightMargin({ x, rightY, rules = [] }: ChartSpec): number {
  const names = rules.filter(({ axis }) => axis === 'y').map(({ label }) => 12 + LETTER_WIDTH * label.length);
  return Math.max(x.kind === 'date' && !rightY ? 26 : 14, ...names);
}

function legendEntries(spec: ChartSpec): NonNullable<LegendComponentOption['data']> {
  const series = spec.series.map((one, at) => ({
    name: one.name,
    ...(one.kind === 'line' && !one.markers && { itemStyle: { opacity: 0 } }),
    ...(one.kind === 'band' && { itemStyle: { opacity: swatchOpacity(spec, at) } }),
  }));
  const shading = (spec.shading ?? []).map(({ name }) => ({ name, icon: 'rect', itemStyle: { opacity: 0.3 } }));
  const all = [...series, ...shading];
  return all.filter((entry, index) => all.findIndex(({ name }) => name === entry.name) === index);
}

function heatScale(spec: ChartSpec, theme: Theme): EChartsOption {
  const heatmap = spec.series.find((series) => series.kind === 'heatmap');
  if (!heatmap) return {};
  const values = [...heatmap.cells.map(([, , value]) => value), ...(heatmap.scaleOver ?? [])];
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const diverges = min < 0 && max > 0;
  const reach = Math.max(-min, max);
  return {
    visualMap: {
      ...(diverges ? { min: -reach, max: reach } : { min, max }),
      inRange: { color: diverges ? [theme.loss, theme.tint, theme.accent] : [theme.tint, theme.accent] },
      text: (diverges ? [reach, -reach] : [max, min]).map((value) =>
        formatCompact(Number(value.toPrecision(3)), heatmap.format),
      ),
      textStyle: { color: theme.muted, fontSize: 11 },
      orient: 'horizontal',
      itemWidth: 10,
      top: 0,
      left: 'center',
    },
  };
}

function interaction(spec: ChartSpec, theme: Theme): EChartsOption {
  const byItem = spec.series.every((series) => series.kind === 'heatmap' || series.kind === 'scatter');
  return {
    tooltip: {
      trigger: byItem ? 'item' : 'axis',
      confine: true,
      backgroundColor: theme.panel,
      borderColor: theme.outline,
      textStyle: { color: theme.ink, fontSize: 12 },
      formatter: (hits) => tooltipHtml(spec, [hits].flat()),
    },
    dataZoom: { type: 'inside', filterMode: 'weakFilter', ...(liesFlat(spec) ? { yAxisIndex: 0 } : { xAxisIndex: 0 }) },
  };
}

/** A chart for ECharts. The title is left to the panel or the page around it. */
export function chartOption(spec: ChartSpec, theme: Theme, medium: Medium): EChartsOption {
  const entries = legendEntries(spec);
  const scale = heatScale(spec, theme);
  const hasLegend = entries.length > 1;
  return {
    animation: false,
    useUTC: true,
    backgroundColor: theme.panel,
    textStyle: { fontFamily: 'Inter, sans-serif' },
    grid: {
      top: hasLegend || scale.visualMap ? 34 : 12,
      right: rightMargin(spec),
      bottom: 4,
      left: 6,
      outerBoundsMode: 'same',
      outerBoundsContain: 'all',
    },
    legend: {
      show: hasLegend,
      type: medium === 'screen' ? 'scroll' : 'plain',
      data: entries,
      top: 0,
      itemWidth: 18,
      itemHeight: 9,
      itemGap: 12,
      textStyle: { color: theme.ink, fontSize: 11 },
      inactiveColor: theme.outline,
      pageIconSize: 10,
      pageIconColor: theme.ink,
      pageTextStyle: { color: theme.muted },
    },
    xAxis: axisOption(spec, spec.x, 'x', theme, medium),
    yAxis: [
      axisOption(spec, spec.y, 'y', theme, medium),
      ...(spec.rightY ? [axisOption(spec, spec.rightY, 'rightY', theme, medium)] : []),
    ],
    series: seriesOptions(spec, theme),
    ...scale,
    ...(medium === 'screen' && interaction(spec, theme)),
  };
}
