import { LegendPlainComponent } from 'echarts/components';
import { init, setPlatformAPI, use as register } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import type { ChartSpec } from '../../../shared/contract/chart-spec.ts';
import { DRAWING_PARTS } from '../../../shared/views/charts/drawing-parts.ts';
import { chartOption } from '../../../shared/views/charts/option.ts';
import { THEMES } from '../../../shared/views/theme.ts';
import { textWidth } from './text-width.ts';

/** In pixels, as `chartOption` sets them. */
const LEGEND = { fontSize: 11, besideName: 36, margin: 20, rowHeight: 23, gapBelow: 11 };

register([...DRAWING_PARTS, LegendPlainComponent, SVGRenderer]);
// With no canvas to measure on, ECharts would assume a narrower font and let labels collide.
setPlatformAPI({
  measureText: (text, font = '') => ({ width: textWidth(text, Number(/([\d.]+)px/.exec(font)?.[1] ?? 12)) }),
});

/** A legend on paper cannot scroll, so it wraps, and the plot has to start below it. */
function legendRows({ series, shading = [] }: ChartSpec, width: number): number {
  let [rows, used] = [1, 0];
  for (const name of new Set([...series, ...shading].map((entry) => entry.name))) {
    const needed = textWidth(name, LEGEND.fontSize) + LEGEND.besideName;
    if (used > 0 && used + needed > width - LEGEND.margin) [rows, used] = [rows + 1, 0];
    used += needed;
  }
  return rows;
}

/**
 * Hover styles go, and with them ECharts' counters, which would make a report depend on those drawn before it. So do
 * the halos of labels, which a PDF would paint over their text.
 */
function tidyTag(tag: string, id: string): string {
  const unwanted = tag.startsWith('<text')
    ? / (class|stroke[\w-]*|paint-order)="[^"]*"/g
    : / (class|ecmeta_\w+)="[^"]*"/g;
  return tag.replace(unwanted, '').replace(/\bzr\d+-/g, `${id}-`);
}

/** A chart as vectors, drawn with no browser. `id` keeps its clip paths apart from those of others on a page. */
export function chartSvg(spec: ChartSpec, size: { width: number; height: number }, id: string): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...size });
  try {
    const option = chartOption(spec, THEMES.light, 'print');
    const rows = legendRows(spec, size.width);
    const grid =
      rows > 1 ? Object.assign({}, option.grid, { top: rows * LEGEND.rowHeight + LEGEND.gapBelow }) : option.grid;
    chart.setOption({ ...option, grid });
    return chart
      .renderToSVGString()
      .replace(/<style[^]*<\/style>/, '')
      .replace(/<[^>]*>/g, (tag) => tidyTag(tag, id));
  } finally {
    chart.dispose();
  }
}
