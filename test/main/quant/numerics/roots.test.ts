import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { positiveRoot } from '../../../../main/quant/numerics/roots.ts';

it('finds the root of a function however flat it starts and however poor the guess', async () => {
  const scale = fc.double({ min: 1e-3, max: 1e3, noNaN: true });
  await fc.assert(
    fc.property(scale, scale, fc.integer({ min: 1, max: 25 }), (root, guess, power) => {
      expect(positiveRoot((x) => (x / root) ** power - 1, guess) / root).toBeCloseTo(1, 9);
    }),
  );
});

it('finds none when the function starts at or above zero, or never reaches it', () => {
  expect(positiveRoot((x) => x, 1)).toBeUndefined();
  expect(positiveRoot((x) => Math.tanh(x) - 2, 1)).toBeUndefined();
});
