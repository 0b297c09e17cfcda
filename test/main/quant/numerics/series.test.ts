import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { expm1, log, log1p } from '../../../../main/quant/numerics/series.ts';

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

it('log is the built-in function to fifteen digits, inside its table and beyond', async () => {
  const spread = fc.integer({ min: -15e6, max: 23e6 }).map((n) => 2 ** (n / 1e6));
  await fc.assert(
    fc.property(spread, (x) => {
      expect(Math.abs(log(x) - Math.log(x))).toBeLessThanOrEqual(5e-16 * Math.max(Math.abs(Math.log(x)), 1));
    }),
    { numRuns: 20_000 },
  );
  expect([0, -0, -80, Infinity, NaN].map(log)).toEqual([-Infinity, -Infinity, NaN, Infinity, NaN]);
});
