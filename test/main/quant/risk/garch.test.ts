import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../main/quant/numerics/statistics.ts';
import { fitGarch } from '../../../../main/quant/risk/garch/fit.ts';
import { differentiate, misfit } from '../../../../main/quant/risk/garch/likelihood.ts';
import { minimiseByNewton } from '../../../../main/quant/risk/garch/newton.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataRows } from '../../../support/reference-data.ts';

function simulated(count: number, seed: number) {
  const random = seededRandom(seed);
  const regressor = Float64Array.from({ length: count }, () => 4 + random.normal());
  let variance = 1;
  const returns = regressor.map((x) => {
    const error = Math.sqrt(variance) * random.normal();
    variance = 0.05 + 0.1 * error ** 2 + 0.85 * variance;
    return 1.2 - 0.3 * x + error;
  });
  return { returns, regressor };
}

it('recovers the parameters of a long simulated series', () => {
  const { returns, regressor } = simulated(400_000, 1);
  expect(fitGarch(returns, regressor)).toMatchObject({
    converged: true,
    intercept: expect.closeTo(1.2, 1),
    loading: expect.closeTo(-0.3, 2),
    constant: expect.closeTo(0.05, 2),
    reaction: expect.closeTo(0.1, 2),
    memory: expect.closeTo(0.85, 2),
  });
});

/** The model's equations, in the units of the data. The day before the first had the mean squared error. */
function plainly({ returns, regressor }, { intercept, loading, constant, reaction, memory }) {
  const errors = [...returns].map((value, t) => value - intercept - loading * regressor[t]);
  let variance = constant + (reaction + memory) * mean(errors.map((error) => error ** 2));
  let logLikelihood = 0;
  const residuals = errors.map((error) => {
    const residual = error / Math.sqrt(variance);
    logLikelihood -= (Math.log(2 * Math.PI * variance) + residual ** 2) / 2;
    variance = constant + reaction * error ** 2 + memory * variance;
    return residual;
  });
  return { logLikelihood, residuals, nextVariance: variance };
}

it('gives the likelihood, residuals and forecast of its parameters, and no nearby ones are likelier', () => {
  const sample = simulated(500, 4);
  const fit = fitGarch(sample.returns, sample.regressor);
  const { logLikelihood, residuals, nextVariance } = plainly(sample, fit);
  expect([fit.logLikelihood, fit.nextVariance, ...fit.residuals]).toEqual(
    [logLikelihood, nextVariance, ...residuals].map((value) => expect.closeTo(value, 8)),
  );
  for (const name of ['intercept', 'loading', 'constant', 'reaction', 'memory']) {
    for (const step of [-1e-4, 1e-4])
      expect(plainly(sample, { ...fit, [name]: fit[name] + step }).logLikelihood).toBeLessThan(logLikelihood);
  }
});

it('stays stationary on a variance that grows without end', () => {
  const { reaction, memory, constant } = fitGarch(Float64Array.from({ length: 40 }, (_, t) => (-1.2) ** t));
  expect([reaction < 1, memory >= 0, reaction + memory < 1, constant > 0]).toEqual([true, true, true, true]);
});

it('has the derivatives that finite differences give', () => {
  const { returns, regressor } = simulated(50, 2);
  const space = (length = 51) => new Float64Array(length);
  const sample = { returns, regressor, errors: space(50), variances: space(), weights: space() };
  function at(parameters: Float64Array) {
    const found = { value: misfit(sample, parameters), gradient: space(5), hessian: space(25) };
    differentiate(sample, parameters, found.gradient, found.hessian);
    return found;
  }
  const point = Float64Array.of(0.3, -0.1, 0.2, 0.15, 0.7);
  const { gradient, hessian } = at(point);
  for (const row of point.keys()) {
    const [up, down] = [1e-6, -1e-6].map((step) => at(point.map((value, i) => value + (i === row ? step : 0))));
    expect(gradient[row]).toBeCloseTo((up.value - down.value) / 2e-6, 5);
    for (let column = 0; column <= row; column++) {
      expect(hessian[5 * row + column]).toBeCloseTo((up.gradient[column] - down.gradient[column]) / 2e-6, 4);
    }
  }
});

it('does not depend on the scale of the data, and keeps the variance stationary', async () => {
  await fc.assert(
    fc.property(fc.nat(), fc.integer({ min: -9, max: 9 }), (seed, power) => {
      const { returns, regressor } = simulated(250, seed);
      const fit = fitGarch(returns, regressor);
      const scaled = fitGarch(
        returns.map((value) => value * 10 ** power),
        regressor.map((value) => value + power),
      );
      expect(scaled.nextVariance / 100 ** power).toBeCloseTo(fit.nextVariance, 4);
      expect(scaled.reaction).toBeCloseTo(fit.reaction, 4);
      expect(fit.reaction + fit.memory).toBeLessThan(1);
    }),
  );
});

it('converges on window after window, with a regressor or without', () => {
  const { returns, regressor } = simulated(3000, 3);
  const fits = Array.from({ length: 100 }, (_, place) => {
    const part = (series: Float64Array) => series.subarray(20 * place, 20 * place + (place % 2 ? 250 : 1000));
    return [fitGarch(part(returns)), fitGarch(part(returns), part(regressor))];
  });
  expect(fits.flat().filter(({ converged }) => !converged)).toHaveLength(0);
});

it('gives no variance to a price that never moves, and a finite one to a price that moved once', () => {
  const returns = new Float64Array(250);
  expect(fitGarch(returns, new Float64Array(250).fill(Math.log(80)))).toMatchObject({
    nextVariance: 0,
    residuals: returns,
  });
  returns[100] = 0.1;
  const { nextVariance, residuals } = fitGarch(returns);
  expect([nextVariance, ...residuals].every(Number.isFinite)).toBe(true);
});

it('says so when a search does not converge, and gives the best point it reached', () => {
  const endless = {
    lower: [1],
    upper: [Infinity],
    value: ([x]) => -Math.log(x),
    differentiate([x], gradient, hessian) {
      [gradient[0], hessian[0]] = [-1 / x, 1 / x ** 2];
    },
  };
  const { converged, value } = minimiseByNewton(endless, Float64Array.of(1));
  expect(converged).toBe(false);
  expect(value).toBeLessThan(-10);
});

describeWithData('the Bollerslev–Ghysels benchmark', () => {
  it('matches fGarch', () => {
    expect(fitGarch(Float64Array.from(dataRows('dem-gbp-returns.csv'), (row) => Number(row.at(-1))))).toMatchObject({
      intercept: expect.closeTo(-0.00619, 6),
      constant: expect.closeTo(0.010761, 6),
      reaction: expect.closeTo(0.153134, 6),
      memory: expect.closeTo(0.805974, 6),
      logLikelihood: expect.closeTo(-1106.608, 3),
    });
  });
});
