import { initChart } from '../../../shared/charts/echarts.ts';
import { chartOption } from '../../../shared/charts/option.ts';
import type { ChartSpec } from '../../../shared/charts/spec.ts';
import { THEMES } from '../../../shared/theme.ts';

/** A chart as vectors, drawn with no browser. `id` keeps its clip paths apart from those of others on a page. */
export function chartSvg(spec: ChartSpec, size: { width: number; height: number }, id: string): string {
  const chart = initChart(null, null, { renderer: 'svg', ssr: true, ...size });
  try {
    chart.setOption(chartOption(spec, THEMES.light, 'print'));
    // Hover styles go, and with them ECharts' counters, which would make a report depend on those drawn before it.
    return chart
      .renderToSVGString()
      .replace(/<style[^]*<\/style>/, '')
      .replace(/<[^>]*>/g, (tag) => tag.replace(/ (class|ecmeta_\w+)="[^"]*"/g, '').replace(/\bzr\d+-/g, `${id}-`));
  } finally {
    chart.dispose();
  }
}
