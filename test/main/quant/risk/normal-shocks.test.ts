import { expect, it } from 'vitest';
import { normalCdf } from '../../../../main/quant/numerics/distributions.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean, sum } from '../../../../main/quant/numerics/statistics.ts';
import { normalShocks } from '../../../../main/quant/risk/schemes/normal-shocks.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const DRAWS = 200;

it.each([
  [1, 50],
  [3, 50],
  [6, 50],
  [9, 5],
])('puts one draw in each slice of a linear book’s P&L, for %i series of %i days', (count, days) => {
  const random = seededRandom(count);
  const residuals = Array.from({ length: count }, () => Float64Array.from({ length: days }, () => random.normal()));
  const exposures = residuals.map(() => random.normal());
  const shocks = normalShocks(residuals, exposures, { portfolio: { data: {} }, settings: { seed: 1, draws: DRAWS } });
  const pnlOf = (series) => Array.from(series[0], (_, at) => sum(series.map((one, i) => exposures[i] * one[at])));
  const [past, drawn] = [pnlOf(residuals), pnlOf(residuals.map((_, i) => shocks.of(i)))];
  const slices = drawn.map((pnl) => Math.floor(DRAWS * normalCdf((pnl - mean(past)) / standardDeviation(past))));
  expect(slices).toEqual([...Array(DRAWS).keys()]);
});
