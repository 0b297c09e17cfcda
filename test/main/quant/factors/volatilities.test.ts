import { describe, expect, it } from 'vitest';
import { shockedValues } from '../../../../main/quant/factors/index.ts';
import { standInsOf } from '../../../../main/quant/factors/volatility/index.ts';
import { volatilityMoves } from '../../../../main/quant/factors/volatility/moves.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { byKind } from '../../../../main/quant/risk/explain/by-factors.ts';
import { tailOf } from '../../../../main/quant/risk/explain/tail.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { toIso } from '../../../../shared/domain/dates.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { DAYS, madeHistory, option } from '../../../support/risk.ts';

/** Prices change by 1 a day, and then once by 6. */
const plain = marketDataOf([madeHistory((place) => (place < 390 ? 80 + (place % 2) : 87))]);
const jump = { from: DAYS[389], to: DAYS[390] };
const smiles = DAYS.map((day) => ({
  day,
  term: '6M',
  expiry: day + 182,
  moneyness: [0.9, 1, 1.1],
  values: [0.34, 0.3, 0.29],
}));
const withSurface = (data, source, own = smiles) => ({
  ...data,
  surfaces: new Map([['CL', { [source]: { market: source === 'own' ? 'CL' : 'BRN', currency: 'USD', smiles: own } }]]),
});

describe('without a surface', () => {
  it.each([
    [91, 1],
    [364, 0.25 ** 0.4],
    [14, 6.5 ** 0.4],
    [3, 6.5 ** 0.4],
  ])('an option of %i days takes %f of the change in realised volatility', (days, share) => {
    const change = volatilityMoves(plain, 'CL')(jump).changeAt(days, 0)(0);
    expect(change).toBeCloseTo(share * Math.log(0.94 * 1 + 0.06 * 6), 9);
  });

  it('a replay names what stands in', () => {
    const replay = stressTest.parse({ name: 'Jump', kind: 'replay', from: toIso(jump.from), to: toIso(jump.to) });
    const standIns = (data) => standInsOf(pricePortfolio([option('2025-01', 1, 80)], data, DAYS.at(-1)), data, replay);
    expect([plain, withSurface(plain, 'proxy'), withSurface(plain, 'own')].map(standIns)).toEqual([
      ['CL volatility from realised'],
      ['CL volatility from BRN'],
      [],
    ]);
  });

  it.each([
    [3, 'volatility in CL, M1 and M2 from realised'],
    [5, 'volatility in 5 markets from realised'],
  ])('a replay of %i markets names their source once', (count, words) => {
    const replay = stressTest.parse({ name: 'Jump', kind: 'replay', from: toIso(jump.from), to: toIso(jump.to) });
    const history = plain.histories.get('CL');
    const markets = Array.from({ length: count }, (_, i) => (i === 0 ? 'CL' : `M${i}`));
    const histories = new Map(markets.map((id) => [id, { ...history, market: { ...history.market, id } }]));
    const data = { ...plain, histories };
    const options = markets.map((market) => ({ ...option('2025-01', 1, 80), market }));
    expect(standInsOf(pricePortfolio(options, data, DAYS.at(-1)), data, replay)).toEqual([words]);
  });
});

it('FHS slides no volatility along its smile on a day when prices were negative', () => {
  const data = withSurface(marketDataOf([madeHistory((place) => (place === 300 ? -5 : 80 + (place % 2)))]), 'own');
  const portfolio = pricePortfolio([option('2025-01', 1, 80, { volatility: { kind: 'surface' } })], data, DAYS.at(-1));
  const { pnl } = forecast(portfolio, 'FHS', schemeSettings.parse({}));
  expect([pnl.length, pnl.filter(Number.isFinite).length]).toEqual([399, 399]);
});

describe('with a surface, and prices that stand still', () => {
  const still = marketDataOf([madeHistory(() => 80)]);
  const priced = (data, strike) =>
    pricePortfolio([option('2025-01', 1, strike, { volatility: { kind: 'surface' } })], data, DAYS.at(-1));

  it('a replay gives each strike its own change, however near the next', () => {
    // A flat smile tilts, so that volatility becomes proportional to the strike.
    const moneyness = [0.8, 0.9, 1, 1.1, 1.2];
    const tilting = smiles.map((smile) => ({
      ...smile,
      moneyness,
      values: moneyness.map((at) => (smile.day < jump.to ? 0.3 : 0.3 * at)),
    }));
    const data = withSurface(still, 'own', tilting);
    const replay = stressTest.parse({ name: 'Tilt', kind: 'replay', from: toIso(jump.from), to: toIso(jump.to) });
    for (const strike of [78.5, 80, 80.7, 81.4]) {
      const portfolio = priced(data, strike);
      const slot = portfolio.factors.findIndex(({ kind }) => kind === 'volatility');
      expect(shockedValues(portfolio, data, replay)[slot]).toBeCloseTo(strike / 80, 3);
    }
  });

  it('an option ages along the term structure in a move of up to 12 days, and no longer', () => {
    const terms = DAYS.flatMap((day) => [
      { day, term: '30D', expiry: day + 30, moneyness: [1], values: [0.5] },
      { day, term: '90D', expiry: day + 90, moneyness: [1], values: [0.4] },
    ]);
    const moveOver = volatilityMoves(withSurface(still, 'own', terms), 'CL');
    const wednesday = DAYS.at(-23);
    const changes = [12, 13].map((days) => moveOver({ from: wednesday, to: wednesday + days }).changeAt(42, 0)(0));
    const at42 = Math.sqrt((0.8 * 0.5 ** 2 * 30 + 0.2 * 0.4 ** 2 * 90) / 42);
    expect(changes).toEqual([expect.closeTo(Math.log(0.5 / at42), 9), 0]);
  });

  it('time decay is the risk of neither price nor volatility', () => {
    const portfolio = priced(withSurface(still, 'own'), 80);
    const made = forecast(portfolio, 'HS250', schemeSettings.parse({}));
    expect(made.pnl[0]).toBeLessThan(-10);
    expect(byKind(portfolio, made, tailOf(made.pnl, 0.99), 0.99).map((part) => [part.name, part.var])).toEqual([
      ['Price', expect.closeTo(0, 6)],
      ['Volatility', expect.closeTo(0, 6)],
      ['Time and joint effects', expect.closeTo(-made.pnl[0], 6)],
    ]);
  });
});
