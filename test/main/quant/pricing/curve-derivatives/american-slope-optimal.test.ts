import { expect, it } from 'vitest';
import { dealOf, TODAY, valueOf } from './deals.ts';

const LEVEL_ONLY = { level: 12, slope: 0, curvature: 0, levelSlope: 0, levelCurvature: 0, slopeCurvature: 0 };
const market = (slope) => ({
  factors: { level: 60, slope, curvature: 0 },
  volatilities: LEVEL_ONLY,
  rates: () => 0.25,
});

/** A binomial tree for an American option on a normal future. */
function tree(sign, future, strike, steps = 1000) {
  const [move, discount] = [12 * Math.sqrt(0.5 / steps), Math.exp((-0.25 * 0.5) / steps)];
  const exercise = (step, ups) => Math.max(sign * (future + (2 * ups - step) * move - strike), 0);
  let values = Array.from({ length: steps + 1 }, (_, ups) => exercise(steps, ups));
  for (let step = steps - 1; step >= 0; step--) {
    values = values.slice(1).map((up, ups) => Math.max((discount * (up + values[ups])) / 2, exercise(step, ups)));
  }
  return values[0];
}

it.each([
  ['call', 1, 50],
  ['put', -1, 62],
])('is the American %s of a tree once the curve has turned', (side, sign, strike) => {
  const { value, standardError } = valueOf(
    dealOf({ payoff: 'american-slope-optimal', side, strike }, market(-4)),
    20_000,
  );
  expect(Math.abs(value - tree(sign, 57, strike))).toBeLessThan(3 * standardError + 0.01);
  expect(value - valueOf(dealOf({ side, strike }, market(-4))).value).toBeGreaterThan(0.15);
});

it('is worth nothing if the curve never turns, and otherwise more than exercise at the trigger', () => {
  expect(valueOf(dealOf({ payoff: 'american-slope-optimal' }, { ...market(4), expiry: TODAY + 30 })).value).toBe(0);
  const [free, forced] = ['american-slope-optimal', 'american-slope'].map((payoff) => valueOf(dealOf({ payoff })));
  expect(free.value).toBeGreaterThan(forced.value);
});
