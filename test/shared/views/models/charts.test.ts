import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { factorCharts, forecastChart } from '../../../../shared/views/models/charts.ts';

const market = builtInMarket('CL');

it('draws a log model’s prices together, and a price model’s factors apart', () => {
  const titles = (link, ...labels) =>
    factorCharts(
      { market, link },
      { dates: [], series: labels.map((label) => ({ label, unit: 'price', values: [] })) },
    ).map(({ title }) => title);
  expect(titles('log', 'Spot price', 'Long-term price')).toEqual(['Spot price, long-term price']);
  expect(titles('price', 'Level', 'Slope')).toEqual(['Level', 'Slope']);
});

it('gives any forecast an axis that holds it in five round steps', async () => {
  const cents = (min, max) => fc.integer({ min, max }).map((value) => value / 100);
  await fc.assert(
    fc.property(cents(-5000, 200_000), cents(0, 500_000), (low, width) => {
      const fan = [{ date: '2024-06-28', mean: low, quantiles: [low, low, low, low + width] }];
      const day = { outcome: [], forecasts: { realWorld: fan, riskNeutral: fan } };
      const { min, max } = forecastChart({ market }, day, 'realWorld').y;
      expect(min).toBeLessThanOrEqual(low + 1e-9);
      expect(max).toBeGreaterThanOrEqual(low + width);
      expect(((max - min) / 5).toExponential(3)).toMatch(/^[1235]\.000e/);
    }),
  );
});
