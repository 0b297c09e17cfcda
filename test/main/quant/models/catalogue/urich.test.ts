import { expect, it } from 'vitest';
import { calibrate, evidenceOf } from '../../../../../main/quant/models/calibrate.ts';
import { urich } from '../../../../../main/quant/models/catalogue/urich.ts';
import { futuresCovariance } from '../../../../../main/quant/models/engine/futures.ts';
import { changesOf, realisedCovariance } from '../../../../../main/quant/models/realised.ts';
import { gapsOf } from '../../../../../main/quant/models/sample.ts';
import { valuesOf } from '../../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../../shared/domain/rates.ts';
import { settingsOf, simulateMarket } from '../../../../support/model-panels.ts';

const TRUTH = {
  ...{ mode1Level: 15, mode1Slope: -5, mode1Curvature: 1 },
  ...{ mode2Level: 3, mode2Slope: -5, mode2Curvature: 1 },
  ...{ mode3Level: 1, mode3Slope: -3, mode3Curvature: 1.5 },
};
const DATES = 800;
const { history } = simulateMarket('urich', TRUTH, [200, 2, -1], { error: 0.001, dates: DATES });
const settings = settingsOf({ model: 'urich' });
const values = valuesOf(calibrate(history, NO_RATES, settings));

it('recovers the variance at every maturity, which is all that modes are known by', () => {
  for (const years of [0.25, 1, 1.5]) {
    const ratio =
      futuresCovariance(urich.dynamics(values), years, years) / futuresCovariance(urich.dynamics(TRUTH), years, years);
    expect(Math.abs(ratio - 1)).toBeLessThan(3 * Math.sqrt(2 / DATES));
  }
});

it('reads back independent random walks with a variance of one a year', () => {
  const evidence = evidenceOf(history, NO_RATES, settings);
  const walks = urich.series(evidence, values).map((series) => changesOf(series.values));
  const covariances = walks.flatMap((a) => walks.map((b) => realisedCovariance(a, b, gapsOf(evidence))));
  expect(covariances).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1].map((value) => expect.closeTo(value, 1)));
});
