import { describe, expect, it } from 'vitest';
import { historyUpTo } from '../../../../main/quant/market/history.ts';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { fitOnDay } from '../../../../main/quant/models/day-fit.ts';
import { diagnose } from '../../../../main/quant/models/diagnostics.ts';

import { toIso } from '../../../../shared/domain/dates.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { settingsOf, twoFactorMarket } from '../../../support/model-panels.ts';

const { history, states } = twoFactorMarket({ dates: 300, error: 0.001 });
const calibration = calibrate(history, NO_RATES, settingsOf({ to: toIso(history.days[249]), errors: 'single' }));

describe('diagnostics', () => {
  const { series, errors, volatilities, correlations } = diagnose(calibration, history, NO_RATES);

  it('follow the true factors, apart from a constant that the risk premium leaves open', () => {
    const gaps = series[1].values.map((deviation, date) => deviation - states[date][1]);
    expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(0.02);
  });

  it('split the same errors in every way', () => {
    for (const rows of Object.values(errors)) {
      for (const part of ['inSample', 'outOfSample']) {
        const squares = rows.reduce(
          (total, row) => total + (row[part] ? row[part].quotes * row[part].rootMeanSquare ** 2 : 0),
          0,
        );
        expect(Math.sqrt(squares / calibration[part].quotes)).toBeCloseTo(calibration[part].rootMeanSquare, 10);
      }
    }
    expect(errors.year.map(({ label }) => label)).toEqual(['2010', '2011', '2012', '2013', '2014', '2015']);
  });

  it('find the volatilities and correlations of the model that made the data', () => {
    expect(volatilities.map(({ months }) => months)).toEqual([2, 3, 4, 6, 9, 12, 15, 18]);
    for (const { model, realised } of volatilities) expect(realised / model).toBeCloseTo(1, 0.9);
    for (const { model, realised } of correlations) expect(realised).toBeCloseTo(model, 1.3);
  });
});

describe('the fit on one date', () => {
  const date = toIso(history.days[100]);
  const day = fitOnDay(calibration, history, NO_RATES, toIso(history.days[100] + 3));

  it('is of the last trading day by then, and reads no later price', () => {
    expect(day.date).toBe(date);
    expect(fitOnDay(calibration, historyUpTo(history, history.days[100]), NO_RATES, date).curve).toEqual(day.curve);
    for (const { market, model } of day.contracts) expect(model / market).toBeCloseTo(1, 2);
    expect(() => fitOnDay(calibration, history, NO_RATES, '2000-01-01')).toThrow(/starts on 2010-01-05/);
  });

  it('has a risk-neutral forecast whose mean is the futures curve', () => {
    const curve = new Map(day.curve);
    for (const { date, mean, quantiles } of day.forecasts.riskNeutral) {
      expect(mean).toBeCloseTo(curve.get(date), 9);
      expect(quantiles).toEqual([...quantiles].sort((a, b) => a - b));
    }
  });
});

it.each(['one-factor', 'residual', 'gabillon-shock', 'gabillon-risk-price', 'gibson-schwartz-regression', 'urich'])(
  '%s has diagnostics that survive JSON',
  (model) => {
    const short = historyUpTo(history, history.days[69]);
    const fitted = calibrate(short, NO_RATES, settingsOf({ model, to: toIso(short.days[59]), errors: 'single' }));
    const derived = [diagnose(fitted, short, NO_RATES), fitOnDay(fitted, short, NO_RATES, fitted.to)];
    expect(JSON.parse(JSON.stringify(derived))).toEqual(derived);
    for (const { values } of derived[0].series) expect(values).toHaveLength(70);
  },
);
