import * as fc from 'fast-check';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { covarianceOf } from '../../../../../main/quant/models/engine/dynamics.ts';
import {
  correlation,
  level,
  searchSpace,
  speed,
  volatility,
} from '../../../../../main/quant/models/engine/parameters.ts';

it('starts where the declaration says, with prices scaled by the mean price', () => {
  const space = searchSpace(
    {
      slow: speed('', 0.5),
      fast: speed('', 2, 'slow'),
      sigma: volatility('', 0.3, 'price'),
      rho: correlation('', -0.7),
      mean: level(''),
    },
    80,
  );
  expect(space.valuesAt(space.start())).toEqual([0.5, 2.5, 24, -0.7, 80].map((value) => expect.closeTo(value, 10)));
});

it('maps every point to a valid correlation matrix', async () => {
  const space = searchSpace(Object.fromEntries([...'abcdef'].map((name) => [name, correlation(name)])), 1);
  await fc.assert(
    fc.property(fc.float64Array({ min: -50, max: 50, noNaN: true, minLength: 6, maxLength: 6 }), (point) => {
      const matrix = new Matrix(covarianceOf([1, 1, 1, 1], space.valuesAt(point)));
      expect(Math.min(...new EigenvalueDecomposition(matrix).realEigenvalues)).toBeGreaterThan(-1e-12);
    }),
  );
});
