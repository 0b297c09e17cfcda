import { describe, expect, it } from 'vitest';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { addWeekdays, toDay } from '../../../../shared/domain/dates.ts';
import { firstDayOf, monthContaining, toIsoMonth } from '../../../../shared/domain/months.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import * as reference from '../../../support/reference-filtered.ts';
import { future } from '../../../support/risk.ts';

/** The as-of date and the next trading days. Contracts expire on the 20th. */
const DAYS = ['2024-08-15', '2024-08-16', '2024-08-19', '2024-08-20', '2024-08-21', '2024-08-22'].map(toDay);
const [AS_OF] = DAYS;
const WINDOW = 275;

/** Volatility clusters, one day is a freak, and contracts are noisier near expiry. It runs past the as-of date. */
function simulated(id: string, levelSeed: number, { winter = 0, expiresOn = 20 } = {}) {
  const [shocks, noise] = [seededRandom(levelSeed), seededRandom(id.charCodeAt(0))];
  let [level, variance] = [80, 0.015 ** 2];
  const curves = Array.from({ length: 290 }, (_, i) => {
    const day = addWeekdays(AS_OF - 7 * 56, i + 1);
    const error = Math.sqrt(variance) * shocks.normal();
    variance = 0.00002 + 0.2 * error ** 2 + 0.7 * variance;
    level *= Math.exp(error + (i === 100 ? 0.5 : 0));
    const contracts = Array.from({ length: 24 }, (_, rank) => {
      const month = monthContaining(day - expiresOn) + 2 + rank;
      const expiry = firstDayOf(month - 1) + expiresOn - 1;
      const wobble = noise.normal() * (0.05 + 2 / (expiry - day + 2));
      return { month, expiry, settle: level * (1 + (month % 12 < 3 ? winter : 0)) + wobble };
    });
    return { day, contracts };
  });
  const quotes = curves.flatMap(({ day, contracts }) => contracts.map((contract) => ({ day, ...contract })));
  const history = buildHistory(testMarket({ id, lotSize: 1000 }), quotes);
  return { id, history, seasonal: winter > 0, curves: curves.filter(({ day }) => day <= AS_OF) };
}

const crude = simulated('CL', 7);
const sister = simulated('HO', 7, { expiresOn: 27 });
const gas = simulated('NG', 11, { winter: 0.1 });

/** Lots by rank, from the front. */
function holding(market, lots: number[], window = WINDOW) {
  const held = market.curves
    .at(-1)
    .contracts.flatMap((contract, i) => (lots[i] ? { ...contract, units: 1000 * lots[i] } : []));
  return { ...market, held, curves: market.curves.slice(-window - 1) };
}

function productPnl(markets, settings = {}, scheme = 'FHS') {
  const positions = markets.flatMap(({ id, held }) =>
    held.map(({ month, units }) => future(toIsoMonth(month), units / 1000, { market: id })),
  );
  const portfolio = pricePortfolio(positions, marketDataOf(markets.map(({ history }) => history)), AS_OF);
  const window = markets[0].curves.length - 1;
  return [...forecast(portfolio, scheme, schemeSettings.parse({ window, ...settings })).pnl];
}

function oneDay(groups, floor = 0) {
  const models = groups.map((markets) => reference.filtered(markets, [AS_OF], floor));
  return Array.from({ length: WINDOW }, (_, s) =>
    expect.closeTo(
      models.reduce((pnl, model) => pnl + model([s]), 0),
      4,
    ),
  );
}

describe('FHS against its reference', () => {
  it.each([
    ['an outright', crude, [0, 0, 3]],
    ['the front spread', crude, [5, -5]],
    ['a seasonal pair', gas, [0, 0, 0, 0, 0, 0, 4, -4]],
    ['a seasonal ladder', gas, [2, -3, 0, 1, -2]],
  ])('gives the same P&L in each one-day scenario of %s', (_, market, lots) => {
    const held = holding(market, lots);
    expect(productPnl([held])).toEqual(oneDay([[held]]));
  });

  it('shares a filter between markets that move together, and no others', () => {
    const [a, b, c] = [holding(crude, [3]), holding(sister, [-2]), holding(gas, [0, 1])];
    expect(reference.correlation(a, b)).toBeLessThan(-0.5);
    expect(Math.abs(reference.correlation(a, c))).toBeLessThan(0.3);
    expect(productPnl([a, b, c])).toEqual(oneDay([[a, b], [c]]));
  });

  it('raises volatility to the floor', () => {
    const held = holding(crude, [0, 1]);
    expect(productPnl([held], { volatilityFloor: 2 })).toEqual(oneDay([[held]], 2));
    expect(productPnl([held], { volatilityFloor: 2 })).not.toEqual(oneDay([[held]]));
  });

  it('takes paths five days in a row at a time, with volatility that follows them across an expiry', () => {
    const window = 45;
    const model = reference.filtered([holding(crude, [5, -5, 4], window)], DAYS);
    const starts = [...Array(window).keys()];
    const paths = starts.flatMap((a) => starts.map((b) => [...[0, 1, 2, 3, 4].map((i) => (a + i) % window), b]));
    const possible = paths.map(model);
    const drawn = productPnl([holding(crude, [5, -5, 4], window)], { horizon: 6, draws: 500 });
    const taken = drawn.map((pnl) => paths[possible.findIndex((other) => Math.abs(other - pnl) < 1e-5)]);
    expect(taken).not.toContain(undefined);
    for (const step of [0, 5]) expect(new Set(taken.map((path) => path[step])).size).toBe(window);
    // The sixth day is a fresh draw, so it follows the fifth only by chance.
    expect(taken.filter((path) => path[5] === (path[4] + 1) % window).length).toBeLessThan(50);
  });
});

it.each([
  ['its rank', crude],
  ['its month, in a seasonal market', gas],
])('HS250 moves a listed contract by the past move of %s', (_, market) => {
  for (const lots of [[1], [0, 0, 1], [...Array(9).fill(0), 1], [...Array(20).fill(0), 1]]) {
    const held = holding(market, lots);
    const [{ expiry, settle }] = held.held;
    const changes = Array.from({ length: WINDOW }, (_, s) => reference.standInChange(held, expiry, s, AS_OF));
    expect(productPnl([held], {}, 'HS250')).toEqual(changes.map((change) => expect.closeTo(1000 * settle * change, 6)));
  }
});
