import { expect, it } from 'vitest';
import { calibrate } from '../../../../../main/quant/models/calibrate.ts';
import { exactCurveBeyond, exactVariance } from '../../../../../main/quant/models/catalogue/gabillon-exact-pricing.ts';
import { spotWeight } from '../../../../../main/quant/models/catalogue/gabillon-exact.ts';
import { constantForm } from '../../../../../main/quant/models/catalogue/gabillon-forms.ts';
import { curveModel } from '../../../../../main/quant/models/curve-model.ts';
import { diagnose } from '../../../../../main/quant/models/diagnostics.ts';
import {
  futuresCovariance,
  futuresTerms,
  futuresValue,
  futuresVariance,
} from '../../../../../main/quant/models/engine/futures.ts';
import { NO_RATES } from '../../../../../shared/domain/rates.ts';
import { persistentMarket, settingsOf } from '../../../../support/model-panels.ts';

const VALUES = { beta: 1.2, sigmaSpot: 0.4, sigmaLong: 0.15, rho: 0.3 };
const constant = constantForm(VALUES);
const pillars = Object.fromEntries(
  [3, 6, 12].map((months) => [
    `volatility${months}m`,
    Math.sqrt(futuresCovariance(constant, months / 12, months / 12)),
  ]),
);

it('is the constant form where the market has that form’s prices and volatilities', () => {
  const values = { ...VALUES, ...pillars };
  expect(exactVariance(values)(0.1, 1.3, 2)).toBeCloseTo(futuresVariance(constant, 1.2, 1.9), 12);
  const state = [4.2, 4];
  const priceAt = (years) => futuresValue(futuresTerms(constant, years), state);
  const beyond = exactCurveBeyond(values, state, { years: 1.5, value: priceAt(1.5) });
  // Both start from the same price, and end at the long-term one.
  for (const years of [1.5, 2, 5, 30]) expect(beyond(years)).toBeCloseTo(priceAt(years), 10);
});

it('sums equation (23) over time when the speed varies', () => {
  const values = { ...VALUES, volatility6m: 0.35, volatility12m: 0.2 };
  const [half, whole] = [0.35, 0.2].map((volatility) => spotWeight(VALUES, volatility));
  const weightAt = (years) => (years < 0.5 ? half ** (2 * years) : half * (whole / half) ** (2 * years - 1));
  let variance = 0;
  for (let years = 0.0005; years < 0.8; years += 0.001) {
    const weight = whole / weightAt(years);
    variance +=
      0.001 * ((0.4 * weight) ** 2 + (0.15 * (1 - weight)) ** 2 + 2 * 0.3 * 0.4 * 0.15 * weight * (1 - weight));
  }
  expect(exactVariance(values)(0, 0.8, 1)).toBeCloseTo(variance, 6);
});

it('gives short options each maturity’s realised volatility, and extends the curve from its last contract', () => {
  const history = persistentMarket({ dates: 200 });
  const calibration = calibrate(history, NO_RATES, settingsOf({ model: 'gabillon-exact' }));
  const model = curveModel(calibration, 'calibration 1');
  const asOf = history.days.at(-1);
  const { volatilities } = diagnose(calibration, history, NO_RATES);
  expect(volatilities.length).toBeGreaterThan(4);
  for (const { months, realised } of volatilities) {
    expect(Math.sqrt(model.futuresVariance(1e-6, months / 12, history, asOf) / 1e-6)).toBeCloseTo(realised, 5);
  }
  expect(model.extension(history, asOf)(history.expiries.at(-1))).toBeCloseTo(history.settles.at(-1), 10);
});
