import { describe, expect, it } from 'vitest';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { calibrate } from '../../../../main/quant/models/calibrate.ts';
import { curveModel } from '../../../../main/quant/models/curve-model.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { fitGarch } from '../../../../main/quant/risk/garch/fit.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { calibrationSettings } from '../../../../shared/domain/models/calibration.ts';
import { firstDayOf, monthContaining } from '../../../../shared/domain/months.ts';
import { tenorForwards } from '../../../../shared/domain/portfolios/portfolio.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import * as reference from '../../../support/reference-schemes.ts';
import { standardDeviation } from '../../../support/statistics.ts';

/** The as-of date and the next trading days, which cross Independence Day and a weekend. */
const DAYS = ['2024-07-02', '2024-07-03', '2024-07-05', '2024-07-08'].map(toDay);
const [AS_OF] = DAYS;

/** Volatility clusters, the level reverts, the shape wanders and each contract has noise. It runs past the as-of date. */
function simulatedCurves() {
  const { normal } = seededRandom(7);
  let [logLevel, slope, curvature, variance] = [Math.log(80), -8, 2, 0.02 ** 2];
  return Array.from({ length: 280 }, (_, i) => {
    const day = addWeekdays(AS_OF - 7 * 54, i + 1);
    const error = Math.sqrt(variance) * normal();
    variance = 0.00004 + 0.2 * error ** 2 + 0.7 * variance;
    logLevel += 0.03 * (Math.log(80) - logLevel) + error;
    [slope, curvature] = [slope + 0.4 * normal(), curvature + 0.15 * normal()];
    const contracts = Array.from({ length: 20 }, (_, rank) => {
      const month = monthContaining(day - 20) + 2 + rank;
      const expiry = firstDayOf(month - 1) + 19;
      const years = (expiry - day) / 365;
      return { month, expiry, settle: Math.exp(logLevel) + slope * years + curvature * years ** 2 + 0.1 * normal() };
    });
    return { day, contracts };
  });
}

const curves = simulatedCurves();
const history = buildHistory(
  testMarket(),
  curves.flatMap(({ day, contracts }) => contracts.map((contract) => ({ day, ...contract }))),
);
const windowOf = (moves) => curves.filter(({ day }) => day <= AS_OF).slice(-moves - 1);

/** Calendar days to delivery, and barrels. */
const BOOKS = {
  'an outright': [[126, 1000]],
  'a spread': [
    [40, 1000],
    [300, -1000],
  ],
  'a ladder that begins to deliver within the horizon, and reaches past a year': [
    [1, 700],
    [3, -1500],
    [20, 2000],
    [200, 1000],
    [430, -1200],
  ],
};
const books = Object.entries(BOOKS);
const reachOf = (book) => Math.max(365, ...book.map(([days]) => days));

function productPnl(scheme, book, settings, calibrations = new Map()) {
  const positions = book.flatMap(([days, units]) => tenorForwards('CL', [{ days, units }], 'calendar'));
  const portfolio = pricePortfolio(positions, { ...marketDataOf([history]), calibrations }, AS_OF);
  return [...forecast(portfolio, scheme, schemeSettings.parse(settings)).pnl];
}

function referencePnl({ change }, book, paths, horizon) {
  const days = DAYS.slice(0, horizon + 1);
  return paths.map((path) => book.reduce((pnl, [tenor, units]) => pnl + units * change(AS_OF + tenor, path, days), 0));
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 5));
const ascending = (values) => Float64Array.from(values).sort();

/** The mean, the deviation and five quantiles agree to within four of their standard errors. */
function expectSameDistribution(actual, expected) {
  const error = standardDeviation(expected) * Math.sqrt(1 / actual.length + 1 / expected.length);
  expect(Math.abs(mean(actual) - mean(expected))).toBeLessThan(4 * error);
  expect(Math.abs(standardDeviation(actual) - standardDeviation(expected))).toBeLessThan(4 * error * Math.SQRT1_2);
  const sorted = ascending(expected);
  for (const p of [0.01, 0.1, 0.5, 0.9, 0.99]) {
    const below = actual.filter((pnl) => pnl < sorted[Math.floor(p * sorted.length)]).length / actual.length;
    expect(Math.abs(below - p)).toBeLessThan(4 * Math.sqrt(p * (1 - p) * (1 / actual.length + 1 / expected.length)));
  }
}

