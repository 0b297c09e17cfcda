import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean, sum } from '../../../../main/quant/numerics/statistics.ts';
import { smoothedTailOf, tailOf } from '../../../../main/quant/risk/explain/tail.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';

const lossIn = (tail, pnl) => -sum(tail.map((weights) => weights.var * pnl[weights.scenario]));

describe('the weights of component VaR', () => {
  it('are shares of one, and give VaR exactly, with ties and at any level', async () => {
    const outcomes = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 300, size: 'max' });
    await fc.assert(
      fc.property(outcomes, fc.constantFrom(0.5, 0.9, 0.99, 0.9999), (pnl, level) => {
        const tail = smoothedTailOf(Float64Array.from(pnl), level);
        expect(tail.every((weights) => weights.var >= 0)).toBe(true);
        expect(sum(tail.map((weights) => weights.var))).toBeCloseTo(1, 12);
        expect(lossIn(tail, pnl)).toBeCloseTo(measuresOf(Float64Array.from(pnl), level).var, 9);
      }),
    );
  });

  it('find a normal position’s true share far more closely than the scenarios at the quantile do', () => {
    // Of independent positions with deviations 1 and 2, the first has a fifth of the variance, and so of VaR.
    const errorsOf = (weigh) =>
      Array.from({ length: 200 }, (_, seed) => {
        const random = seededRandom(seed);
        const first = Float64Array.from({ length: 1000 }, random.normal);
        const total = first.map((pnl) => pnl + 2 * random.normal());
        const tail = weigh(total, 0.99);
        return lossIn(tail, first) / lossIn(tail, total) - 0.2;
      });
    const spread = (errors) => Math.sqrt(mean(errors.map((error) => error ** 2)));
    expect(Math.abs(mean(errorsOf(smoothedTailOf)))).toBeLessThan(0.01);
    expect(spread(errorsOf(smoothedTailOf))).toBeLessThan(spread(errorsOf(tailOf)) / 3);
  });
});
