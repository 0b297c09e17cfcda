import { describe, expect, it } from 'vitest';
import { curveAt, historyUpTo } from '../../../../main/quant/market/history.ts';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { curveModel } from '../../../../main/quant/models/curve-model.ts';
import { futuresTerms, futuresValue } from '../../../../main/quant/models/engine/futures.ts';
import { modelCalled } from '../../../../main/quant/models/registry.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance, mean } from '../../../../main/quant/numerics/statistics.ts';
import { valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { settingsOf, TWO_FACTORS, twoFactorMarket } from '../../../support/model-panels.ts';

const premia = [0.05, 0, 0, -0.02, 0, 0, -0.04, 0, 0, 0.01];
const { history, states } = twoFactorMarket({ premia, error: 0.0005 });
const calibration = calibrate(history, NO_RATES, settingsOf({ errors: 'single' }));
const model = curveModel(calibration, 'calibration 1');
const curve = curveAt(history, 200);
const [asOf, lastExpiry] = [curve.day, curve.expiries.at(-1)];

describe('the extension', () => {
  const extended = model.extension(history, asOf);

  it('joins the last contract, and finds the true prices of later ones, seasons and all', () => {
    expect(extended(lastExpiry)).toBeCloseTo(curve.settles.at(-1), 10);
    const truth = modelCalled('schwartz-smith').dynamics(TWO_FACTORS);
    for (const quarters of [1, 2, 3, 4, 8]) {
      const delivery = lastExpiry + 91 * quarters;
      const expected =
        futuresValue(futuresTerms(truth, (delivery - asOf) / 365), states[200]) +
        premia[(curve.months.at(-1) + 3 * quarters) % 12];
      expect(Math.log(extended(delivery))).toBeCloseTo(expected, 2.3);
    }
  });

  it('reads no later price', () => {
    expect(model.extension(historyUpTo(history, asOf), asOf)(lastExpiry + 500)).toBe(extended(lastExpiry + 500));
  });

  it('copes with more quotes than factors in a group that was fitted with no error', () => {
    const parameters = calibration.parameters.map((parameter) =>
      parameter.name === 'error1' ? { ...parameter, value: 0 } : parameter,
    );
    const exact = curveModel({ ...calibration, parameters }, 'calibration 2').extension(history, asOf);
    expect(exact(lastExpiry + 365) / extended(lastExpiry + 365)).toBeCloseTo(1, 3);
  });

  it('says so when there is no curve to read', () => {
    expect(() => model.extension(history, history.days[0] - 1)).toThrow(/has no curve by 2010-01-04/);
  });
});

describe('scenarios', () => {
  const draws = 20_000;
  const deliveries = [asOf + 30, asOf + 400];
  const changes = model.drawChanges(history, { asOf, horizon: asOf + 91, draws, random: seededRandom(1) });
  const [near, far] = deliveries.map((delivery) =>
    new Float64Array(draws).map((_, draw) => changes(delivery, asOf + 91)(draw)),
  );

  it('have the variance that options use, up to the day that each delivery stops moving', () => {
    expect(covariance(near, near) / model.futuresVariance(30 / 365, 30 / 365)).toBeCloseTo(1, 1.2);
    expect(covariance(far, far) / model.futuresVariance(91 / 365, 400 / 365)).toBeCloseTo(1, 1.2);
  });

  it('earn the risk premia, and nothing else', () => {
    const { kappa, lambdaChi, muXi, muXiStar } = valuesOf(calibration);
    const premium =
      (muXi - muXiStar) * (91 / 365) +
      (lambdaChi * (Math.exp((-kappa * 309) / 365) - Math.exp((-kappa * 400) / 365))) / kappa;
    const variance = model.futuresVariance(91 / 365, 400 / 365);
    expect(Math.abs(mean(far) + variance / 2 - premium)).toBeLessThan(3 * Math.sqrt(variance / draws));
  });
});

it('refits on past prices alone', () => {
  const tampered = {
    ...history,
    settles: history.settles.map((settle, quote) => (quote >= history.starts[201] ? 2 * settle : settle)),
  };
  const [clean, dirty] = [history, tampered].map((prices) => model.refitted(prices, NO_RATES, asOf));
  expect(clean.fittedTo).toBe(asOf);
  expect(dirty.futuresVariance(0.5, 1)).toBe(clean.futuresVariance(0.5, 1));
  expect(clean.futuresVariance(0.5, 1)).not.toBe(model.futuresVariance(0.5, 1));
});
