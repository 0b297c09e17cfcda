import { expect, it } from 'vitest';
import { buildHistory } from '../../../../../main/quant/market/history.ts';
import { calibrate } from '../../../../../main/quant/models/calibrate.ts';
import { ribeiroHodges } from '../../../../../main/quant/models/catalogue/ribeiro-hodges.ts';
import { futuresTerms, futuresValue } from '../../../../../main/quant/models/engine/futures.ts';
import { optionVariance } from '../../../../../main/quant/models/option-variance.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../../main/quant/numerics/statistics.ts';
import { toDay } from '../../../../../shared/domain/dates.ts';
import { monthContaining } from '../../../../../shared/domain/months.ts';
import { NO_RATES } from '../../../../../shared/domain/rates.ts';
import { testMarket } from '../../../../support/markets.ts';
import { settingsOf } from '../../../../support/model-panels.ts';

const TRUTH = {
  alpha: 2,
  meanYield: 0.15,
  lambda: 0.03,
  sigma1: 1.1,
  sigma2: 0.7,
  rho: 0.6,
  mu: 0.2,
  rate: 0.04,
  storageCost: 0,
};
const dynamics = ribeiroHodges.dynamics(TRUTH);
const logFuture = (years, state) => futuresValue(futuresTerms(dynamics, years), state);

/** The model's own equations, in small steps. */
function stepped([logSpot, level], years, steps, random, { growth, pull }) {
  const { alpha, sigma1, sigma2, rho } = TRUTH;
  const dt = years / steps;
  for (let i = 0; i < steps; i++) {
    const [held, first, second] = [Math.max(level, 0), random.normal(), random.normal()];
    logSpot += (growth - held - (sigma1 ** 2 * held) / 2) * dt + sigma1 * Math.sqrt(held * dt) * first;
    level +=
      (pull - alpha * held) * dt + sigma2 * Math.sqrt(held * dt) * (rho * first + Math.sqrt(1 - rho ** 2) * second);
  }
  return [logSpot, level];
}

it('has the futures prices that SciPy gets by integrating the Riccati equations', () => {
  const prices = [0.25, 1, 3].map((years) => Math.exp(logFuture(years, [Math.log(60), 0.1])));
  expect(prices).toEqual([58.92351, 54.65089, 43.16604].map((price) => expect.closeTo(price, 5)));
});

it.each([0.05, 0.4])('gives an option the mean quadratic variation of its future, from a yield of %f', (level) => {
  const random = seededRandom(1);
  const variations = Array.from({ length: 1500 }, () => {
    let [state, variation] = [[4, level], 0];
    for (let day = 0; day < 50; day++) {
      const next = stepped(state, 0.01, 1, random, { growth: 0.04, pull: 0.27 });
      variation += (logFuture(0.74 - day / 100, next) - logFuture(0.75 - day / 100, state)) ** 2;
      state = next;
    }
    return variation;
  });
  const variance = optionVariance(ribeiroHodges, TRUTH)(0.5, 0.75, toDay('2024-01-10'), () => [4, level]);
  expect(variance / mean(variations)).toBeCloseTo(1, 1);
});

it('recovers its parameters from paths of its own equations, whose yield comes near zero', () => {
  const random = seededRandom(2);
  let state = [Math.log(60), 0.1];
  const quotes = Array.from({ length: 800 }, (_, week) => {
    state = stepped(state, 7 / 365, 20, random, { growth: TRUTH.mu, pull: 0.3 });
    const day = toDay('2005-01-04') + 7 * week;
    return [1, 2, 3, 4, 6, 8].map((rank) => {
      const expiry = 63 * (Math.floor(day / 63) + rank);
      const settle = Math.exp(logFuture((expiry - day) / 365, state) + 0.001 * random.normal());
      return { day, expiry, month: monthContaining(expiry), settle };
    });
  }).flat();
  const settings = settingsOf({ model: 'ribeiro-hodges', errors: 'single', storageCost: 0 });
  const { parameters } = calibrate(buildHistory(testMarket(), quotes), { ...NO_RATES, flat: 0.04 }, settings);
  for (const { name, value, standardError } of parameters.slice(0, 7)) {
    expect(Math.abs(value - TRUTH[name]), name).toBeLessThan(3 * standardError);
  }
});
