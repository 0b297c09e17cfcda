import { describe, expect, it } from 'vitest';
import { calibrate, evidenceOf } from '../../../../main/quant/models/calibrate.ts';
import { schwartzSmith } from '../../../../main/quant/models/catalogue/schwartz-smith.ts';
import { curveModel } from '../../../../main/quant/models/curve-model.ts';
import { fitOnDay } from '../../../../main/quant/models/day-fit.ts';
import { diagnose } from '../../../../main/quant/models/diagnostics.ts';
import { gapsOf } from '../../../../main/quant/models/sample.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance, mean } from '../../../../main/quant/numerics/statistics.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { calibration as schema, calibrationInputs, valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { MONTH_NAMES, monthContaining } from '../../../../shared/domain/months.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { testMarket } from '../../../support/markets.ts';
import { persistentMarket, settingsOf, TWO_FACTORS } from '../../../support/model-panels.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';

const fit = (history, settings = {}) => calibrate(history, NO_RATES, settingsOf({ errors: 'single', ...settings }));
const volatilityOf = ({ kappa, sigmaChi, sigmaXi, rho }, years) => {
  const short = sigmaChi * Math.exp(-kappa * years);
  return Math.sqrt(sigmaXi ** 2 + 2 * rho * sigmaXi * short + short ** 2);
};

describe('where pricing errors persist', () => {
  const history = persistentMarket({ dates: 1000 });
  const [moves, papers] = [fit(history), fit(history, { estimator: 'papers' })];

  it('the default finds the true volatilities and the bend, which the papers’ estimator confuses', () => {
    for (const years of [0.1, 0.5, 1]) {
      expect(volatilityOf(valuesOf(moves), years) / volatilityOf(TWO_FACTORS, years)).toBeCloseTo(1, 1);
    }
    expect(valuesOf(moves).curveResidual).toBeCloseTo(-0.1 * Math.expm1(-1.5) ** 2, 1.5);
    expect(Math.abs(valuesOf(papers).sigmaChi / 0.3 - 1)).toBeGreaterThan(0.1);
  });

  it('reports the likelihood of its own parameters', () => {
    const values = valuesOf(moves);
    const likelihood = schwartzSmith.likelihoodOf(evidenceOf(history, NO_RATES, moves.settings), Object.keys(values));
    expect(moves.likelihood.value).toBeCloseTo(likelihood(values), 6);
  });

  it('gives equivalent models the same fit', () => {
    expect(fit(history, { model: 'gibson-schwartz' }).likelihood.value).toBeCloseTo(moves.likelihood.value, 0.5);
  });

  it('has a risk-neutral forecast whose mean is still the futures curve', () => {
    const { curve, forecasts } = fitOnDay(moves, history, NO_RATES, moves.to);
    for (const { date, mean } of forecasts.riskNeutral) expect(mean).toBeCloseTo(new Map(curve).get(date), 9);
  });

  it('has standard errors near the spread of the estimates over many histories, where the Hessian’s are far too small', () => {
    const histories = Array.from({ length: 12 }, (_, seed) => persistentMarket({ seed }));
    const sizeOf = (estimator, name) => {
      const estimates = histories.map((each) =>
        fit(each, { estimator }).parameters.find((found) => found.name === name),
      );
      const values = estimates.map(({ value }) => value);
      return mean(estimates.map(({ standardError }) => standardError)) / Math.sqrt(covariance(values, values));
    };
    const sizes = ['kappa', 'sigmaXi'].map((name) => sizeOf('moves', name));
    for (const size of sizes) expect(Math.abs(Math.log(size))).toBeLessThan(Math.log(1.7));
    expect(sizeOf('papers', 'kappa')).toBeLessThan(0.3);
  });
});

it('counts a weekend or a holiday as one night, and a week as a week', () => {
  const days = Int32Array.from(['2024-05-23', '2024-05-24', '2024-05-28', '2024-05-30', '2024-06-06'], toDay);
  const gaps = (estimator) => gapsOf({ sample: { market: testMarket(), days }, settings: { estimator } });
  expect(gaps('moves')).toEqual([1 / 252, 1 / 252, 2 / 252, 7 / 365].map((years) => expect.closeTo(years, 4)));
  expect(gaps('papers')).toEqual([1 / 365, 4 / 365, 2 / 365, 7 / 365]);
});

it('reads settings that were saved with no estimator as the papers’, which evenly spaced dates also imply', () => {
  const history = persistentMarket({ dates: 60 });
  const papers = fit(history, { estimator: 'papers' });
  const { estimator, seasonalVolatility, ...early } = papers.settings;
  const { settings } = calibrationInputs.parse({ market: 'CL', settings: early });
  expect(calibrate(history, NO_RATES, settings).parameters).toEqual(papers.parameters);
  expect(schema.parse({ ...papers, settings: early }).settings).toMatchObject({ estimator, seasonalVolatility });
  expect(fit(history, { datesPerYear: 252 }).settings.estimator).toBe('papers');
  expect(fit(history).settings.estimator).toBe('moves');
});

describe('seasonal volatility', () => {
  const seasons = Array.from({ length: 12 }, (_, month) => Math.sqrt(1 + 0.6 * Math.cos((Math.PI * month) / 6)));
  const history = persistentMarket({ dates: 2000, seasons });
  const calibration = fit(history);
  const values = valuesOf(calibration);
  const model = curveModel(calibration, 'calibration 1');

  it('is noticed and recovered, and only where it is there', () => {
    MONTH_NAMES.forEach((name, month) =>
      expect(values[`volatility${name}`] / seasons[month], name).toBeCloseTo(1, 0.6),
    );
    expect(evidenceOf(persistentMarket({ dates: 2000 }), NO_RATES, settingsOf()).settings.seasonalVolatility).toBe(
      'off',
    );
  });

  it('gives an option the variance of the days that it lives through', () => {
    const asOf = toDay('2016-11-20');
    let variance = 0;
    for (let day = 1; day <= 70; day++) {
      const factor = values[`volatility${MONTH_NAMES[monthContaining(asOf + day) % 12]}`];
      variance += (factor * volatilityOf(values, (90.5 - day) / 365)) ** 2 / 365;
    }
    expect(model.futuresVariance(70 / 365, 90 / 365, history, asOf)).toBeCloseTo(variance, 6);
  });

  it.each(['2017-01-10', '2017-07-10'])('gives scenarios from %s the same variance', (date) => {
    const [asOf, draws] = [toDay(date), 5000];
    const changeIn = model.drawChanges(history, { asOf, horizon: asOf + 5, draws, random: seededRandom(1) })(
      asOf + 90,
      asOf + 5,
    );
    const changes = Array.from({ length: draws }, (_, draw) => changeIn(draw));
    expect(covariance(changes, changes) / model.futuresVariance(5 / 365, 90 / 365, history, asOf)).toBeCloseTo(1, 0.9);
  });

  it('says when the period is too short to show it', () => {
    expect(() => fit(history, { from: '2016-06-01', seasonalVolatility: 'on' })).toThrow(
      /needs 2 whole years.*with 1 year/,
    );
    expect(model.refitted(history, NO_RATES, toDay('2010-12-31')).fittedTo).toBe(toDay('2010-12-31'));
  });
});

// Tens of thousands of quotes make the likelihood steep, and its rounding can then hide the slight curvature in a drift.
describeWithData('the standard error of a drift on daily WTI', () => {
  const to = '2024-06-28';
  const estimatesOf = (settings) => {
    const { parameters } = calibrate(referenceHistory('wti'), NO_RATES, settingsOf({ to, ...settings }));
    return Object.fromEntries(parameters.map((one) => [one.name, one]));
  };

  it.each(['2020-06-01', '2020-06-02', '2020-06-03'])(
    'is its volatility over the root of the years from %s',
    (from) => {
      const { lambdaChi, sigmaChi, muXi, sigmaXi } = estimatesOf({ from, estimator: 'papers' });
      const root = Math.sqrt((toDay(to) - toDay(from)) / 365);
      expect((lambdaChi.standardError * root) / sigmaChi.value).toBeCloseTo(1, 1);
      expect((muXi.standardError * root) / sigmaXi.value).toBeCloseTo(1, 1);
    },
  );

  it.each(['2020-06-01', '2020-06-03'])('is alike for the long-run yield of two models, from %s', (from) => {
    const { alpha } = estimatesOf({ from, model: 'gibson-schwartz' });
    const { meanYield } = estimatesOf({ from, model: 'ribeiro-hodges' });
    expect(Math.abs(Math.log(meanYield.standardError / alpha.standardError))).toBeLessThan(Math.log(1.4));
  });
});

describeWithData('on real markets', () => {
  it.each([
    ['gas', { nearbys: [1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 18], from: '2015-01-01' }],
    ['corn', {}],
  ])(
    'the default is within 5% of the realised volatility of %s at 6 and 12 months, with a season',
    (name, settings) => {
      const history = referenceHistory(name);
      const calibration = calibrate(history, NO_RATES, settingsOf(settings));
      const judged = diagnose(calibration, history, NO_RATES).volatilities.filter(
        ({ months }) => months === 6 || months === 12,
      );
      expect(judged.map(({ model, realised }) => model / realised)).toEqual([
        expect.closeTo(1, 1),
        expect.closeTo(1, 1),
      ]);
      expect(calibration.settings.seasonalVolatility).toBe('on');
    },
  );
});
