import { describe, expect, it } from 'vitest';
import { curveAt } from '../../../../main/quant/market/history.ts';
import { sampleHistory } from '../../../../main/quant/market/sample-market.ts';
import { covariance, mean } from '../../../../main/quant/numerics/statistics.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const history = sampleHistory();
const curves = Array.from(history.days, (_, index) => curveAt(history, index));

const returnsOf = (rank) =>
  curves.slice(1).map((curve, i) => {
    const before = curves[i].settles[curves[i].months.indexOf(curve.months[rank])];
    return Math.log(curve.settles[rank] / before);
  });
const correlation = (xs, ys) => covariance(xs, ys) / (standardDeviation(xs) * standardDeviation(ys));

describe('the sample market', () => {
  it('is marked as simulated, ends on a fixed day and never varies', () => {
    expect(history.market).toMatchObject({ id: 'SIM', simulated: true });
    expect(toIso(history.days.at(-1))).toBe('2025-06-30');
    expect(new Set(curves.map((curve) => curve.settles.length))).toEqual(new Set([24]));
    expect(sampleHistory().settles).toEqual(history.settles);
  });

  it('is as volatile as crude at the front, and calmer further out', () => {
    const [front, back] = [0, 20].map((rank) => standardDeviation(returnsOf(rank)) * Math.sqrt(252));
    expect(front).toBeGreaterThan(0.3);
    expect(front).toBeLessThan(0.5);
    expect(back).toBeLessThan(0.7 * front);
  });

  it('has fat tails and clusters of volatility', () => {
    const returns = returnsOf(0);
    const sizes = returns.map(Math.abs);
    expect(mean(returns.map((value) => value ** 4)) / standardDeviation(returns) ** 4).toBeGreaterThan(5);
    expect(correlation(sizes.slice(1), sizes.slice(0, -1))).toBeGreaterThan(3 / Math.sqrt(sizes.length));
  });

  it('swings between contango and backwardation', () => {
    const slopes = curves.map(({ settles }) => settles[11] / settles[0] - 1).filter((slope) => Math.abs(slope) > 0.04);
    expect(slopes.filter((slope, i) => slope * slopes[i - 1] < 0).length).toBeGreaterThan(5);
  });
});
