import { describe, expect, it } from 'vitest';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { MODELS } from '../../../../main/quant/models/registry.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import { valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { settingsOf, simulateMarket, TWO_FACTORS, twoFactorMarket } from '../../../support/model-panels.ts';
import { warningsOf } from '../../../support/notices.ts';

const YIELD = { kappa: 1.5, sigmaSpot: 0.35, sigmaYield: 0.4, rho: 0.8, alpha: 0.08, lambda: 0.1, mu: 0.12, rate: 0 };
const SQUARE_ROOT = {
  alpha: 2,
  meanYield: 0.3,
  sigma1: 0.7,
  sigma2: 0.5,
  rho: 0.6,
  lambda: 0.03,
  mu: 0.3,
  rate: 0,
  storageCost: 0.2,
};
const RATES = {
  rateSpeed: 0.8,
  rateMean: 0.04,
  rateMeanStar: 0.05,
  sigmaRate: 0.015,
  rhoSpotRate: 0.3,
  rhoYieldRate: 0.2,
};
const NOISE = {
  sigmaLevel: 12,
  sigmaSlope: 6,
  sigmaCurvature: 2,
  rhoLevelSlope: -0.6,
  rhoLevelCurvature: 0.4,
  rhoSlopeCurvature: -0.7,
};
const FACTORS = {
  ...{ mu: 0.02, muStar: 0.01, kappa2: 0.8, kappa3: 3, kappa4: 10, lambda2: 0.05, lambda3: -0.05, lambda4: 0.1 },
  ...{
    sigma1: 0.15,
    sigma2: 0.25,
    sigma3: 0.3,
    sigma4: 0.35,
    rho12: 0.2,
    rho13: -0.1,
    rho23: -0.3,
    rho14: 0.1,
    rho24: 0,
    rho34: -0.2,
  },
};
const RETURNS = {
  ...{ kappa: 3, returnSpeed: 0.6, sigmaSpot: 0.35, sigmaYield: 0.6, sigmaReturn: 0.15, returnMean: 0.02 },
  ...{
    rhoSpotYield: 0.5,
    rhoSpotReturn: -0.3,
    rhoYieldReturn: 0.1,
    lambdaSpot: 0.03,
    lambdaYield: 0.1,
    lambdaReturn: 0.01,
  },
};
// The level can be told from the residual only by its reversion, so a history this short needs that to be fast.
const REVERSION = {
  kappaLevel: 25,
  kappaSlope: 2,
  kappaCurvature: 3,
  meanLevel: 60,
  meanSlope: 2,
  meanCurvature: -0.5,
  sigmaResidual: 8,
  residualDrift: 1,
};

/** The true parameters and first factors, and the size of the measurement error. */
const CASES = {
  'one-factor': [{ kappa: 0.8, longRunPrice: 50, sigma: 0.3, lambda: 0.05 }, [4], 0.003],
  'schwartz-smith': [TWO_FACTORS, [4, 0.1], 0.003],
  'gibson-schwartz': [YIELD, [4, 0.1], 0.003],
  'gibson-schwartz-euler': [YIELD, [4, 0.1], 0.003],
  'schwartz-three-factor': [{ ...YIELD, ...RATES }, [4, 0.1, 0.04], 0.003],
  'ribeiro-hodges': [SQUARE_ROOT, [4, 0.3], 0.003],
  'cortazar-schwartz': [RETURNS, [4, 0, 0.02], 0.001],
  'cortazar-naranjo-1': [FACTORS, [4], 0.003],
  'cortazar-naranjo-2': [FACTORS, [4, 0], 0.003],
  'cortazar-naranjo-3': [FACTORS, [4, 0, 0], 0.001],
  'cortazar-naranjo-4': [FACTORS, [4, 0, 0, 0], 0.0002],
  quadratic: [{ ...NOISE, lambdaLevel: 1, lambdaSlope: -1, lambdaCurvature: 0.2 }, [80, 2, -1], 0.1],
  residual: [{ ...NOISE, ...REVERSION, sigmaLevel: 25 }, [60, 2, -1, 0], 0.1],
};

