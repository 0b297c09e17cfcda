import * as fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { hessianAt, minimise, positiveInverse } from '../../../../main/quant/numerics/optimiser.ts';

const rosenbrock = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const rosenbrockSlopes = ([x, y]) => Float64Array.of(-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x));

describe('minimise', () => {
  it("finds the bottom of Rosenbrock's valley from anywhere near it", async () => {
    const coordinate = fc.double({ min: -3, max: 3, noNaN: true });
    await fc.assert(
      fc.property(coordinate, coordinate, (x, y) => {
        const { point, converged } = minimise(rosenbrock, [x, y], { gradient: rosenbrockSlopes, tolerance: 1e-14 });
        expect(converged).toBe(true);
        expect(point[0]).toBeCloseTo(1, 4);
      }),
    );
  });

  it('needs no gradient, and backs away from where the objective is undefined', () => {
    const { point, converged } = minimise(([x]) => 20 * x - Math.log(x), [0.9]);
    expect(converged).toBe(true);
    expect(point[0]).toBeCloseTo(0.05, 4);
  });

  it('says so when it has not converged', () => {
    expect(minimise(rosenbrock, [-1.2, 1], { maxIterations: 3 })).toMatchObject({ converged: false, iterations: 3 });
    expect(minimise(() => NaN, [0])).toMatchObject({ converged: false, value: Infinity });
  });

  it('takes fewer steps from a warm start', () => {
    const bowl = (centre) => (point) => point.reduce((total, x, i) => total + 4 ** i * (x - centre) ** 2, 0);
    const { inverseHessian, point } = minimise(bowl(1), [0, 0, 0, 0, 0]);
    const cold = minimise(bowl(1.1), point);
    expect(minimise(bowl(1.1), point, { inverseHessian }).iterations).toBeLessThan(cold.iterations);
  });
});

it('differences a gradient into the Hessian', () => {
  const hessian = hessianAt(rosenbrock, rosenbrockSlopes, Float64Array.of(1, 1));
  expect(hessian.to1DArray()).toEqual([802, -400, -400, 200].map((value) => expect.closeTo(value, 3)));
});

it('inverts an indefinite or singular matrix into a positive one', () => {
  expect(positiveInverse(Matrix.diag([4, -2, 0]), 0.1).diag()).toEqual([0.25, 0.5, 10]);
});
