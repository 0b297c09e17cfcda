import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean, sum } from '../../../../../main/quant/numerics/statistics.ts';
import { noiseBuilder } from '../../../../../main/quant/pricing/curve-derivatives/monte-carlo.ts';
import { emptyPath, outlookOf } from '../../../../../main/quant/pricing/curve-derivatives/outlook.ts';
import { valueWithSensitivities } from '../../../../../main/quant/pricing/curve-derivatives/valuation.ts';
import { noProgress } from '../../../../../shared/domain/progress.ts';
import { standardDeviation } from '../../../../support/statistics.ts';
import { anyMarket, dealOf, TODAY, valueOf } from './deals.ts';

// A path is linear in its draws, so its mean given the past is the path whose later draws are all zero.
it('simulates a future as a martingale: its mean at expiry is its price today, whatever has happened', async () => {
  const isMartingale = (market, seed) => {
    const outlook = outlookOf(dealOf({ payoff: 'asian' }, market));
    const [random, { length }] = [seededRandom(seed), outlook.days];
    const now = random.below(length);
    const draws = Float64Array.from({ length: 3 * length }, (_, i) => (i < 3 * (now + 1) ? random.normal() : 0));
    const noise = noiseBuilder(outlook)(draws, emptyPath(length));
    const future = noise.future.map((change, i) => outlook.expected.future[i] + change);
    expect(noise.future[now]).not.toBe(0);
    expect(future[outlook.last]).toBeCloseTo(future[now], 9);
  };
  await fc.assert(fc.property(anyMarket, fc.nat(), isMartingale));
});

it('builds up the reference variance over its daily steps, with no error of discretisation', () => {
  const outlook = outlookOf(dealOf({ payoff: 'asian' }));
  const [build, { length }] = [noiseBuilder(outlook), outlook.days];
  const effectOf = (draw) =>
    build(new Float64Array(3 * length).fill(1, draw, draw + 1), emptyPath(length)).future[outlook.last];
  expect(sum(Array.from({ length: 3 * length }, (_, draw) => effectOf(draw) ** 2))).toBeCloseTo(19.469141, 6);
});

const LOOKBACK = dealOf({ payoff: 'lookback-factors' }, { expiry: TODAY + 30 });

it('repeats from its seed, and reports the scatter that other seeds show', () => {
  const estimates = Array.from({ length: 80 }, (_, seed) => valueOf(LOOKBACK, 1000, seed));
  expect(valueOf(LOOKBACK, 1000, 3)).toEqual(estimates[3]);
  const ratio = standardDeviation(estimates.map((e) => e.value)) / mean(estimates.map((e) => e.standardError));
  expect(ratio).toBeGreaterThan(0.8);
  expect(ratio).toBeLessThan(1.25);
});

it('gives sensitivities that follow from the payoff: a lookback ignores the level', () => {
  const { value, sensitivities } = valueWithSensitivities(LOOKBACK, { paths: 2000, seed: 1 }, noProgress);
  expect(value).toBe(valueOf(LOOKBACK, 2000).value);
  expect(sensitivities.delta).toBeCloseTo(0, 9);
  expect(sensitivities.vega / value).toBeCloseTo(0.01, 2);
  expect(sensitivities.theta).toBeLessThan(0);
});
