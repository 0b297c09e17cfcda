import { describe, expect, it } from 'vitest';
import { buildHistory } from '../../../../../main/quant/market/history.ts';
import { calibrate, evidenceOf } from '../../../../../main/quant/models/calibrate.ts';
import { exactFit } from '../../../../../main/quant/models/catalogue/gabillon-exact.ts';
import { constantForm, riskPriceForm, shockForm } from '../../../../../main/quant/models/catalogue/gabillon-forms.ts';
import {
  extrapolatedLongPrices,
  logSpotProxies,
  monthlyEstimates,
} from '../../../../../main/quant/models/catalogue/gabillon-long-price.ts';
import { futuresCovariance, futuresTerms, futuresValue } from '../../../../../main/quant/models/engine/futures.ts';
import { stepper } from '../../../../../main/quant/models/engine/simulation.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { toDay } from '../../../../../shared/domain/dates.ts';
import { NO_RATES } from '../../../../../shared/domain/rates.ts';
import { testMarket } from '../../../../support/markets.ts';
import { settingsOf } from '../../../../support/model-panels.ts';

// These give v = 0.158, as in the paper's figures.
const PAPER = { beta: 1.5, eta: 2, sigmaSpot: 0.4, sigmaLong: 0.1, rho: 0.15 };
const price = (dynamics, years, spot, long, shock = 0) =>
  Math.exp(futuresValue(futuresTerms(dynamics, years), [Math.log(spot), Math.log(long), shock]));

describe("Gabillon's curves", () => {
  it.each([
    [5, constantForm, [25, 20], [23.447317, 21.117182, 20.05544]],
    [6, constantForm, [20, 25], [21.567149, 23.894552, 24.94532]],
    [7, shockForm, [25, 20, -0.3], [24.611437, 22.25939, 20.15956]],
    [8, shockForm, [21, 20, 0.5], [19.18572, 18.604224, 19.844628]],
  ])('match figure %d', (_, form, state, expected) => {
    expect([0.25, 1, 3].map((years) => price(form(PAPER), years, ...state))).toEqual(
      expected.map((value) => expect.closeTo(value, 5.9)),
    );
  });

  it.each([0.25, 1, 30])('match equations (23) and (31) at %d years', (years) => {
    const weight = Math.exp(-1.5 * years);
    const variance = 0.16 * weight ** 2 + 0.01 * (1 - weight) ** 2 + 2 * 0.006 * weight * (1 - weight);
    expect(futuresCovariance(constantForm(PAPER), years, years)).toBeCloseTo(variance, 12);
    const scale = Math.exp(((0.3 * 0.4) / 1.5) * (weight - 1) + (0.158 / 6) * (2 * weight - weight ** 2 - 1));
    expect(price(riskPriceForm({ ...PAPER, lambda: 0.3, muLong: 0.1 }), years, 25, 20)).toBeCloseTo(
      scale * 25 ** weight * 20 ** (1 - weight),
      9,
    );
  });

  it('are what the exact fit finds when the parameters really are constant', () => {
    const dynamics = constantForm(PAPER);
    const pillars = Array.from({ length: 24 }, (_, i) => (i + 1) / 12).map((years) => ({
      years,
      logPrice: Math.log(price(dynamics, years, 25, 20)),
      volatility: Math.sqrt(futuresCovariance(dynamics, years, years)),
    }));
    const fit = exactFit(pillars, PAPER, Math.log(25), Math.log(20));
    expect(fit.implied).toHaveLength(24);
    for (const implied of fit.implied)
      expect(implied).toMatchObject({ beta: expect.closeTo(1.5, 8), yieldOverRate: expect.closeTo(-0.158 / 4, 3) });
    expect(Math.exp(fit.logPrice(6, 18, Math.log(30), Math.log(22)))).toBeCloseTo(price(dynamics, 1, 30, 22), 8);
  });
});

/** Daily curves at constant maturities, the first of them the spot price itself. */
function historyOf(count, priceOn) {
  const tenors = [0, ...Array.from({ length: 18 }, (_, i) => 30 * (i + 1))];
  const quotes = Array.from({ length: count }, (_, date) => {
    const [day, priceAt] = [toDay('2020-01-01') + date, priceOn(date)];
    return tenors.map((days, month) => ({ day, month, expiry: day + days, settle: priceAt(days / 365) }));
  });
  return buildHistory(testMarket(), quotes.flat());
}
const evidenceFor = (history) => evidenceOf(history, NO_RATES, settingsOf({ model: 'gabillon' }));

