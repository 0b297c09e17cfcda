import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { contributionChart, histogramChart } from '../../../../shared/views/risk/charts.ts';

it('counts each scenario once in the histogram, and as beyond VaR only if it is', async () => {
  const anyPnl = fc.array(fc.integer({ min: -1e6, max: 1e6 }), { minLength: 20, maxLength: 300, size: 'max' });
  await fc.assert(
    fc.property(anyPnl, (pnl) => {
      const measures = measuresOf(Float64Array.from(pnl), 0.9);
      const { series } = histogramChart({ ...measures, currency: 'USD', scenarios: { pnl } });
      const [within, beyond] = series.map(({ points }) => sum(points.map(([, count]) => count ?? 0)));
      expect(beyond).toBe(pnl.filter((amount) => amount < -measures.var).length);
      expect(within + beyond).toBe(pnl.length);
    }),
  );
});

it('gives positions that read the same a bar each', () => {
  const rows = [3, 2].map((amount) => ({ name: 'Long 1 lot', var: amount, es: amount, alone: null }));
  expect(contributionChart(rows, 'Position', 'USD').y.categories).toEqual(['Long 1 lot', 'Long 1 lot (2)']);
});
