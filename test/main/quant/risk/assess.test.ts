import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { historyUpTo } from '../../../../main/quant/market/history.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { assessRisk } from '../../../../main/quant/risk/assess.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { position } from '../../../../shared/domain/positions.ts';
import { riskResult } from '../../../../shared/domain/risk/run.ts';
import { STANDARD_SCHEMES } from '../../../../shared/domain/schemes.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { warningsOf } from '../../../support/notices.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile, referenceHistory } from '../../../support/reference-data.ts';
import {
  assessed,
  future,
  madeHistory,
  option,
  pricedIn,
  riskInputsOf,
  wanderingHistory,
} from '../../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const rates = { flat: 0.05, zeroCurves: [], exchange: [] };

const anyPosition = fc
  .record({
    type: fc.constantFrom('future', 'option', 'forward'),
    market: fc.constantFrom('CL', 'HO'),
    month: fc.constantFrom('2024-08', '2024-12', '2025-06'),
    book: fc.constantFrom('Paper', 'Physical', undefined),
    lots: fc.integer({ min: -50, max: 50 }).filter((lots) => lots !== 0),
  })
  .map(({ type, month, lots, ...labels }) => {
    if (type === 'future') return future(month, lots, labels);
    if (type === 'option') return option(month, lots, 80, labels);
    const delivery = { kind: 'date', date: `${month}-17` };
    return position.parse({ type, delivery, quantity: lots, tradePrice: 70, ...labels });
  });
const anyBook = fc.array(anyPosition, { minLength: 1, maxLength: 5 });
const anySettings = fc.record({
  scheme: fc.constantFrom(...STANDARD_SCHEMES),
  level: fc.constantFrom(0.9, 0.975, 0.99),
  horizon: fc.constantFrom(1, 10),
  draws: fc.constant(200),
});

describe('a risk run', () => {
  it('has components that add up in every breakdown, and an ES that is not below VaR', async () => {
    await fc.assert(
      fc.property(anyBook, anySettings, (positions, settings) => {
        const result = riskResult.parse(assessed(histories, positions, { settings, rates }));
        expect(result.es).toBeGreaterThanOrEqual(result.var);
        expect(result.stressed.es).toBeGreaterThanOrEqual(result.stressed.var);
        const { basis, ...breakdowns } = result.contributions;
        expect(basis).toEqual([]);
        for (const rows of Object.values(breakdowns)) {
          expect(sum(rows.map((row) => row.var))).toBeCloseTo(result.var, 4);
          expect(sum(rows.map((row) => row.es))).toBeCloseTo(result.es, 4);
        }
        const { pnl, behind } = result.scenarios;
        expect(-sum(behind.map((row) => row.var * pnl[row.scenario - 1]))).toBeCloseTo(result.var, 4);
      }),
      { numRuns: 20 },
    );
  });

  it('scales with the book', async () => {
    await fc.assert(
      fc.property(anyBook, anySettings, fc.constantFrom(0.5, 3, 1000), (positions, settings, factor) => {
        const larger = positions.map((held) => ({ ...held, quantity: factor * held.quantity }));
        const [one, many] = [positions, larger].map((book) => assessed(histories, book, { settings, rates }));
        for (const key of ['var', 'es', 'es975']) {
          expect(many[key] / factor).toBeCloseTo(one[key], 2);
          expect(many.stressed[key] / factor).toBeCloseTo(one.stressed[key], 2);
        }
      }),
      { numRuns: 10 },
    );
  });

  it('reads no price after its date', () => {
    const asOf = '2024-03-15';
    const stressTests = [{ kind: 'replay', name: 'Later', from: '2024-03-01', to: '2024-04-01' }];
    const positions = [future('2024-12', 3), option('2025-06', -2, 80)];
    const known = [historyUpTo(histories[0], toDay(asOf))];
    expect(assessed(histories, positions, { asOf, stressTests })).toEqual(
      assessed(known, positions, { asOf, stressTests }),
    );
  });

  it('gives a hedge a negative component, and measures each part alone as its own portfolio', () => {
    const [long, short] = [future('2024-09', 10, { book: 'A' }), future('2024-12', -4, { book: 'B' })];
    const { contributions, diversification, var: total } = assessed(histories, [long, short]);
    const alone = [long, short].map((held) => assessed(histories, [held]).var);
    expect(contributions.book.map((row) => [row.name, Math.sign(row.var), row.alone.var])).toEqual([
      ['A', 1, alone[0]],
      ['B', -1, alone[1]],
    ]);
    expect(contributions.contract.map((row) => row.name)).toEqual(['CL Sep 24', 'CL Dec 24']);
    expect(diversification.find((row) => row.across === 'book').var).toBeCloseTo(alone[0] + alone[1] - total, 6);
  });

  it('keeps the largest positions of a large book, and the rest as one row', () => {
    const positions = Array.from({ length: 150 }, (_, i) => future('2024-12', i + 1, { book: `Book ${i}` }));
    const { contributions, var: total } = assessed(histories, positions);
    expect(contributions.position).toHaveLength(101);
    expect(contributions.position[0].name).toBe('Long 150 lots CL Dec 24 future');
    expect(contributions.position[100].name).toBe('50 other positions');
    expect(contributions.position[100].var).toBeCloseTo((total * (50 * 51)) / (150 * 151), 4);
  });

  it('gives VaR on a history too short for a stressed window, and says what is missing', () => {
    const result = assessed(histories, [future('2023-12', 1)], { asOf: '2023-03-31', settings: { window: 50 } });
    expect(result.var).toBeGreaterThan(0);
    expect(result.stressed).toBeNull();
    expect(warningsOf(result).join()).toMatch(/50 scenarios cannot resolve this level.*Stressed VaR is not available/);
  });

  it('says when a flagged price lies in the stressed window', () => {
    const run = (date) => assessed(histories, [future('2024-12', 1)], { olderFlags: [{ market: 'CL', date }] });
    expect(warningsOf(run('2023-09-01'))).toEqual([
      expect.stringContaining('open flag on the CL prices of 2023-09-01'),
    ]);
    expect(run('2020-01-02').notices).toEqual([]);
  });

  it('is zero, with a warning and the last P&L, on the day that the last position expires', () => {
    const history = madeHistory((place) => 50 + place / 100);
    const limits = [{ measure: 'var', amount: 1 }];
    const stressTests = [{ kind: 'curve', name: 'Crash', level: -50 }];
    const result = riskResult.parse(
      assessed([history], [future('2024-05', 2)], { asOf: '2024-05-01', limits, stressTests }),
    );
    expect(result).toMatchObject({ var: 0, es: 0, es975: 0, stressed: null, stress: [{ pnl: 0 }] });
    expect(result.limits).toMatchObject([{ status: 'within', used: 0 }]);
    expect(result.dayPnl.total).toBeCloseTo(2 * 1000 * 0.01, 6);
    expect(warningsOf(result)).toEqual(['No position is open on 2024-05-01, so there is no risk to measure.']);
  });

  it('is all zeros, and no NaN, on prices that never move', () => {
    const result = riskResult.parse(assessed([madeHistory(() => 50)], [future('2024-12', 1)]));
    expect([result.var, result.es, result.stressed.var, result.dayPnl.total]).toEqual([0, 0, 0, 0]);
  });
});

