import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { observedPath } from '../../../../main/quant/factors/index.ts';
import { historyUpTo } from '../../../../main/quant/market/history.ts';
import { sampleHistory } from '../../../../main/quant/market/sample-market.ts';
import { simulatedSmiles } from '../../../../main/quant/market/surfaces/sample.ts';
import { Smile } from '../../../../main/quant/market/surfaces/smile.ts';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { curveModel } from '../../../../main/quant/models/curve-model.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { byKind } from '../../../../main/quant/risk/explain/by-factors.ts';
import { dayPnlOf } from '../../../../main/quant/risk/explain/day-pnl.ts';
import { previousDayOf } from '../../../../main/quant/risk/explain/previous-day.ts';
import { tailOf } from '../../../../main/quant/risk/explain/tail.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { pnlGrid } from '../../../../main/quant/risk/stress/grid.ts';
import { stressPnl } from '../../../../main/quant/risk/stress/results.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { calibrationSettings } from '../../../../shared/domain/models/calibration.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { riskSettings } from '../../../../shared/domain/risk/settings.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { SCHEME_IDS } from '../../../../shared/domain/schemes.ts';
import { call, held, leg, lognormal, month } from '../../../support/books.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';

const history = { ...historyUpTo(sampleHistory(), toDay('2020-09-30')), market: testMarket() };
const days = [...history.days];
const [asOf, next] = days.slice(300);
const random = seededRandom(3);
const walk = (start, step) => days.map(() => (start += step * random.normal()));

const surfacesOf = (smiles) => new Map([['CL', { own: { market: 'CL', currency: 'USD', smiles } }]]);
const plain = marketDataOf([history]);
const data = {
  ...plain,
  currency: 'GBP',
  surfaces: surfacesOf(simulatedSmiles(history)),
  rates: {
    ...NO_RATES,
    zeroCurves: walk(0.04, 0.0006).map((rate, i) => ({
      date: toIso(days[i]),
      currency: 'USD',
      years: [0.25, 2],
      rates: [rate, rate + 0.01],
    })),
    exchangeHistories: [
      { from: 'EUR', to: 'USD', quotes: walk(1.1, 0.005).map((rate, i) => [days[i], rate]) },
      { from: 'EUR', to: 'GBP', quotes: walk(0.85, 0.004).map((rate, i) => [days[i], rate]) },
    ],
  },
};

const volatility = { kind: 'surface' };
const level = valuePositions([held('future', { contract: month('2021-03') })], plain, asOf).positions[0].price;
const strike = Math.round(level);
const put = (terms = {}) =>
  call({ month: '2021-03', right: 'put', strike: strike - 5, quantity: 50, volatility, ...terms });
const swap = held('swap', { months: { from: '2021-10', to: '2021-12' }, quantity: 10, tradePrice: level - 20 });
const legs = [leg('CL', '2021-03', 1), leg('CL', '2021-09', -1)];
const BOOK = [
  put(),
  call({ month: '2021-06', strike: strike + 5, exercise: 'american', quantity: -30, volatility }),
  held('spread-option', { right: 'call', strike: 1, legs, correlation: 0.95, volatility }),
  put({ volatility: lognormal(0.5), quantity: 10 }),
  swap,
];
const total = (positions, market, day) => valuePositions(positions, market, day).total;
const settings = (changes = {}) => riskSettings.parse({ draws: 500, ...changes });
const stress = (portfolio, test) =>
  sum(stressPnl(portfolio, stressTest.parse({ name: 'Test', kind: 'curve', ...test })));
const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('a smile', () => {
  it('has no butterfly arbitrage where its quotes have none, and ends flat', () => {
    const knots = [0.9, 0.95, 0.975, 1, 1.025, 1.05, 1.1].map(Math.log);
    const smile = new Smile(knots, [0.2801, 0.2651, 0.2588, 0.2535, 0.2489, 0.2452, 0.2404], 0.5);
    const premium = (at) => black76(1, 1, at, smile.at(Math.log(at)) * Math.sqrt(0.5));
    for (let at = 0.5; at < 2; at += 0.005)
      expect(premium(at - 0.005) - 2 * premium(at) + premium(at + 0.005)).toBeGreaterThan(0);
    expect(smile.at(-6)).toBeCloseTo(smile.at(-9), 6);
  });
});

