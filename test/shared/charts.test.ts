import { describe, expect, it } from 'vitest';
import { initChart } from '../../shared/charts/echarts.ts';
import { chartOption } from '../../shared/charts/option.ts';
import { tooltipHtml } from '../../shared/charts/tooltip.ts';
import { money } from '../../shared/format.ts';
import { THEMES } from '../../shared/theme.ts';

const spec = {
  title: 'P&L',
  x: { kind: 'date', title: 'Date' },
  y: { kind: 'number', title: 'Profit', format: money('USD') },
  series: [
    {
      kind: 'line',
      name: '<b>x</b>',
      points: [
        ['2020-04-20', -16962.76],
        ['2020-04-21', null],
        ['2020-04-24', 500],
      ],
    },
    {
      kind: 'band',
      name: 'Range',
      points: [
        ['2020-04-20', -8000, 7000],
        ['2020-04-24', -9000, 8000],
      ],
    },
  ],
  rules: [{ axis: 'y', at: -5000, label: 'Limit {a}' }],
};

describe('a chart', () => {
  it('draws its titles, dates, bands and labels as given', () => {
    const chart = initChart(null, null, { renderer: 'svg', ssr: true, width: 600, height: 300 });
    chart.setOption(chartOption(spec, THEMES.light, 'print'));
    const svg = chart.renderToSVGString();
    chart.dispose();
    for (const text of ['>Profit<', '>20 Apr<', '>−$10K<', '>Limit {a}<', '&lt;b&gt;x', '<polygon'])
      expect(svg).toContain(text);
    expect(svg).not.toContain('NaN');
  });

  it('gives nested bands swatches as dark as they look', () => {
    const bands = ['Outer', 'Inner'].map((name) => ({ ...spec.series[1], name, colour: 0 }));
    const [outer, inner] = chartOption({ ...spec, series: bands }, THEMES.light, 'screen').legend.data;
    expect(inner.itemStyle.opacity).toBeCloseTo(1 - (1 - outer.itemStyle.opacity) ** 2);
  });

  it('colours a heat map on a scale that it shares', () => {
    const axis = { kind: 'category', title: 'Month', categories: ['1'] };
    const map = {
      kind: 'heatmap',
      name: 'Map',
      cells: [['1', '1', 0.8]],
      format: { decimals: 2 },
      scaleOver: [0.5, 1],
    };
    const { visualMap } = chartOption({ title: 'Map', x: axis, y: axis, series: [map] }, THEMES.light, 'screen');
    expect(visualMap).toMatchObject({ min: 0.5, max: 1 });
  });

  it('keeps a name as text in its tooltip', () => {
    const html = tooltipHtml(spec, [
      { seriesIndex: 0, dataIndex: 0 },
      { seriesIndex: 1, dataIndex: 0 },
    ]);
    expect(html).toBe(
      '2020-04-20<br>&#60;b&#62;x&#60;/b&#62;&ensp;<b>−$16,963</b><br>Range&ensp;<b>−$8,000 to $7,000</b>',
    );
  });
});
