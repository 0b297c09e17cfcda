import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean, quantile, sum } from '../../../../main/quant/numerics/statistics.ts';
import { percentileOf } from '../../../../main/quant/risk/backtest/record.ts';
import { measuresOf, scenariosBehind, standardErrorsOf } from '../../../../main/quant/risk/measures.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const scenarios = fc
  .array(fc.integer({ min: -1000, max: 1000 }), { minLength: 1, maxLength: 300 })
  .map((pnl) => Float64Array.from(pnl));
const levels = fc.constantFrom(0.5, 0.9, 0.95, 0.975, 0.99, 0.9999);

it('takes VaR at place (n + 1)p, and weights the last scenario of the shortfall by its fraction', () => {
  const pnl = Float64Array.from({ length: 250 }, (_, i) => -i - 1);
  expect(measuresOf(pnl, 0.99)).toEqual({
    var: expect.closeTo(248.49, 9),
    es: expect.closeTo((250 + 249 + 248 / 2) / 2.5, 9),
  });
  expect([pnl[0], pnl[249]], 'the scenarios keep their order').toEqual([-1, -250]);
});

it('names scenarios that add up to each measure, with ES never below VaR', async () => {
  await fc.assert(
    fc.property(scenarios, levels, (pnl, level) => {
      const behind = scenariosBehind(pnl, level);
      const loss = (weighted) => -sum(weighted.map(({ scenario, weight }) => weight * pnl[scenario]));
      expect(measuresOf(pnl, level)).toEqual({
        var: expect.closeTo(loss(behind.var), 5),
        es: expect.closeTo(loss(behind.es), 5),
      });
      expect(loss(behind.es)).toBeGreaterThanOrEqual(loss(behind.var) - 1e-5);
    }),
  );
});

it('reports a standard error near the scatter of repeated runs', () => {
  const runs = Array.from({ length: 100 }, (_, seed) => {
    const random = seededRandom(seed);
    const pnl = Float64Array.from({ length: 1000 }, () => random.normal());
    return { measures: measuresOf(pnl, 0.95), errors: standardErrorsOf(pnl, 0.95) };
  });
  for (const measure of ['var', 'es']) {
    const scatter = standardDeviation(runs.map(({ measures }) => measures[measure]));
    expect(Math.abs(mean(runs.map(({ errors }) => errors[measure])) / scatter - 1)).toBeLessThan(0.2);
  }
});

it('finds the percentile that gives a quantile back, and keeps it inside 0 and 1', () => {
  const sorted = Float64Array.of(-3, -1, 0, 0, 0, 2, 5, 6, 9);
  for (const p of [0.1, 0.17, 0.4, 0.55, 0.9]) expect(percentileOf(sorted, quantile(sorted, p))).toBeCloseTo(p, 12);
  expect([percentileOf(sorted, -99), percentileOf(sorted, 99)]).toEqual([0.05, 0.95]);
});

it('gives the jackknife’s error of a lone loss', () => {
  // Nineteen estimates are 19 and one is 0, so the error is 19 × 19/20.
  const pnl = Float64Array.from({ length: 20 }, (_, i) => (i === 7 ? -19 : 0));
  expect(standardErrorsOf(pnl, 0.99)).toEqual({ var: expect.closeTo(18.05, 9), es: expect.closeTo(18.05, 9) });
});
