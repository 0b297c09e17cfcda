import { expect, it } from 'vitest';
import { historyUpTo } from '../../../../main/quant/market/history.ts';
import { calibrate, evidenceOf } from '../../../../main/quant/models/calibrate.ts';
import { schwartzSmith } from '../../../../main/quant/models/catalogue/schwartz-smith.ts';
import { MODELS } from '../../../../main/quant/models/registry.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { PUBLISHED_ESTIMATES, PUBLISHED_SET_UP, settingsOf, stitchedPanel } from '../../../support/model-panels.ts';
import { warningsOf } from '../../../support/notices.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';

describeWithData("Schwartz and Smith's weekly panel", () => {
  const fit = (settings) =>
    calibrate(stitchedPanel(), { ...NO_RATES, flat: 0.05 }, settingsOf({ ...PUBLISHED_SET_UP, ...settings }));
  const reached = (model) => fit({ model }).likelihood.value;

  it('has the likelihood that NFCP and statsmodels give at the published estimates', () => {
    const evidence = evidenceOf(stitchedPanel(), NO_RATES, settingsOf(PUBLISHED_SET_UP));
    expect(schwartzSmith.likelihoodOf(evidence, Object.keys(PUBLISHED_ESTIMATES))(PUBLISHED_ESTIMATES)).toBeCloseTo(
      4018.602316,
      5,
    );
  });

  it('has their maximum, with one measurement error at zero', () => {
    const calibration = fit({ starts: 4 });
    expect(Math.min(...calibration.likelihood.starts)).toBeGreaterThanOrEqual(4027.81);
    expect(valuesOf(calibration)).toMatchObject({
      kappa: expect.closeTo(1.502, 3),
      sigmaChi: expect.closeTo(0.323, 3),
      sigmaXi: expect.closeTo(0.163, 3),
      rho: expect.closeTo(0.43, 2),
      error4: expect.closeTo(0, 4),
    });
    expect(warningsOf(calibration)).toEqual([expect.stringMatching(/edge of the allowed range.*nearby 4/)]);
  });

  // NFCP reports 0.046, 0.018, 0.0078 and 0.070, which are 3% to 12% more. These come from central differences of
  // statsmodels' likelihood, with steps small enough that they no longer change the result.
  it("has the standard errors of the Hessian of statsmodels' likelihood", () => {
    const errors = fit()
      .parameters.slice(0, 4)
      .map(({ standardError }) => standardError);
    expect(errors).toEqual([0.04114, 0.0173, 0.00757, 0.06552].map((value) => expect.closeTo(value, 4)));
  });

  it('gives equivalent models the same likelihood', () => {
    expect(reached('gibson-schwartz')).toBeCloseTo(reached('schwartz-smith'), 3);
    expect(reached('cortazar-naranjo-2')).toBeCloseTo(reached('schwartz-smith'), 3);
    expect(reached('cortazar-schwartz')).toBeCloseTo(reached('cortazar-naranjo-3'), 2);
  });

  it('never ranks a nested model above the one that contains it', () => {
    const byFactors = [1, 2, 3, 4].map((count) => reached(`cortazar-naranjo-${count}`));
    expect(byFactors).toEqual([...byFactors].sort((a, b) => a - b));
    expect(reached('one-factor')).toBeLessThan(byFactors[1]);
    const withErrors = (errors) => fit({ errors }).likelihood.value;
    expect(withErrors('single')).toBeLessThan(withErrors('bucket'));
    expect(withErrors('bucket')).toBeLessThan(withErrors('column'));
    expect(fit({ seasonality: 'on' }).likelihood.value).toBeGreaterThan(byFactors[1]);
  });
});

describeWithData('real markets', () => {
  it('takes every model through April 2020, and the log models say what they leave out', () => {
    const history = referenceHistory('wti');
    for (const { id, link, minDays } of MODELS) {
      const settings = settingsOf({
        model: id,
        from: '2020-02-01',
        to: '2020-06-30',
        nearbys: [1, 2, 3, 6, 9, 12, 18],
        errors: 'single',
      });
      const { notices, inSample } = calibrate(historyUpTo(history, toDay(settings.to)), NO_RATES, settings);
      expect(
        warningsOf({ notices }).some((warning) => /negative price.*2020-04-20/.test(warning)),
        id,
      ).toBe(link === 'log' && !minDays);
      expect(inSample.relative, id).toBeLessThan(0.3);
    }
  });

  it.each([
    ['gas', 'on'],
    ['heatingOil', 'on'],
    ['corn', 'on'],
    ['wti1990s', 'off'],
    ['copper', 'off'],
  ])('turns seasonality for %s %s', (name, expected) => {
    expect(evidenceOf(referenceHistory(name), NO_RATES, settingsOf()).settings.seasonality).toBe(expected);
  });
});