/** Weekly zero curves that follow the simulated short rate, with two-year rates as Vasicek's model has them. */
function zeroCurves({ history, states }) {
  const weight = (1 - Math.exp(-2 * RATES.rateSpeed)) / (2 * RATES.rateSpeed);
  return states.map(([, , rate], date) => ({
    date: toIso(history.days[date]),
    years: [0.25, 2],
    rates: [rate, weight * rate + (1 - weight) * RATES.rateMeanStar],
  }));
}

/** How many standard errors each estimate lies from the truth. */
const misses = ({ parameters }, truth) =>
  parameters
    .filter(({ status }) => status !== 'fixed')
    .map(({ name, value, standardError }) => [name, (value - truth[name]) / standardError]);

// Some 130 estimates are tested here, so the worst of them is expected to be nearly three standard errors out.
const TOO_FAR = 3.5;

describe('from simulated curves', () => {
  it.each(MODELS.filter(({ method }) => method === 'Kalman filter').map(({ id }) => id))(
    '%s recovers its parameters',
    (model) => {
      const [truth, start, error] = CASES[model];
      const market = simulateMarket(model, truth, start, { error, dates: 250 });
      const rates = model === 'schwartz-three-factor' ? { ...NO_RATES, zeroCurves: zeroCurves(market) } : NO_RATES;
      const calibration = calibrate(
        market.history,
        rates,
        settingsOf({ model, errors: 'single', storageCost: truth.storageCost }),
      );
      expect(
        misses(calibration, { ...truth, error1: error }).filter(([, miss]) => !(Math.abs(miss) < TOO_FAR)),
      ).toEqual([]);
    },
  );

  it('standard errors are the right size: over many histories, misses have a root mean square near one', () => {
    const all = Array.from({ length: 15 }, (_, seed) => {
      const calibration = calibrate(
        twoFactorMarket({ seed, dates: 80 }).history,
        NO_RATES,
        settingsOf({ errors: 'single' }),
      );
      return misses(calibration, { ...TWO_FACTORS, error1: 0.003 }).map(([, miss]) => miss ** 2);
    }).flat();
    const size = Math.sqrt(all.reduce((a, b) => a + b) / all.length);
    expect(size).toBeGreaterThan(0.8);
    expect(size).toBeLessThan(1.2);
  });

  it('seasonality is noticed and recovered', () => {
    const premia = [0.05, 0, 0, -0.02, 0, 0, -0.04, 0, 0, 0.01];
    const { history } = twoFactorMarket({ premia });
    const expected = { seasonJan: 0.05, seasonApr: -0.02, seasonJul: -0.04, seasonOct: 0.01 };
    for (const model of ['schwartz-smith', 'gabillon']) {
      expect(valuesOf(calibrate(history, NO_RATES, settingsOf({ model })))).toMatchObject(
        Object.fromEntries(Object.entries(expected).map(([name, premium]) => [name, expect.closeTo(premium, 2.8)])),
      );
    }
  });

  // Over T years the mean of the deviation is known to σ/(κ√T): to 0.09 at the first speed, and 0.69 at the second.
  describe.each(['schwartz-smith', 'cortazar-naranjo-2'])('%s', (model) => {
    it.each([
      [1.5, false],
      [0.2, true],
    ])('at a speed of %d, doubts the long-term price: %s', (kappa, isDoubted) => {
      const { history } = simulateMarket('schwartz-smith', { ...TWO_FACTORS, kappa }, [4, 0.1]);
      const { notices } = calibrate(history, NO_RATES, settingsOf({ model, errors: 'single' }));
      expect(notices.some(({ code }) => code === 'loose-equilibrium')).toBe(isDoubted);
    });
  });

  it('a factor that is not there costs no likelihood, loses on BIC and is flagged', () => {
    const { history } = twoFactorMarket({ dates: 100 });
    const [smaller, { likelihood, notices }] = [2, 3].map((count) =>
      calibrate(history, NO_RATES, settingsOf({ model: `cortazar-naranjo-${count}`, errors: 'single' })),
    );
    expect(likelihood.value).toBeGreaterThanOrEqual(smaller.likelihood.value);
    expect(likelihood.bic).toBeGreaterThan(smaller.likelihood.bic);
    expect(warningsOf({ notices }).join(' ')).toMatch(/(Not identified|edge of the allowed range).*[fF]actor/);
  });
});
