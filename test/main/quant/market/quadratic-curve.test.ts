import * as fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { expect, it } from 'vitest';
import { curveAt } from '../../../../main/quant/market/history.ts';
import { fitQuadratic, quadraticPrice, withOrigin } from '../../../../main/quant/market/quadratic-curve.ts';
import { mean, quantile } from '../../../../main/quant/numerics/statistics.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';

const curveOf = (tenors, settles) => ({
  day: 0,
  months: Int32Array.from(tenors.keys()),
  expiries: Int32Array.from(tenors),
  settles: Float64Array.from(settles),
});

it('agrees with a general least-squares solver', async () => {
  const prices = fc.array(fc.double({ min: -50, max: 150, noNaN: true }), { minLength: 3, maxLength: 12 });
  await fc.assert(
    fc.property(prices, (settles) => {
      const tenors = settles.map((_, rank) => 10 + 30 * rank);
      const design = new Matrix(tenors.map((days) => [1, days / 365, (days / 365) ** 2]));
      const expected = solve(design, Matrix.columnVector(settles)).to1DArray();
      const { level, slope, curvature } = fitQuadratic(curveOf(tenors, settles));
      expect([level, slope, curvature]).toEqual(expected.map((value) => expect.closeTo(value, 6)));
    }),
  );
});

it('fits from over three days out to the first contract at its reach, and needs three', () => {
  const curve = curveOf([3, 4, 100, 364, 365, 500, 700], [9, 1, 1, 1, 1, 1, 9]);
  expect(fitQuadratic(curve)).toEqual({ level: 1, slope: 0, curvature: 0, rSquared: 1, first: 1, end: 5 });
  expect(fitQuadratic(curve, 366).end).toBe(6);
  expect(fitQuadratic(curveOf([3, 30, 60], [1, 2, 4]))).toBeUndefined();
});

it('describes the same curve from another origin', () => {
  const factors = { level: 60, slope: 4, curvature: -2 };
  expect(withOrigin(factors, 1).level).toBe(54);
  expect(quadraticPrice(withOrigin(factors, 1), 1.75)).toBeCloseTo(61.875, 12);
});

describeWithData('the fit to WTI 1990–2000', () => {
  it('has the reference R² on the contracts within 366 days', () => {
    const history = referenceHistory('wti1990s');
    const fits = [...history.days.keys()].flatMap((index) => {
      const curve = curveAt(history, index);
      const expiries = curve.expiries.filter((expiry) => expiry - curve.day <= 366);
      // The reference counts expiring contracts too. An earlier date lets them in, and R² does not depend on the origin.
      return fitQuadratic({ ...curve, expiries, day: curve.day - 4 }, 370)?.rSquared ?? [];
    });
    expect(mean(fits)).toBeCloseTo(0.965, 3);
    expect(quantile(Float64Array.from(fits).sort(), 0.05)).toBeCloseTo(0.835, 3);
  });
});
