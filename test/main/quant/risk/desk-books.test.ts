import { expect, it } from 'vitest';
import { isSeasonal } from '../../../../main/quant/market/seasons.ts';
import { mean } from '../../../../main/quant/numerics/statistics.ts';
import { backtest } from '../../../../main/quant/risk/backtest/index.ts';
import { backtestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { memoised } from '../../../../shared/domain/cache.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { call, lognormal } from '../../../support/books.ts';
import { onMonths, onRanks } from '../../../support/desk-books.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';
import { assessed, future } from '../../../support/risk.ts';

const real = memoised(referenceHistory);
const tested = (key, positions, settings = {}) =>
  backtest(positions, marketDataOf([real(key)]), backtestSettings.parse({ schemes: ['FHS'], ...settings }));
const at99 = ({ cells }, scheme = 'FHS') => cells.filter((cell) => cell.level === 0.99 && cell.scheme === scheme);

describeWithData('VaR of the books that desks hold, on real prices', () => {
  it.each([
    ['wti', 'CL'],
    ['gas', 'NG'],
  ])('covers the front spread of %s, and its last five days', (key, id) => {
    const result = tested(key, onRanks(id, [1, -1]), { from: '2011-01-03' });
    for (const { ratio } of at99(result)) expect(Math.abs(ratio - 1)).toBeLessThan(0.35);

    const { dates, pnl, forecasts } = result.daily;
    const expiries = new Set(real(key).expiries);
    const late = [...dates.keys()].filter((i) => dates.slice(i + 1, i + 6).some((date) => expiries.has(toDay(date))));
    const [lowest, highest] = [forecasts[0].quantiles[0], forecasts[0].quantiles.at(-1)];
    const passed = late.filter((i) => pnl[i] < lowest[i] || pnl[i] > highest[i]).length;
    expect(late.length).toBeGreaterThan(800);
    expect(passed / (0.02 * late.length)).toBeLessThan(1.8);
  });

  it('covers March/April gas, rolled on its months', () => {
    const settings = { schemes: ['FHS', 'HS250'], from: '2012-01-03', rolled: true, asOf: '2024-06-28' };
    const result = tested('gas', onMonths('NG', { '2025-03': 1, '2025-04': -1 }), settings);
    expect(result.days).toBeGreaterThan(3400);
    for (const { ratio } of at99(result)) expect(Math.abs(ratio - 1)).toBeLessThan(0.4);
    for (const { ratio } of at99(result, 'HS250')) expect(ratio).toBeLessThan(2);
  });

  it('finds seasons in gas and not in crude', () => {
    for (const date of ['2009-06-01', '2020-04-21', '2024-06-28']) {
      expect(['gas', 'wti'].map((key) => isSeasonal(real(key), toDay(date)))).toEqual([true, false]);
    }
  });

  it('replays November 2018 on March/April gas with that winter’s March and April', () => {
    const [from, to] = ['2018-11-13', '2018-11-14'];
    const settle = (date: string, month: number) => {
      const { days, starts, months, settles } = real('gas');
      return settles[months.indexOf(month, starts[days.indexOf(toDay(date))])];
    };
    const gain = (month: string, then: string) =>
      settle('2024-06-28', toMonth(month)) * (settle(to, toMonth(then)) / settle(from, toMonth(then)) - 1);
    const stressTests = [stressTest.parse({ name: 'Squeeze', kind: 'replay', from, to })];
    const { stress } = assessed([real('gas')], onMonths('NG', { '2025-03': -1, '2025-04': 1 }), { stressTests });
    expect(stress[0].pnl).toBeCloseTo(10_000 * (gain('2025-04', '2019-04') - gain('2025-03', '2019-03')), 6);
  });

  it('keeps crude’s storm out of gas', () => {
    const straddles = ['call', 'put'].map((right) =>
      call({ market: 'NG', month: '2020-08', right, strike: 2.25, quantity: -300, volatility: lognormal(0.6) }),
    );
    const positions = [...onMonths('CL', { '2020-06': 1000, '2020-07': -1000 }), ...straddles];
    const result = assessed([real('wti'), real('gas')], positions, { asOf: '2020-04-21' });
    const [crude, gas] = ['CL', 'NG'].map((id) => result.contributions.market.find(({ name }) => name === id));
    expect(Math.abs(gas.var)).toBeLessThan(gas.alone.var);
    expect(result.var).toBeLessThan(crude.alone.var + gas.alone.var);
    expect(crude.var + gas.var).toBeCloseTo(result.var, 4);
  });

  it('does not let a long in gas cut the VaR of a long in crude', () => {
    const [crude, gas] = ['CL', 'NG'].map((id) => onMonths(id, { '2020-12': 100 }));
    const [long, other, both] = [crude, gas, [...crude, ...gas]].map((positions) =>
      assessed([real('wti'), real('gas')], positions, { asOf: '2020-03-10' }),
    );
    // Each market is scaled as it is alone, so all that is left is what gas did on crude's worst days.
    expect(both.scenarios.pnl).toEqual(
      long.scenarios.pnl.map((pnl, i) => expect.closeTo(pnl + other.scenarios.pnl[i], 4)),
    );
    expect(both.var / long.var).toBeGreaterThan(0.95);
  });

  it('is not shortened by one barrel of a young market, and says what rests on a proxy', () => {
    const young = withQuotes(real('brent'), (quote) => (quote.day < toDay('2023-05-01') ? [] : quote));
    const crude = onMonths('CL', { '2025-12': 1000 });
    const barrel = future('2025-12', 1, { market: 'BRN', quantityIn: 'units' });
    const [alone, both] = [crude, [...crude, barrel]].map((positions) => assessed([real('wti'), young], positions));
    expect(both.scenarios.pnl).toHaveLength(1000);
    expect(both.var / alone.var).toBeCloseTo(1, 1);
    expect(both.stressed.var / alone.stressed.var).toBeCloseTo(1, 3);
    expect(both.notices.filter(({ code }) => code === 'proxy-suggested')).toMatchObject([
      { market: 'BRN', proxy: 'CL', count: expect.closeTo(708, -1), of: 1000, severity: 'matters' },
      { about: 'Stressed VaR', count: 250, of: 250 },
    ]);
  });

  it('covers ten days of long oil, over all the ten ways to cut its history into periods', () => {
    const losses = [...real('wti').days.subarray(251, 261)].map((day) => {
      const result = tested('wti', standardPortfolio('CL'), { horizon: 10, draws: 400, from: toIso(day) });
      return at99(result).find(({ tail }) => tail === 'left');
    });
    expect(mean(losses.map(({ ratio }) => ratio))).toBeLessThan(1.6);
  });
});