/** Only the search is the product's: a test below checks that it ends at a peak of the reference's likelihood. */
const estimate = ({ returns, logPrices }) => fitGarch(Float64Array.from(returns), Float64Array.from(logPrices));
const historical = (_, window) => reference.historical(windowOf(window));
const quadratic = (book, window) => reference.quadratic(windowOf(window), reachOf(book));
const meanReverting = (book, window) => reference.meanReverting(windowOf(window), reachOf(book), estimate);
const eachOnce = ({ shocks }) => shocks.map((shock) => [shock]);

describe.each([
  ['HS250', historical],
  ['EP250', quadratic],
  ['MRGEP', meanReverting],
])('%s', (scheme, referenceOf) => {
  it.each(books)('gives the reference’s P&L in each one-day scenario of %s', (_, book) => {
    const model = referenceOf(book, 250);
    expect(productPnl(scheme, book, {})).toEqual(closeTo(referencePnl(model, book, eachOnce(model), 1)));
  });

  it('draws three-day paths evenly from all that the reference can take', () => {
    const [[, book], window] = [books[2], 24];
    const model = referenceOf(book, window);
    const { shocks } = model;
    const paths = shocks.flatMap((a) => shocks.flatMap((b) => shocks.map((c) => [a, b, c])));
    const possible = referencePnl(model, book, paths, 3);
    const drawn = productPnl(scheme, book, { window, horizon: 3, draws: 4000 });
    const taken = drawn.slice(0, 300).map((pnl) => paths[possible.findIndex((other) => Math.abs(other - pnl) < 1e-5)]);
    expect(taken).not.toContain(undefined);
    for (const step of [0, 1, 2]) expect(new Set(taken.map((path) => path[step])).size).toBe(window);
    expectSameDistribution(drawn, possible);
  });
});

it('EP250 follows the reference with its origin moved', () => {
  const [, book] = books[2];
  const model = reference.quadratic(windowOf(250), reachOf(book), 1);
  expect(productPnl('EP250', book, { originOffset: 1 })).toEqual(
    closeTo(referencePnl(model, book, eachOnce(model), 1)),
  );
});

it('fits each nearby at a peak of the reference’s likelihood, where volatility responds to shocks', () => {
  for (const { series, parameters, logLikelihood } of meanReverting(BOOKS['a spread'], 250).nearbys) {
    expect(parameters.logLikelihood).toBeCloseTo(logLikelihood, 6);
    expect(parameters.reaction).toBeGreaterThan(0.05);
    for (const name of ['intercept', 'loading', 'constant', 'reaction', 'memory']) {
      for (const factor of [0.995, 1.005]) {
        const nudged = reference.garch(series, { ...parameters, [name]: factor * parameters[name] });
        expect(nudged.logLikelihood).toBeLessThan(logLikelihood);
      }
    }
  }
});

const DRAWS = 12_000;
const drawnPaths = (steps, draw) => Array.from({ length: DRAWS }, () => Array.from({ length: steps }, draw));
const CASES = [
  [...books[0], 1],
  [...books[1], 1],
  [...books[2], 3],
];

describe.each([
  ['ND250', quadratic],
  ['MRGN', meanReverting],
])('%s', (scheme, referenceOf) => {
  it.each(CASES)('gives %s the reference’s distribution of P&L', (_, book, horizon) => {
    const window = 24;
    const model = referenceOf(book, window);
    const paths = drawnPaths(horizon, reference.normalLike(model.shocks, seededRandom(1).normal));
    const drawn = productPnl(scheme, book, { window, horizon, draws: 40_000 });
    expectSameDistribution(drawn, referencePnl(model, book, paths, horizon));
  });
});

describe('MODEL', () => {
  // The drifts are large, so that they show within three days.
  const values = { kappa: 2, sigmaChi: 0.4, sigmaXi: 0.2, rho: 0.3, lambdaChi: 1.5, muXi: 0.9, muXiStar: -0.3 };
  const settings = calibrationSettings.parse({ model: 'schwartz-smith', starts: 1, to: toIso(curves[30].day) });

  it.each(CASES)('gives %s the reference’s distribution of P&L', (_, book, horizon) => {
    const fitted = calibrate(history, NO_RATES, settings);
    const parameters = fitted.parameters.map((one) => ({ ...one, value: values[one.name] ?? one.value }));
    const models = new Map([[1, curveModel({ ...fitted, parameters }, 'known')]]);
    const { normal } = seededRandom(1);
    const paths = drawnPaths(DAYS[horizon] - AS_OF, () => [normal(), normal()]);
    const drawn = productPnl('MODEL', book, { horizon, draws: 20_000, calibrations: [1] }, models);
    expectSameDistribution(drawn, referencePnl(reference.schwartzSmith(windowOf(1), values), book, paths, horizon));
  });
});