describe('an option on the surface', () => {
  const quoted = (term, expiry, values) => ({ day: asOf, term, expiry, moneyness: [0.9, 1, 1.1], values });
  const today = {
    ...plain,
    surfaces: surfacesOf([quoted('30D', asOf + 30, [0.5, 0.4, 0.38]), quoted('120D', asOf + 120, [0.34, 0.3, 0.29])]),
  };
  const volatilityOf = (terms) => valuePositions([put(terms)], today, asOf).positions[0].volatility.value;

  it('takes total variance linearly in time, at its own moneyness', () => {
    const expected = Math.sqrt((0.5 ** 2 * 30 + 0.34 ** 2 * 120) / 2 / 75);
    expect(volatilityOf({ strike: 0.9 * level, expiry: toIso(asOf + 75) })).toBeCloseTo(expected, 12);
  });

  it('is one that was given no volatility, though it has a trade price', () => {
    const unmarked = { tradePrice: 9, volatility: { kind: 'implied', model: 'lognormal', untilSurface: true } };
    expect(volatilityOf(unmarked)).toBe(volatilityOf({}));
    expect(valuePositions([put(unmarked)], plain, asOf).positions[0].price).toBeCloseTo(9, 8);
  });

  it('cannot be valued without one', () => {
    expect(valuePositions([put()], plain, asOf).positions[0].problem.message).toMatch(/CL has no volatility surface/);
  });

  it('has vega risk with only today’s surface, or none, and says where it comes from', () => {
    for (const [market, position] of [
      [today, put()],
      [plain, put({ volatility: lognormal(0.3) })],
    ]) {
      const portfolio = pricePortfolio([position], market, asOf);
      const made = forecast(portfolio, 'HS250', settings());
      expect(made.notices).toContainEqual(expect.objectContaining({ code: 'volatility-stand-in', count: 250 }));
      expect(byKind(portfolio, made, tailOf(made.pnl, 0.99), 0.99)[1].alone.var).toBeGreaterThan(
        0.01 * total([position], market, asOf),
      );
    }
  });

  it('takes its proxy’s moves as if they were its own', () => {
    const own = { ...plain, surfaces: data.surfaces };
    const proxied = { ...plain, surfaces: new Map([['CL', { proxy: data.surfaces.get('CL').own }]]) };
    const normal = [put({ volatility: { kind: 'normal', value: 20 } })];
    const [first, second] = [own, proxied].map((market) =>
      forecast(pricePortfolio(normal, market, asOf), 'HS250', settings()),
    );
    expect(second.pnl).toEqual(first.pnl);
    expect(second.notices).toContainEqual(expect.objectContaining({ code: 'volatility-stand-in', proxy: 'CL' }));
  });
});

describe('the P&L that came', () => {
  it('is the change in a fresh valuation, through surfaces, rates and a cross of currencies', () => {
    const portfolio = pricePortfolio(BOOK, data, asOf);
    for (const day of [next, days[305]]) {
      expect(portfolio.pnl(observedPath(portfolio, data, day))[0]).toBeCloseTo(
        total(BOOK, data, day) - total(BOOK, data, asOf),
        5,
      );
    }
  });

  it('moves a fixed volatility with the surface in a backtest', () => {
    const [marked, later] = [asOf, next].map((day) => valuePositions([put()], data, day).positions[0].volatility.value);
    const fixed = (value) => [put({ volatility: lognormal(value) })];
    const expected = total(fixed((0.5 * later) / marked), data, next) - total(fixed(0.5), data, asOf);
    expect(realisedPnl(pricePortfolio(fixed(0.5), data, asOf), next)).toBeCloseTo(expected, 5);
  });

  it('is explained by cause and, nearly in full, by the Greeks', () => {
    const today = pricePortfolio(BOOK, data, next);
    const { total: pnl, causes, greeks } = dayPnlOf(previousDayOf(today, null), today);
    expect(pnl).toBeCloseTo(total(BOOK, data, next) - total(BOOK, data, asOf), 5);
    const parts = [...Object.values(greeks), causes.rates, causes.currency];
    expect(Math.min(...parts.map(Math.abs))).toBeGreaterThan(1);
    expect(Math.abs(sum(parts) - pnl)).toBeLessThan(0.02 * sum(parts.map(Math.abs)));
    const linear = pricePortfolio([swap], data, next);
    expect(dayPnlOf(previousDayOf(linear, null), linear).greeks).toBeUndefined();
  });
});

