import { describe, expect, it } from 'vitest';
import { historyUpTo } from '../../../../main/quant/market/history.ts';
import { sampleHistory } from '../../../../main/quant/market/sample-market.ts';
import { calibrate, evidenceOf } from '../../../../main/quant/models/calibrate.ts';
import { modelCalled, MODELS } from '../../../../main/quant/models/registry.ts';
import { dayOfWeek, toIso } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { calibration as schema } from '../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { settingsOf, twoFactorMarket } from '../../../support/model-panels.ts';
import { warningsOf } from '../../../support/notices.ts';

const { history } = twoFactorMarket({ dates: 80 });
const fit = (settings = {}, prices = history, progress = undefined) =>
  calibrate(prices, NO_RATES, settingsOf(settings), progress);

describe('a calibration', () => {
  it('repeats exactly, and its parameters owe nothing to later prices', () => {
    const settings = { to: toIso(history.days[59]), starts: 2 };
    const [whole, cut] = [fit(settings), fit(settings, historyUpTo(history, history.days[59]))];
    expect(whole.parameters).toEqual(cut.parameters);
    expect(whole.inSample).toEqual(cut.inSample);
    expect([whole.inSample.quotes, whole.outOfSample.quotes, cut.outOfSample]).toEqual([480, 160, null]);
  });

  it('has a likelihood of prices that compares across log and price models, and across units', () => {
    const inCents = { ...history, settles: history.settles.map((settle) => 100 * settle) };
    for (const model of ['schwartz-smith', 'quadratic']) {
      const [dollars, cents] = [fit({ model }), fit({ model }, inCents)];
      expect(dollars.likelihood.ofPrices - cents.likelihood.ofPrices, model).toBeCloseTo(640 * Math.log(100), 2);
    }
    expect(fit({ model: 'quadratic' }).likelihood.observations).toBe(fit().likelihood.observations);
    expect(fit({ nearbys: [1, 2, 3] }).likelihood.observations).not.toBe(fit().likelihood.observations);
  });

  it('counts its free parameters in AIC and BIC', () => {
    const { aic, bic, ofPrices } = fit({ errors: 'single' }).likelihood;
    expect([aic, bic]).toEqual([2 * 8 - 2 * ofPrices, 8 * Math.log(640) - 2 * ofPrices]);
  });

  it('takes the last day of each week, and only the chosen contracts', () => {
    const settings = settingsOf({
      sampling: 'weekly',
      nearbys: [1, 4],
      minDays: 10,
      from: '2024-03-18',
      to: '2024-09-27',
    });
    const { sample } = evidenceOf(sampleHistory(), NO_RATES, settings);
    expect(sample.days).toHaveLength(28);
    // Good Friday.
    expect([...sample.days].filter((day) => dayOfWeek(day) !== 4).map(toIso)).toEqual(['2024-03-28']);
    expect(new Set(sample.nearbys)).toEqual(new Set([1, 4]));
    expect(Math.min(...sample.ticks)).toBeGreaterThanOrEqual(10);
  });

  it('takes a constant interest rate from the zero curves that it has', () => {
    const zeroCurves = [{ date: toIso(history.days[40]), years: [1], rates: [0.04] }];
    const { parameters } = calibrate(history, { ...NO_RATES, zeroCurves }, settingsOf({ model: 'gibson-schwartz' }));
    expect(parameters.at(-1)).toMatchObject({
      name: 'rate',
      value: expect.closeTo(0.04, 12),
      meaning: expect.stringContaining(zeroCurves[0].date),
    });
  });

  it('fits three factors under a flat rate as the two that they then are, and says so', () => {
    const [two, three] = ['gibson-schwartz', 'schwartz-three-factor'].map((model) =>
      calibrate(history, { ...NO_RATES, flat: 0.04 }, settingsOf({ model })),
    );
    expect([three.parameters, three.likelihood, three.inSample]).toEqual([
      two.parameters,
      two.likelihood,
      two.inSample,
    ]);
    expect(three.modelName).toBe('Schwartz three-factor, flat rate');
    expect(warningsOf(three)[0]).toMatch(/held flat.*Gibson–Schwartz.*at least 24 zero curves.*there are 0/);
  });

  it('knows a model by its id or name, in any case and punctuation', () => {
    for (const { id, name } of MODELS)
      for (const spelling of [id, id.toUpperCase().replaceAll('-', '_'), name])
        expect(modelCalled(spelling).id).toBe(id);
    expect(modelCalled('schwartz-two-factor').id).toBe('gibson-schwartz');
  });

  it('reports progress that only rises, and stops when it is cancelled', () => {
    const fractions = [];
    fit({ starts: 2 }, history, (fraction) => fractions.push(fraction));
    expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.5);
    const cancel = () => {
      throw new Failure('cancelled', 'Cancelled.');
    };
    expect(() => fit({}, history, cancel)).toThrow('Cancelled.');
  });

  it.each([
    [{ model: 'black' }, /no model called "black"/],
    [{ from: '2030-01-01' }, /needs at least 20 dates, and these settings leave 0/],
    [{ model: 'gabillon', nearbys: [1, 2] }, /80 dates with fewer than 3 usable contracts/],
    [{ model: 'schwartz-smith', nearbys: [1] }, /needs 2 contracts on a date.*it lacks 1/],
  ])('says why it cannot be done: %j', (settings, message) => {
    expect(() => fit(settings)).toThrow(message);
  });

  const short = historyUpTo(history, history.days[24]);
  const repriced = (price) => ({ ...short, settles: short.settles.map(price) });
  it.each([
    ['one contract', short, { nearbys: [1] }],
    ['three contracts with seasons', short, { nearbys: [1, 2, 3], seasonality: 'on' }],
    ['flat curves', repriced((_, quote) => 50 + Math.sin(Math.floor(quote / 8))), {}],
    ['constant prices', repriced(() => 50), {}],
    ['a price a thousand times too high', repriced((settle, quote) => (quote === 100 ? 1000 * settle : settle)), {}],
  ])('gives finite figures or a reason for %s, by every method', (_, prices, settings) => {
    for (const model of ['one-factor', 'quadratic', 'gabillon', 'gibson-schwartz-regression', 'urich']) {
      let outcome;
      try {
        outcome = schema.safeParse(fit({ ...settings, model, errors: 'single' }, prices)).error;
      } catch (error) {
        outcome = error instanceof Failure ? undefined : error;
      }
      expect(outcome, model).toBeUndefined();
    }
  });
});
