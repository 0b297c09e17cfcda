import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { minimiseByNewton } from '../../../../main/quant/risk/garch/newton.ts';

/** Half of (x − centre)′ H (x − centre), with a count of the derivatives taken. */
function bowl(centre, lower = centre.map(() => -Infinity), upper = centre.map(() => Infinity)) {
  const H = [
    [4, 1, 2],
    [1, 3, -1],
    [2, -1, 5],
  ];
  const slopeAt = (point) => H.map((row) => sum(row.map((entry, j) => entry * (point[j] - centre[j]))));
  const problem = {
    lower,
    upper,
    steps: 0,
    value: (point) => sum(slopeAt(point).map((slope, i) => slope * (point[i] - centre[i]))) / 2,
    differentiate(point, gradient, hessian) {
      problem.steps++;
      gradient.set(slopeAt(point));
      hessian.set(H.flat());
    },
  };
  return problem;
}
const near = (...values) => values.map((value) => expect.closeTo(value, 4));
const line = (value, slope, curvature) => ({
  lower: [-Infinity],
  upper: [Infinity],
  value: ([x]) => value(x),
  differentiate: ([x], gradient, hessian) => void ([gradient[0], hessian[0]] = [slope(x), curvature(x)]),
});

describe('Newton’s method', () => {
  it('reaches the bottom of a bowl in one step, and leaves the start alone', () => {
    const [problem, start] = [bowl([1, -2, 3]), new Float64Array(3)];
    const { point, converged } = minimiseByNewton(problem, start);
    expect([[...point], converged, problem.steps, [...start]]).toEqual([near(1, -2, 3), true, 2, [0, 0, 0]]);
  });

  it.each([1, -1])('stops on a bound on side %i, at the best of the other variables', (side) => {
    const bounds = [-1, 1].map((end) => [9 * end, 9 * end, 2 * end]);
    const problem = bowl([0, 0, 3 * side], ...bounds);
    const { point, converged } = minimiseByNewton(problem, new Float64Array(3));
    expect([[...point], converged, problem.steps]).toEqual([
      near((7 * side) / 11, (-6 * side) / 11, 2 * side),
      true,
      3,
    ]);
  });

  it('holds a variable on its bound when only the step points outward', () => {
    const problem = bowl([-1, 0, 3], [0, -9, -9]);
    const { point } = minimiseByNewton(problem, new Float64Array(3));
    expect([[...point], problem.steps]).toEqual([near(0, -0.5, 2.5), 2]);
  });

  it('meets the conditions of a bounded minimum from any corner', () => {
    const { normal, below } = seededRandom(1);
    for (let trial = 0; trial < 200; trial++) {
      const problem = bowl([2 * normal(), 2 * normal(), 2 * normal()], [-1, -1, -1], [1, 1, 1]);
      const { point, converged } = minimiseByNewton(
        problem,
        Float64Array.from({ length: 3 }, () => below(3) - 1),
      );
      const gradient = new Float64Array(3);
      problem.differentiate(point, gradient, new Float64Array(9));
      const downhill = [...point].map((x, i) => Math.min(Math.max(x - gradient[i], -1), 1));
      expect([converged, downhill]).toEqual([true, near(...point)]);
    }
  });

  it('goes downhill from where the function curves the wrong way', () => {
    const wells = line(
      (x) => x ** 4 - 2 * x ** 2,
      (x) => 4 * x ** 3 - 4 * x,
      (x) => 12 * x ** 2 - 4,
    );
    expect(minimiseByNewton(wells, Float64Array.of(0.1))).toMatchObject({
      converged: true,
      value: expect.closeTo(-1, 8),
    });
  });

  it('shortens a step that overshoots, or that leaves the function’s domain', () => {
    const cone = line(
      (x) => Math.hypot(1, x),
      (x) => x / Math.hypot(1, x),
      (x) => Math.hypot(1, x) ** -3,
    );
    const barrier = line(
      (x) => x - Math.log(x),
      (x) => 1 - 1 / x,
      (x) => x ** -2,
    );
    expect([cone, barrier].map((problem) => minimiseByNewton(problem, Float64Array.of(5)).point[0])).toEqual(
      near(0, 1),
    );
  });

  it('ends within 1e-9 of the least value, at the last point that it valued', () => {
    const { normal } = seededRandom(2);
    for (let trial = 0; trial < 200; trial++) {
      let last;
      const valley = line(
        (x) => Math.exp((last = x)) - x,
        (x) => Math.exp(x) - 1,
        Math.exp,
      );
      const { point, value } = minimiseByNewton(valley, Float64Array.of(2 * normal()));
      expect(point[0]).toBe(last);
      expect(value - 1).toBeLessThan(1e-9);
    }
  });

  it('gives up at once when no step gains', () => {
    let [steps, last] = [0, NaN];
    const misled = line(
      (x) => Math.abs((last = x)),
      () => (steps++, 1),
      () => 1,
    );
    expect([minimiseByNewton(misled, Float64Array.of(0)).converged, steps, last]).toEqual([false, 1, 0]);
  });
});
