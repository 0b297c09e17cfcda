import { expect, it } from 'vitest';
import { buildHistory } from '../../../../../main/quant/market/history.ts';
import { calibrate, evidenceOf } from '../../../../../main/quant/models/calibrate.ts';
import { seeminglyUnrelated, tassis } from '../../../../../main/quant/models/catalogue/tassis.ts';
import { futuresTerms, futuresValue } from '../../../../../main/quant/models/engine/futures.ts';
import { stepper } from '../../../../../main/quant/models/engine/simulation.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { NO_RATES } from '../../../../../shared/domain/rates.ts';
import { testMarket } from '../../../../support/markets.ts';
import { settingsOf } from '../../../../support/model-panels.ts';

const settings = settingsOf({ model: tassis.id });

it("solves seemingly unrelated regressions as NumPy's stacked generalised least squares does", () => {
  const { coefficients } = seeminglyUnrelated([
    { response: [1, 3, 2, 5, 4, 7], regressor: [0, 1, 2, 3, 4, 5] },
    { response: [2, 3, 0, 4, 1, 6], regressor: [1, 0, 2, 1, 3, 2] },
  ]);
  expect(coefficients).toEqual(
    [1.4577428, 0.88356955, 2.38789921, 0.18584497].map((value) => expect.closeTo(value, 7)),
  );
});

it('implies the convenience yield from the second and third contracts and their zero rates', () => {
  const zeroRate = (years) => 0.02 + 0.04 * years;
  const quotes = Array.from({ length: 20 }, (_, day) =>
    [10, 40, 70].map((days, month) => ({
      day,
      month,
      expiry: day + days,
      settle: (50 + day) * Math.exp(((zeroRate(days / 365) - 0.11) * days) / 365),
    })),
  );
  const rates = { ...NO_RATES, zeroCurves: [{ date: '1970-01-01', years: [0, 1], rates: [0.02, 0.06] }] };
  const [, convenience] = tassis.series(evidenceOf(buildHistory(testMarket(), quotes.flat()), rates, settings), {});
  expect(convenience.values).toEqual(Array(20).fill(expect.closeTo(0.11, 10)));
});

it('recovers Gibson–Schwartz when the front contracts are close enough to stand for the spot', () => {
  const truth = {
    kappa: 2,
    sigmaSpot: 0.35,
    sigmaYield: 0.4,
    rho: 0.7,
    alpha: 0.08,
    lambda: 0.2,
    mu: 0.12,
    rate: 0.03,
  };
  const [dynamics, random] = [tassis.dynamics(truth), seededRandom(1)];
  const step = stepper(dynamics.realWorld, dynamics.covariance, 1 / 365);
  const contracts = [4, 5, 6, 180, 365].map((days) => ({ days, terms: futuresTerms(dynamics, days / 365) }));
  let state = [4, 0.08, 0.03];
  const quotes = Array.from({ length: 3000 }, (_, day) => {
    state = step(state, random);
    return contracts.map(({ days, terms }, month) => ({
      day,
      month,
      expiry: day + days,
      settle: Math.exp(futuresValue(terms, state)),
    }));
  });
  const { parameters } = calibrate(buildHistory(testMarket(), quotes.flat()), { ...NO_RATES, flat: 0.03 }, settings);
  const byName = Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter]));
  for (const { name, value, standardError } of parameters.filter((parameter) => parameter.standardError)) {
    expect(Math.abs(value - truth[name]), name).toBeLessThan(3 * standardError);
  }
  // Prices fix only the risk-neutral mean, α − λ/κ.
  expect(byName.alpha.value - byName.lambda.value / byName.kappa.value).toBeCloseTo(0.08 - 0.2 / 2, 1.3);
});
