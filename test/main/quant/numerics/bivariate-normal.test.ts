import { expect, it } from 'vitest';
import { bivariateNormalCdf } from '../../../../main/quant/numerics/bivariate-normal.ts';

// SciPy's adaptive quadrature of the density of x times the conditional chance of y.
it.each([
  [0.5, -0.3, 0.4, 0.317126928286],
  [-1, 2, -0.7, 0.140219854194],
  [1.2, 1.19, 0.999, 0.880381583641],
  [0.3, -0.2, -0.9999, 0.03865171275],
  [-2.5, -2, 0.9, 0.005332931061],
  [0, 0, 0.5, 0.333333333333],
])('is right at %d and %d with a correlation of %d', (x, y, correlation, expected) => {
  expect(bivariateNormalCdf(x, y, correlation)).toBeCloseTo(expected, 8);
});
