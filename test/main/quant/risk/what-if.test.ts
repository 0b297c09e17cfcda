import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance } from '../../../../main/quant/numerics/statistics.ts';
import { compareSchemes } from '../../../../main/quant/risk/compare.ts';
import { bestHedge } from '../../../../main/quant/risk/hedge.ts';
import { findHedge, tryTrades } from '../../../../main/quant/risk/what-if.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { DEFAULT_RISK_SETTINGS as settings } from '../../../../shared/domain/risk/settings.ts';
import { assessed, future, option, pricedIn, wanderingHistory } from '../../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const trial = {
  settings,
  limitSettings: settings,
  stressTests: [],
  limits: [{ measure: 'lots', market: 'CL', amount: 12 }],
};
const held = [future('2024-09', 10), future('2025-03', -4)];
const portfolio = pricedIn(histories, held);
const contracts = (...months) => months.map((month) => ({ market: 'CL', month }));

describe('a what-if', () => {
  it('gives the figures that saving the trades would, and the limit that they break', () => {
    const trades = [future('2024-12', 9), option('2024-12', 5, 80, { market: 'HO' })];
    const { before, after, limits } = tryTrades(portfolio, trades, trial, noProgress);
    expect(assessed(histories, held)).toMatchObject(before);
    expect(assessed(histories, [...held, ...trades])).toMatchObject(after);
    expect(limits[0]).toMatchObject({ used: 15, status: 'breached' });
  });
});

describe('the best hedge', () => {
  const random = seededRandom(3);
  const [first, noise] = [0, 1].map(() => Float64Array.from({ length: 500 }, () => random.normal()));

  it('in one contract is covariance over variance, and removes the squared correlation', () => {
    const pnl = first.map((gain, i) => 7 + 3.4 * gain + noise[i]);
    const { lots, varianceRemoved } = bestHedge(pnl, [first], false);
    expect(lots[0]).toBeCloseTo(-covariance(pnl, first) / covariance(first, first), 10);
    expect(varianceRemoved).toBeCloseTo(
      covariance(pnl, first) ** 2 / covariance(first, first) / covariance(pnl, pnl),
      10,
    );
  });

  it('is shared by contracts that move alike, in whole lots that still add up', () => {
    const { exactLots, lots } = bestHedge(
      first.map((gain) => 4 * gain),
      [first, first, first],
      true,
    );
    for (const exact of exactLots) expect(exact).toBeCloseTo(-4 / 3, 8);
    expect(lots.every(Number.isInteger)).toBe(true);
    expect(lots[0] + lots[1] + lots[2]).toBe(-4);
  });

  it('closes a book in its own contracts, and leaves an unrelated one alone', () => {
    const choices = [...contracts('2024-09', '2025-03'), { market: 'HO', month: '2024-12' }];
    const hedge = findHedge(portfolio, choices, true, trial, noProgress);
    expect(hedge.legs.map((leg) => leg.lots)).toEqual([-10, 4, 0]);
    expect(hedge.trades).toHaveLength(2);
    expect(hedge.after.var).toBeCloseTo(0, 6);
  });

  it('refuses a contract that has expired', () => {
    expect(() => findHedge(portfolio, contracts('2024-03'), true, trial, noProgress)).toThrow(
      'CL Mar 24 does not trade',
    );
  });
});

describe('the schemes side by side', () => {
  it('carry on past one that is short of prices', () => {
    const figures = compareSchemes(portfolio, { ...settings, window: 500, draws: 200 }, noProgress);
    expect(figures.find(({ scheme }) => scheme === 'HS250')).toMatchObject({
      measures: null,
      notices: [{ code: 'scheme-failed', reason: expect.stringContaining('needs 500 daily moves') }],
    });
    expect(figures.find(({ scheme }) => scheme === 'FHS').measures.var).toBeGreaterThan(0);
  });
});