describe('scenarios', () => {
  it('move each kind of factor by the same past day, as Black’s formula by hand does', () => {
    const flat = days.map((day, i) => ({
      day,
      term: '3M',
      expiry: day + 91,
      moneyness: [1],
      values: [0.3 + 0.02 * Math.sin(i)],
    }));
    const market = { ...data, surfaces: surfacesOf(flat) };
    const portfolio = pricePortfolio([put()], market, asOf);
    const { scenarios, pnl } = forecast(portfolio, 'HS250', settings());
    const { expiry, value } = valuePositions([put()], market, asOf).positions[0];
    const years = (toDay(expiry) - scenarios.days[1]) / 365;
    const pound = (i) => data.rates.exchangeHistories[1].quotes[i][1] / data.rates.exchangeHistories[0].quotes[i][1];
    const short = (i) => data.rates.zeroCurves[i].rates[0];
    for (const scenario of [0, 100, 249]) {
      const i = days.indexOf(scenarios.sources[scenario].to);
      const forward = scenarios.pathsOf(portfolio).at(scenario, 1)[
        portfolio.factors.findIndex(({ kind }) => kind === 'price')
      ];
      const deviation = ((flat[300].values[0] * flat[i].values[0]) / flat[i - 1].values[0]) * Math.sqrt(years);
      const rate = short(300) + (0.01 * (years - 0.25)) / 1.75 + short(i) - short(i - 1);
      const premium = Math.exp(-rate * years) * black76(-1, forward, strike - 5, deviation);
      expect(pnl[scenario]).toBeCloseTo((50_000 * premium * pound(300) * pound(i)) / pound(i - 1) - value, 5);
    }
  });

  it.each(['FHS', 'EP250', 'ND250'])('of %s split VaR by four kinds, which add up', (scheme) => {
    const portfolio = pricePortfolio(BOOK, data, asOf);
    const made = forecast(portfolio, scheme, settings());
    const parts = byKind(portfolio, made, tailOf(made.pnl, 0.99), 0.99);
    expect(parts.filter(({ alone }) => alone?.var > 1).map(({ name }) => name)).toEqual([
      'Price',
      'Volatility',
      'Interest rates',
      'Currency',
    ]);
    expect(sum(parts.map((part) => part.var))).toBeCloseTo(measuresOf(made.pnl, 0.99).var, 6);
    expect(codesOf(made).includes('factors-from-history')).toBe(scheme !== 'FHS');
  });

  it('say when an exchange rate is fixed, and a valuation when no interest rate was set', () => {
    const rates = { ...NO_RATES, isUnset: true, exchange: [{ from: 'GBP', to: 'USD', rate: 1.3 }] };
    const made = forecast(pricePortfolio([swap], { ...plain, currency: 'GBP', rates }, asOf), 'HS250', settings());
    expect(codesOf(made)).toEqual(expect.arrayContaining(['exchange-rate-held-still', 'no-rate-set']));
  });
});

