import { describe, expect, it } from 'vitest';
import { measure } from '../../../../main/quant/risk/forecast.ts';
import { checkLimits } from '../../../../main/quant/risk/limits.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { DEFAULT_RISK_SETTINGS as limitSettings } from '../../../../shared/domain/risk/settings.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { warningsOf } from '../../../support/notices.ts';
import { assessed, future, pricedIn, wanderingHistory } from '../../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const paper = [future('2024-12', -7, { book: 'Paper' }), future('2024-12', 3, { book: 'Paper', market: 'HO' })];
const positions = [future('2024-09', 10, { book: 'Physical' }), ...paper];
const portfolio = pricedIn(histories, positions);
const check = (limit, stressTests = []) =>
  checkLimits(portfolio, { limits: [limit], limitSettings, stressTests }, undefined, noProgress).limits[0];

describe('a limit', () => {
  it.each([
    [10, 'within'],
    [3.5, 'near'],
    [3, 'near'],
    [2.9, 'breached'],
  ])('of %d lots on a net 3 is %s', (amount, status) => {
    expect(check({ measure: 'lots', market: 'CL', amount })).toMatchObject({
      used: 3,
      utilisation: 3 / amount,
      status,
    });
  });

  it('counts a short book’s lots', () => {
    expect(check({ measure: 'lots', market: 'CL', book: 'Paper', amount: 5 })).toMatchObject({
      used: 7,
      note: 'Short',
    });
  });

  it.each(['var', 'es', 'es975'])('measures the %s of a book as a portfolio of its own', (key) => {
    const alone = measure(pricedIn(histories, paper), limitSettings, noProgress);
    expect(check({ measure: key, book: 'Paper', amount: 1 }).used).toBe(alone[key]);
  });

  it('goes by the saved settings, whatever the run tries', () => {
    const tried = { settings: { horizon: 10, draws: 200 }, limitSettings, limits: [{ measure: 'var', amount: 1 }] };
    expect(assessed(histories, positions, tried).limits[0].used).toBe(
      measure(portfolio, limitSettings, noProgress).var,
    );
  });

  it('takes the worst stress test for its book', () => {
    const tests = [-2, 1].map((level) =>
      stressTest.parse({ kind: 'curve', name: `By ${level}`, market: 'CL', unit: 'price', level }),
    );
    expect(check({ measure: 'stress', amount: 1 }, tests)).toMatchObject({ note: 'By -2', used: expect.closeTo(6000) });
    expect(check({ measure: 'stress', book: 'Paper', amount: 1 }, tests)).toMatchObject({
      note: 'By 1',
      used: expect.closeTo(7000),
    });
  });

  it('is never called within when it cannot be measured', () => {
    const { limits, ...result } = assessed(histories, positions, { limits: [{ measure: 'stress', amount: 1 }] });
    expect(limits[0]).toMatchObject({ status: 'unmeasured', used: null });
    expect(warningsOf(result).join()).toContain('The limit on Stress loss could not be checked');
  });

  it('takes the figures that the caller has for the whole portfolio, and never for a part', () => {
    const limits = [undefined, 'Paper'].map((book) => ({ measure: 'es', book, amount: 1 }));
    const { limits: checks } = checkLimits(
      portfolio,
      { limits, limitSettings, stressTests: [] },
      { es: 7 },
      noProgress,
    );
    expect(checks.map(({ used }) => used)).toEqual([check(limits[1]).used, 7]);
  });
});
