import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chartSvg } from '../../../main/reports/writers/chart-svg.ts';
import { decimal, money, percent } from '../../../shared/domain/format.ts';
import { chartOption } from '../../../shared/views/charts/option.ts';
import { tooltipHtml } from '../../../shared/views/charts/tooltip.ts';
import { THEMES } from '../../../shared/views/theme.ts';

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

const drawn = (chart) => chartSvg(chart, { width: 600, height: 300 }, 'chart');

function ticksOf(low, high, format, kind = 'line') {
  const points = [
    ['a', low],
    ['b', high],
  ];
  const x = { kind: 'category', title: 'x', categories: ['a', 'b'] };
  const svg = drawn({ x, y: { kind: 'number', title: 'y', format }, series: [{ kind, name: 's', points }] });
  return [...svg.matchAll(/>([^<>]*\d[^<>]*)<\/text>/g)].map(([, text]) => text).join(' ');
}

describe('the ticks of an axis', () => {
  it.each([
    [61.2, 63.4, decimal(2), 'line', '61.0 61.5 62.0 62.5 63.0 63.5'],
    [61.2, 63.4, decimal(2), 'bar', '0 10 20 30 40 50 60 70'],
    [1910, 2140, decimal(1), 'line', '1,900 1,950 2,000 2,050 2,100 2,150'],
    [0.031, 0.054, percent(2), 'line', '3.0% 3.5% 4.0% 4.5% 5.0% 5.5%'],
    [-9000, 14_000, money('USD'), 'line', '−$10K −$5K $0 $5K $10K $15K'],
  ])('from %d to %d are as short as they can be', (low, high, format, kind, ticks) => {
    expect(ticksOf(low, high, format, kind)).toBe(ticks);
  });

  it.each([
    ['2024-06-28', '2024-07-02', '30 Jun|1 Jul|2 Jul'],
    ['2024-12-30', '2025-01-03', '31 Dec|1 Jan|2 Jan'],
    ['2024-10-15', '2025-03-15', 'Dec 2024|2025|Feb 2025'],
  ])('from %s to %s name days among days, and months among months', (from, to, ticks) => {
    const series = [{ kind: 'line', name: 's', points: [from, to].map((date) => [date, 1]) }];
    const texts = [...drawn({ ...spec, series }).matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);
    expect(texts).toEqual(expect.arrayContaining(ticks.split('|')));
  });

  it('all have the same decimals', async () => {
    const haveSameDecimals = (low, span) => {
      const ticks = ticksOf(low / 100, (low + span) / 100, decimal(2)).split(' ');
      expect(new Set(ticks.map((tick) => tick.split('.')[1]?.length)).size).toBe(1);
      expect(new Set(ticks).size).toBe(ticks.length);
    };
    await fc.assert(fc.property(fc.integer({ min: -4000, max: 200_000 }), fc.nat(900), haveSameDecimals), {
      numRuns: 30,
    });
  });
});

describe('a chart', () => {
  it('draws its titles, dates, bands and labels as given', () => {
    const svg = drawn(spec);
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