describe.each(SCHEME_IDS)('%s', (scheme) => {
  const fit = calibrationSettings.parse({ model: 'schwartz-smith', starts: 1, to: toIso(days[60]) });
  const book = [...BOOK.slice(3), put({ volatility: { kind: 'surface', fallback: 0.4 } })];

  /** Every price, volatility, interest rate and exchange rate after a day is changed, and a fifth of them are lost. */
  function alteredAfter(market, last, seed) {
    const draw = seededRandom(seed);
    const altered = (day, old, change) =>
      day <= last ? [old] : draw.uniform() < 0.2 ? [] : [change((value) => value * (0.7 + 0.6 * draw.uniform()))];
    const surface = (old) =>
      old && {
        ...old,
        smiles: old.smiles.flatMap((one) => altered(one.day, one, (by) => ({ ...one, values: one.values.map(by) }))),
      };
    const { zeroCurves, exchangeHistories } = market.rates;
    const prices = withQuotes(history, (one) => altered(one.day, one, (by) => ({ ...one, settle: by(one.settle) })));
    return {
      ...market,
      histories: new Map([['CL', prices]]),
      surfaces: new Map(
        [...market.surfaces].map(([id, { own, proxy }]) => [id, { own: surface(own), proxy: surface(proxy) }]),
      ),
      rates: {
        ...market.rates,
        zeroCurves: zeroCurves.flatMap((one) =>
          altered(toDay(one.date), one, (by) => ({ ...one, rates: one.rates.map(by) })),
        ),
        exchangeHistories: exchangeHistories.map((pair) => ({
          ...pair,
          quotes: pair.quotes.flatMap(([day, rate]) => altered(day, [day, rate], (by) => [day, by(rate)])),
        })),
      },
    };
  }

  it.each([
    ['its own surface', data.surfaces],
    ['a proxy’s', new Map([['CL', { proxy: data.surfaces.get('CL').own }]])],
    ['realised volatility', new Map()],
  ])('reads no factor of any kind after the as-of date, with %s', async (_, surfaces) => {
    const models = scheme === 'MODEL' ? [[1, curveModel(calibrate(history, NO_RATES, fit), 'test')]] : [];
    const market = { ...data, surfaces, calibrations: new Map(models) };
    const forecastOn = (known, day, horizon) => {
      const portfolio = pricePortfolio(book, known, day);
      expect(new Set(portfolio.factors.map(({ kind }) => kind)).size).toBe(4);
      return forecast(portfolio, scheme, settings({ horizon, draws: 200, calibrations: models.map(([id]) => id) })).pnl;
    };
    await fc.assert(
      fc.property(fc.integer({ min: 270, max: 305 }), fc.constantFrom(1, 3), fc.nat(), (index, horizon, seed) => {
        const day = days[index];
        expect(forecastOn(alteredAfter(market, day, seed), day, horizon)).toEqual(forecastOn(market, day, horizon));
      }),
      { numRuns: 2 },
    );
  });
});

describe('a stress test', () => {
  it('combines markets, a flat interest rate and currencies', () => {
    const histories = [
      history,
      { ...history, market: testMarket({ id: 'OIL', currency: 'EUR', expiryRules: history.market.expiryRules }) },
    ];
    const market = (flat, rate) =>
      marketDataOf(histories, { ...NO_RATES, flat, exchange: [{ from: 'EUR', to: 'USD', rate }] });
    const forward = (id, tradePrice) => held('forward', { market: id, delivery: month('2021-03'), tradePrice });
    const before = [forward('CL', 40), forward('OIL', 50)];
    const test = {
      market: 'CL',
      unit: 'price',
      level: -7,
      also: [{ kind: 'curve', market: 'OIL', unit: 'price', level: 4 }],
    };
    const others = { rates: [{ basisPoints: 200 }], currencies: [{ currency: 'EUR', change: -10 }] };
    const expected =
      total([forward('CL', 47), forward('OIL', 46)], market(0.05, 1.08), asOf) - total(before, market(0.03, 1.2), asOf);
    expect(stress(pricePortfolio(before, market(0.03, 1.2), asOf), { ...test, ...others })).toBeCloseTo(expected, 6);
  });

  it('that replays a day moves every kind of factor', () => {
    const portfolio = pricePortfolio(BOOK, data, asOf);
    const { scenarios } = forecast(portfolio, 'HS250', settings());
    const { from, to } = scenarios.sources[77];
    const values = scenarios.pathsOf(portfolio).at(77, 1);
    const expected = portfolio.pnl({ count: 1, days: [asOf, asOf], at: () => values })[0];
    expect(stress(portfolio, { kind: 'replay', from: toIso(from), to: toIso(to) })).toBeCloseTo(expected, 5);
  });

  it('of price slides an option along its smile, as the grid does', () => {
    const portfolio = pricePortfolio([put()], data, asOf);
    const fallen = {
      ...data,
      histories: new Map([['CL', { ...history, settles: history.settles.map((settle) => 0.8 * settle) }]]),
    };
    const expected = total([put()], fallen, asOf) - total([put()], data, asOf);
    const { prices, rows } = pnlGrid(portfolio, undefined);
    expect(stress(portfolio, { level: -20 })).toBeCloseTo(expected, 5);
    expect(rows).toEqual(
      [100, 50, 25, 10, 0, -10, -25, -50].map((volatility) => ({
        volatility,
        pnl: prices.map((level) => expect.closeTo(stress(portfolio, { level, volatility }), 5)),
      })),
    );
  });
});
