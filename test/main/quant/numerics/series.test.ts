import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { expm1, log1p } from '../../../../main/quant/numerics/series.ts';

it.each([
  ['expm1', expm1],
  ['log1p', log1p],
])('%s is the built-in function to fifteen digits, on both sides of the series’ reach', async (name, own) => {
  const anywhere = fc.double({ min: -0.9, max: 3, noNaN: true }).filter((x) => Math.abs(x) > 1e-300);
  const even = fc.integer({ min: -300_000, max: 300_000 }).map((n) => n / 1e6);
  await fc.assert(
    fc.property(fc.oneof(anywhere, even), (x) => {
      expect(Math.abs(own(x) - Math[name](x))).toBeLessThanOrEqual(1e-15 * Math.abs(x));
    }),
    { numRuns: 5000 },
  );
  expect(own(NaN)).toBeNaN();
});
