import { describe, expect, it } from 'vitest';
import { standInsOf } from '../../../../main/quant/factors/volatility/index.ts';
import { volatilityMoves } from '../../../../main/quant/factors/volatility/moves.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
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
const withSurface = (data, source) => ({
  ...data,
  surfaces: new Map([['CL', { [source]: { market: source === 'own' ? 'CL' : 'BRN', currency: 'USD', smiles } }]]),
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
});

it('FHS slides no volatility along its smile on a day when prices were negative', () => {
  const data = withSurface(marketDataOf([madeHistory((place) => (place === 300 ? -5 : 80 + (place % 2)))]), 'own');
  const portfolio = pricePortfolio([option('2025-01', 1, 80, { volatility: { kind: 'surface' } })], data, DAYS.at(-1));
  const { pnl } = forecast(portfolio, 'FHS', schemeSettings.parse({}));
  expect([pnl.length, pnl.filter(Number.isFinite).length]).toEqual([399, 399]);
});