describe("Gabillon's estimation", () => {
  it.each([
    ['gabillon', constantForm, {}],
    ['gabillon-shock', shockForm, { eta: 6 }],
    ['gabillon-risk-price', riskPriceForm, { lambda: 0.4, muLong: 0.02 }],
  ])('recovers the parameters of %s', (model, form, extra) => {
    const truth = { ...PAPER, ...extra };
    const [dynamics, random] = [form(truth), seededRandom(1)];
    const step = stepper(dynamics.realWorld, dynamics.covariance, 1 / 365);
    const terms = new Map();
    let state = [3, 3, 0].slice(0, dynamics.spot.length);
    const history = historyOf(300, (date) => {
      state = step(state, random);
      const shocked = [state[0], state[1], 0.3 * Math.sin(date / 20)];
      return (years) => {
        if (!terms.has(years)) terms.set(years, futuresTerms(dynamics, years));
        return Math.exp(futuresValue(terms.get(years), shocked) + (years > 0 ? 0.0002 * random.normal() : 0));
      };
    });
    for (const { name, value, standardError } of calibrate(history, NO_RATES, settingsOf({ model })).parameters) {
      // The volatilities bend the curve, and their own error is not in the speeds' standard errors.
      const allowed = name === 'beta' || name === 'eta' ? 0.01 * truth[name] : 3 * standardError;
      expect(Math.abs(value - truth[name]), name).toBeLessThan(allowed);
    }
  });

  it('keeps a date with a short curve out of the long-term volatility', () => {
    const whole = historyOf(
      40,
      (date) => (years) => price(constantForm(PAPER), years, 25 + Math.sin(date) / 3, 20 + Math.cos(date) / 10),
    );
    const quotes = Array.from(whole.settles, (settle, i) => ({
      day: whole.days[Math.floor(i / 19)],
      month: whole.months[i],
      expiry: whole.expiries[i],
      settle,
    }));
    const isCut = ({ day }) => day === whole.days[20];
    const thinned = quotes
      .filter((quote) => !isCut(quote) || quote.month < 3)
      .map((quote) => (isCut(quote) && quote.month > 0 ? { ...quote, settle: 1.03 * quote.settle } : quote));
    const longVolatility = (history) =>
      calibrate(history, NO_RATES, settingsOf({ model: 'gabillon' })).parameters.find(
        ({ name }) => name === 'sigmaLong',
      ).value;
    expect(longVolatility(buildHistory(testMarket(), thinned)) / longVolatility(whole)).toBeCloseTo(1, 1);
  });

  it('takes the spot price from the line through the first two contracts', () => {
    const quotes = Array.from({ length: 20 }, (_, day) =>
      [10, 40, 70].map((days, month) => ({ day, month, expiry: day + days, settle: 20 + day + days / 10 })),
    );
    expect(Math.exp(logSpotProxies(evidenceFor(buildHistory(testMarket(), quotes.flat())).sample)[0])).toBeCloseTo(
      20,
      12,
    );
  });

  it("finds each month's own speed and long-term price", () => {
    const history = historyOf(60, (date) => {
      const [beta, long] = date < 31 ? [1, 20] : [3, 30];
      return (years) =>
        price(constantForm({ beta, sigmaSpot: 0, sigmaLong: 0, rho: 0 }), years, 25 + date / 1000, long);
    });
    const months = monthlyEstimates(evidenceFor(history));
    expect(months[0]).toEqual({ beta: expect.closeTo(1, 2), longPrice: expect.closeTo(20, 2) });
    expect(months[59]).toEqual({ beta: expect.closeTo(3, 2), longPrice: expect.closeTo(30, 2) });
  });

  it('extrapolates a long-term price, smooths a spike, and leaves a gap before any curve has levelled off', () => {
    const history = historyOf(
      20,
      (date) => (years) =>
        date === 0 ? 25 * Math.exp(0.1 * years ** 2) : (date === 10 ? 30 : 20) * Math.exp(0.2 * Math.exp(-1.5 * years)),
    );
    const [first, ...rest] = extrapolatedLongPrices(evidenceFor(history).sample);
    expect(first).toBeNull();
    for (const long of rest) expect(Math.abs(long / 20 - 1)).toBeLessThan(0.01);
  });
});
