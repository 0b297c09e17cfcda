import * as fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { principalLoadings } from '../../../../main/quant/numerics/linear-algebra.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance, mean, quantile, sortNearlyOrdered } from '../../../../main/quant/numerics/statistics.ts';

describe('quantiles', () => {
  it("agree with R's type 6", () => {
    const quantiles = [0.05, 0.25, 0.5, 0.7, 0.99].map((p) => quantile([1, 2, 4, 8, 16], p));
    [1, 1.5, 4, 9.6, 16].forEach((expected, i) => expect(quantiles[i]).toBeCloseTo(expected, 12));
  });
});

describe('seeded normal draws', () => {
  it('are standard and uncorrelated from their very first, across neighbouring streams', () => {
    const firsts = Array.from({ length: 20_001 }, (_, stream) => seededRandom(1, stream).normal());
    expect(Math.abs(mean(firsts))).toBeLessThan(0.03);
    expect(Math.abs(covariance(firsts, firsts) - 1)).toBeLessThan(0.04);
    expect(Math.abs(covariance(firsts.slice(1), firsts.slice(0, -1)))).toBeLessThan(0.03);
    expect(seededRandom(1, 7).normal()).toBe(firsts[7]);
  });
});

describe('principal loadings', () => {
  it('rebuild a singular covariance matrix, the largest component first', () => {
    const singular = new Matrix([
      [4, 4, 1],
      [4, 4, 1],
      [1, 1, 2],
    ]);
    const loadings = principalLoadings(singular);
    expect(Matrix.sub(loadings.mmul(loadings.transpose()), singular).norm()).toBeLessThan(1e-12);
    expect(loadings.getColumnVector(0).norm()).toBeGreaterThan(loadings.getColumnVector(1).norm());
  });
});

it('sorts values however far out of order they are', async () => {
  await fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0, 3, 1000), fc.nat(300), (seed, disorder, length) => {
      const random = seededRandom(seed);
      const values = Float64Array.from({ length }, (_, place) => Math.round(place + disorder * random.normal()) + 0);
      expect(sortNearlyOrdered(values.slice())).toEqual(values.sort());
    }),
  );
});