describeWithData('a risk run on WTI', () => {
  it('matches an independent implementation to the cent', () => {
    const { days } = JSON.parse(readFileSync(dataFile('expected-var.json'), 'utf8'));
    const wti = [referenceHistory('wti')];
    for (const day of days) {
      for (const scheme of ['EP250', 'HS250']) {
        const result = assessed(wti, standardPortfolio('CL'), { asOf: day.asOf, settings: { scheme } });
        expect(Math.abs(result.var - day[scheme].var99)).toBeLessThan(0.0051);
      }
    }
    const { dayPnl, stressed } = assessed(wti, standardPortfolio('CL'), { asOf: '2020-04-21' });
    expect(dayPnl.total).toBeCloseTo(days[1].nextDayPnl, 3);
    expect(stressed.to).toBe('2020-04-21');
  });

  it('finds the crash of 2008 from ten years on, with the VaR that it gave then, in proportion to the price', () => {
    const wti = [referenceHistory('wti')];
    const delivery = { kind: 'tenor', days: 90, count: 'calendar' };
    const forward = [position.parse({ type: 'forward', market: 'CL', quantity: 1, delivery })];
    const run = (asOf) => assessed(wti, forward, { asOf, settings: { scheme: 'HS250' } });
    const priceOn = (asOf) => pricedIn(wti, forward, asOf).today[0];
    const { from, to, var: stressedVar } = run('2018-06-29').stressed;
    const then = run(to);
    expect(to).toMatch(/^2009/);
    expect(then.window).toEqual({ from, to });
    expect(stressedVar / priceOn('2018-06-29')).toBeCloseTo(then.var / priceOn(to), 8);
  });
});

it('doubts a day’s P&L of over four times the day before’s VaR', () => {
  function isDoubted(fall) {
    // Prices swing by 1, so that VaR is about 1 a barrel, and stand at 80 before the last day.
    const history = madeHistory((place) => (place === 399 ? 80 - fall : 80 + (place % 2)));
    const { notices } = assessed([history], [future('2024-12', 1)], { settings: { scheme: 'HS250' } });
    return notices.some(({ code }) => code === 'pnl-beyond-var');
  }
  expect([3.9, 4.1].map(isDoubted)).toEqual([false, true]);
});

it('shows VaR ahead of the rest, unless the data casts doubt on it', () => {
  function headlinesWith(dataNotices) {
    const shown = [];
    const inputs = riskInputsOf([future('2024-12', 1)], { dataNotices });
    const result = assessRisk(inputs, marketDataOf(histories), (_, __, headline = []) => shown.push(...headline));
    return shown.map(({ key, value }) => [key, value === result[key]]);
  }
  expect(headlinesWith([])).toEqual([
    ['var', true],
    ['es', true],
  ]);
  const doubt = notice('pnl-beyond-var', { pnl: -5, var: 1, currency: 'USD' });
  expect(headlinesWith([notice('recorded', { text: 'Old.' }), doubt])).toEqual([]);
});
