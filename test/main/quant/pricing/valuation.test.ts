import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { normalCdf, normalDensity } from '../../../../main/quant/numerics/distributions.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../main/quant/numerics/statistics.ts';
import { bachelier, black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { addWarnings } from '../../../../shared/views/notices/index.ts';
import { call, held, leg, lognormal, month, quotedHistory, withRate } from '../../../support/books.ts';
import { warningsOf } from '../../../support/notices.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const RATE = 0.05;
const CRUDE = { '2024-08': 82, '2024-09': 81, '2024-10': 80.5, '2024-11': 80.2, '2024-12': 80, '2025-01': 79 };
const today = (id, curve) => quotedHistory(id, { '2024-06-28': curve });
const data = withRate([today('CL', CRUDE), today('HO', { '2024-12': 2.5 }), today('RB', { '2024-12': 2.2 })], RATE);

const yearsTo = (date) => (toDay(date) - toDay('2024-06-28')) / 365;
const discountFrom = (date) => Math.exp(-RATE * yearsTo(date));
const valueOf = (position, market = data, date = '2024-06-28') =>
  valuePositions([position], market, toDay(date)).positions[0];

/** June 2024: the July contract is the front up to the 20th and stands at 70; August is at 90. */
function june(closed = []) {
  const days = calendarOf(builtInMarket('CL')).businessDays(toDay('2024-06-01'), toDay('2024-07-02')).map(toIso);
  const curveOn = (date) => ({ ...(date <= '2024-06-20' && { '2024-07': 70 }), '2024-08': 90, '2024-09': 100 });
  const open = days.filter((date) => !closed.includes(date));
  return withRate([quotedHistory('CL', Object.fromEntries(open.map((date) => [date, curveOn(date)])))]);
}

describe('linear positions', () => {
  it('discount a forward but not a future', () => {
    const forward = valueOf(held('forward', { delivery: month('2024-12'), tradePrice: 78 }));
    expect(forward.value).toBeCloseTo(2000 * discountFrom('2024-11-20'), 8);
    expect(forward.delta).toBeCloseTo(discountFrom('2024-11-20'), 12);
    expect(valueOf(held('future', { contract: month('2024-12'), tradePrice: 78 }))).toMatchObject({
      value: 2000,
      pnl: 2000,
      delta: 1,
      gamma: 0,
      theta: 0,
      expiry: '2024-11-20',
    });
  });

  it('are worth nothing, with no P&L, when struck at the market', () => {
    const tenor = held('forward', { delivery: { kind: 'tenor', days: 30, count: 'calendar' } });
    expect(valueOf(tenor)).toMatchObject({ value: 0, pnl: null, expiry: '2024-07-28' });
  });

  it('price a 3:2:1 crack by the barrel', () => {
    const legs = [leg('RB', '2024-12', 2), leg('HO', '2024-12', 1), leg('CL', '2024-12', -3)];
    const { positions, ladder } = valuePositions(
      [held('spread', { legs, quantity: 10, tradePrice: 15 })],
      data,
      toDay('2024-06-28'),
    );
    const crack = (2 * 42 * 2.2 + 42 * 2.5 - 3 * 80) / 3;
    expect(positions[0].price).toBeCloseTo(crack, 10);
    expect(positions[0].value).toBeCloseTo(30_000 * (crack - 15), 6);
    expect(ladder.map(({ market, lots }) => [market, Math.round(1e6 * lots) / 1e6])).toEqual([
      ['CL', -30],
      ['HO', 10],
      ['RB', 20],
    ]);
  });

  it('share a forward between its neighbours on the ladder, and load on the factors by maturity', () => {
    // Ten days into the 29 between the expiries of 22 July and 20 August.
    const forward = held('forward', { quantity: 29, delivery: { kind: 'date', date: '2024-08-01' } });
    const { ladder, exposures } = valuePositions([forward], withRate([today('CL', CRUDE)]), toDay('2024-06-28'));
    expect(ladder).toEqual([
      { market: 'CL', month: '2024-08', lots: expect.closeTo(19, 10) },
      { market: 'CL', month: '2024-09', lots: expect.closeTo(10, 10) },
    ]);
    const years = 34 / 365;
    expect(exposures).toEqual([
      {
        market: 'CL',
        parent: null,
        level: 29_000,
        slope: expect.closeTo(29_000 * years, 8),
        curvature: expect.closeTo(29_000 * years ** 2, 8),
      },
    ]);
  });

  it('stay in the list when expired, with what they paid', () => {
    const july = held('future', { contract: month('2024-07'), tradePrice: 65 });
    expect(valueOf(july, june())).toMatchObject({
      status: 'expired',
      expiry: '2024-06-20',
      value: 0,
      delta: 0,
      pnl: 5000,
    });
    expect(valueOf(july)).toMatchObject({
      status: 'expired',
      pnl: null,
      notice: { code: 'unknown-pnl', reason: expect.stringContaining('no price on 2024-06-20') },
    });
  });
});

describe('swaps', () => {
  // June 2024 has 19 settlements: 13 of the July contract and 6 of August.
  const average = (13 * 70 + 6 * 90) / 19;
  const swap = (to) => held('swap', { months: { from: '2024-06', to }, tradePrice: 75 });

  it('average past fixings and the contracts that will give the rest', () => {
    const { positions, ladder } = valuePositions([swap('2024-06')], june(), toDay('2024-06-14'));
    expect(positions[0].value).toBeCloseTo(1000 * (average - 75), 8);
    expect(ladder.map((rung) => rung.lots)).toEqual([expect.closeTo(3 / 19, 12), expect.closeTo(6 / 19, 12)]);
  });

  it('move a month that has been paid from value to P&L', () => {
    const july = (15 * 90 + 7 * 100) / 22;
    const { value, pnl } = valueOf(swap('2024-07'), june(), '2024-07-02');
    expect(value).toBeCloseTo(1000 * (july - 75), 8);
    expect(pnl - value).toBeCloseTo(1000 * (average - 75), 8);
  });

  it('say when a fixing is missing', () => {
    const { notices } = valuePositions([swap('2024-06')], june(['2024-06-05']), toDay('2024-06-14'));
    expect(warningsOf({ notices })).toEqual([
      'CL Jul 24 has no settlement on 2024-06-05, so that of 2024-06-04 stands for it.',
    ]);
    const paid = valuePositions([swap('2024-06')], june(['2024-06-05']), toDay('2024-07-02'));
    expect(paid.notices).toEqual(notices);
  });
});

describe('options', () => {
  const years = yearsTo('2024-11-15');
  const discount = discountFrom('2024-11-15');

  it("expire with the listed option, and have Black's Greeks in the stated units", async () => {
    const between = (min, max) => fc.double({ min, max, noNaN: true });
    await fc.assert(
      fc.property(between(60, 100), between(0.15, 0.8), (strike, volatility) => {
        const figures = valueOf(call({ strike, volatility: lognormal(volatility), quantity: -10, tradePrice: 4 }));
        const deviation = volatility * Math.sqrt(years);
        const upper = Math.log(80 / strike) / deviation + deviation / 2;
        const premium = (left) => Math.exp(-RATE * left) * black76(1, 80, strike, volatility * Math.sqrt(left));
        expect(figures.expiry).toBe('2024-11-15');
        expect(figures.price).toBeCloseTo(premium(years), 10);
        expect(figures.pnl).toBeCloseTo(-10_000 * (premium(years) - 4), 6);
        expect(figures.delta).toBeCloseTo(-10 * discount * normalCdf(upper), 5);
        expect(figures.gamma).toBeCloseTo((-10 * discount * normalDensity(upper)) / (80 * deviation), 5);
        expect(figures.vega).toBeCloseTo(-100 * discount * 80 * normalDensity(upper) * Math.sqrt(years), 2);
        expect(figures.theta).toBeCloseTo(-10_000 * (premium(years - 1 / 365) - premium(years)), 6);
      }),
    );
  });

  it('are worth more with early exercise', () => {
    expect(valueOf(call({ strike: 60, exercise: 'american' })).value).toBeGreaterThan(
      valueOf(call({ strike: 60 })).value + 50,
    );
  });

  it('need a normal volatility at a negative price', () => {
    const negative = withRate([today('CL', { '2024-12': -5 })], RATE);
    expect(valueOf(call({ strike: 1 }), negative)).toMatchObject({
      status: 'unpriced',
      value: null,
      problem: { remedy: expect.stringContaining('normal') },
    });
    const normal = call({ strike: -2, volatility: { kind: 'normal', value: 30 } });
    expect(valueOf(normal, negative).price).toBeCloseTo(discount * bachelier(1, -5, -2, 30 * Math.sqrt(years)), 10);
  });

  it('in the money are their future on their expiry day, unless they pay cash, and then show as expired', () => {
    const option = call({ month: '2024-08', expiry: '2024-06-14', strike: 85, tradePrice: 2 });
    expect(valueOf(option, june(), '2024-06-14')).toMatchObject({ status: 'open', value: 5000, pnl: 3000, delta: 1 });
    expect(valueOf({ ...option, exercisesInto: 'cash' }, june(), '2024-06-14')).toMatchObject({
      value: 5000,
      delta: 0,
    });
    expect(valueOf(option, june(), '2024-06-17')).toMatchObject({ status: 'expired', value: 0, pnl: 3000 });
  });

  it('cannot outlive their future', () => {
    expect(valueOf(call({ expiry: '2024-12-15' })).problem.message).toContain('last trading day, 2024-11-20');
  });

  const legs = [leg('HO', '2024-12', 1), leg('CL', '2024-12', -1)];
  const families = {
    european: (terms) => call(terms),
    american: (terms) => call({ exercise: 'american', right: 'put', ...terms }),
    average: (terms) =>
      held('average-option', { right: 'call', strike: 80, months: { from: '2024-08', to: '2024-10' }, ...terms }),
    spread: (terms) => held('spread-option', { right: 'put', strike: 24, legs, correlation: 0.8, ...terms }),
  };

  it.each(Object.keys(families))('give back the volatility of a %s premium', (family) => {
    for (const [model, value] of [
      ['lognormal', 0.31],
      ['normal', 17],
    ]) {
      const { price } = valueOf(families[family]({ volatility: { kind: model, value } }));
      const implied = valueOf(families[family]({ volatility: { kind: 'implied', model, premium: price } }));
      expect(implied.volatility).toEqual({ distribution: model, value: expect.closeTo(value, 8) });
    }
  });

  it('imply the volatility of a trade from the prices of its trade date', () => {
    const moved = withRate(
      [quotedHistory('CL', { '2024-06-28': { '2024-12': 80 }, '2024-07-10': { '2024-12': 95 } })],
      RATE,
    );
    const traded = call({
      volatility: { kind: 'implied', model: 'lognormal' },
      tradePrice: valueOf(call()).price,
      tradeDate: '2024-06-28',
    });
    expect(valueOf(traded, moved, '2024-07-10').volatility.value).toBeCloseTo(0.35, 8);
  });

  it('are worth their intrinsic value when the premium is under it', () => {
    const cheap = call({ strike: 60, volatility: { kind: 'implied', model: 'lognormal', premium: 5 } });
    expect(valueOf(cheap)).toMatchObject({ price: expect.closeTo(19.62, 2), volatility: { value: 0 }, vega: 0 });
  });

  it("take a calibration's variance and rate adjustment for their own expiry and maturity", () => {
    const futuresVariance = (expiry, maturity) => 0.09 * expiry * Math.exp(-maturity);
    const model = {
      name: 'Model',
      market: 'CL',
      link: 'log',
      fittedTo: toDay('2024-07-01'),
      futuresVariance,
      rateAdjustment: () => 0.999,
    };
    const calibrated = { ...data, calibrations: new Map([[3, model]]) };
    const volatility = { kind: 'calibration', id: 3 };
    const { positions, notices } = valuePositions(
      [call({ volatility }), call({ volatility, market: 'HO', strike: 2.5 })],
      calibrated,
      toDay('2024-06-28'),
    );
    expect(positions[0].price).toBeCloseTo(
      discount * black76(1, 0.999 * 80, 80, Math.sqrt(futuresVariance(years, yearsTo('2024-11-20')))),
      10,
    );
    expect(positions[1].problem.message).toContain('fitted to CL, not HO');
    expect(warningsOf({ notices })).toEqual([expect.stringContaining('fitted to later prices')]);
  });

  function expectSimulated(price, draw, draws = 40_000) {
    const random = seededRandom(3);
    const payoffs = Float64Array.from({ length: draws }, () => draw(random.normal));
    expect(Math.abs(price - mean(payoffs))).toBeLessThan((3 * standardDeviation(payoffs)) / Math.sqrt(draws));
  }

  it.each([
    ['lognormal', 0.6],
    ['normal', 45],
  ])('on a half-fixed average agree with a %s simulation', (kind, value) => {
    const asOf = toDay('2024-06-10');
    const later = calendarOf(builtInMarket('CL')).businessDays(asOf + 1, toDay('2024-06-30'));
    const option = held('average-option', {
      right: 'call',
      strike: 77,
      months: { from: '2024-06', to: '2024-06' },
      volatility: { kind, value },
    });
    expectSimulated(valueOf(option, june(), '2024-06-10').price, (normal) => {
      let total = 6 * 70;
      let walk = 0;
      later.forEach((day, i) => {
        walk += value * Math.sqrt((day - (later[i - 1] ?? asOf)) / 365) * normal();
        const start = day <= toDay('2024-06-20') ? 70 : 90;
        total += kind === 'normal' ? start + walk : start * Math.exp(walk - (value ** 2 * (day - asOf)) / 730);
      });
      return Math.max(total / 19 - 77, 0);
    });
  });

  it('on a crack agree with a simulation of both legs', () => {
    const { price, underlying, expiry } = valueOf(families.spread({ volatility: lognormal(0.4, 0.3) }));
    expect([underlying, expiry]).toEqual([25, '2024-11-19']);
    const root = Math.sqrt(yearsTo(expiry));
    const grown = (start, volatility, shock) =>
      start * Math.exp(volatility * root * shock - (volatility * root) ** 2 / 2);
    expectSimulated(price / discountFrom(expiry), (normal) => {
      const shock = normal();
      return Math.max(24 - grown(105, 0.4, shock) + grown(80, 0.3, 0.8 * shock + 0.6 * normal()), 0);
    });
  });
});

describe('the hundredfold warning', () => {
  const december = month('2024-12');
  it.each([
    [
      call({ market: 'HO', strike: 250 }),
      'The strike of 250 looks a hundredfold off: HO is quoted near 2.5000 USD/gal. Was 2.5 meant?',
    ],
    [held('future', { contract: december, tradePrice: 0.79 }), expect.stringContaining('Was 79 meant?')],
    [call({ tradePrice: 450 }), expect.stringContaining('premium of 450')],
    [call({ strike: 300, tradePrice: 0.01 }), null],
    [held('future', { contract: december, tradePrice: 10.01 }), null],
    [held('spread', { legs: [leg('CL', '2024-12', 1), leg('CL', '2025-01', -1)], tradePrice: 0.01 }), null],
  ])('case %#', (position, warning) => {
    expect(addWarnings(valueOf(position)).warning).toEqual(warning);
  });
});
