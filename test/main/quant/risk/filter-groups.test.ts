import { describe, expect, it } from 'vitest';
import { sectionsOf } from '../../../../main/quant/factors/factor.ts';
import { replayedAlone } from '../../../../main/quant/factors/index.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { otherGroups, priceGroups } from '../../../../main/quant/risk/schemes/filter-groups.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { volatilityFilter } from '../../../../main/quant/risk/schemes/volatility-filter.ts';
import { windowOf } from '../../../../main/quant/risk/schemes/window.ts';
import { tenorForwards } from '../../../../shared/domain/portfolios/portfolio.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import { DAYS, future, madeHistory, option, pricedIn, wanderingHistory } from '../../../support/risk.ts';

/** A flat curve that ends at 80, after these changes in per cent. */
function ending(id, changes) {
  const levels = DAYS.map(() => 80);
  for (let back = 1; back < levels.length; back++)
    levels[399 - back] = levels[400 - back] / (1 + (changes.at(-back) ?? 0) / 100);
  return madeHistory((place) => levels[place], testMarket({ id, lotSize: 1000 }));
}

function groupsOf(changes, lots = changes.map(() => 1)) {
  const markets = changes.map((_, i) => `M${'ABC'[i]}`);
  const portfolio = pricedIn(
    markets.map((id, i) => ending(id, changes[i])),
    markets.map((market, i) => future('2024-12', lots[i], { market })),
  );
  const { data } = portfolio;
  const { moves } = windowOf(data, portfolio, { size: changes[0].length });
  return priceGroups(portfolio, { data, markets, moves, tenors: false }, noProgress);
}

describe('markets share a filter', () => {
  // prettier-ignore
  it.each([
    ['at a correlation of 9/13', [[3, 1, 1, 1, 1], [3, 1, 1, -1, -1]], ['MA,MB']],
    ['at −9/13', [[1, 1, 1, 1, 3], [1, 1, -1, -1, -3]], ['MA,MB']],
    ['not at 3/7', [[1, 1, 1, 1, 1, 1, 1], [1, 1, 1, 1, 1, -1, -1]], ['MA', 'MB']],
    ['through a third that moves with both', [[1, 1, 0, 0], [0, 0, 1, 1], [1, 1, 1, 1]], ['MA,MB,MC']],
    ['not with one that never moves', [[1, -1, 1], [0, 0, 0]], ['MA', 'MB']],
  ])('%s', (_, changes, groups) => {
    expect(groupsOf(changes).map(({ markets }) => markets.join())).toEqual(groups);
  });

  it('not for one freak day, which counts for three times the mean size', () => {
    // A freak of 10 among 30 days of 1 is capped at 120/31, which takes the correlation from 0.77 to 0.33.
    const days = (other) => [10, ...Array.from({ length: 30 }, (_, i) => other ** i)];
    expect(groupsOf([days(1), days(-1)])).toHaveLength(2);
  });

  it.each([
    [[3, -1], 0.5],
    [[-2, -5], -1],
    [[4, -4], 0],
  ])('that leans by the net money over the gross: %j gives %d', (lots, netLong) => {
    expect(groupsOf(Array(2).fill([1, -2, 1]), lots)).toMatchObject([{ netLong: expect.closeTo(netLong, 9) }]);
  });
});

it('filters a currency by its own volatility, while prices are still', () => {
  // The euro swings by 0.2% a day, and in the last hundred days by 1%.
  let rate = 1;
  const quotes = DAYS.map((day, i) => [day, (rate *= Math.exp((i < 300 ? 0.002 : 0.01) * (i % 4 < 2 ? 1 : -1)))]);
  const rates = { ...NO_RATES, exchangeHistories: [{ from: 'USD', to: 'EUR', quotes }] };
  const data = { ...marketDataOf([madeHistory(() => 80)], rates), currency: 'EUR' };
  const held = tenorForwards('CL', [{ days: 90, units: 1000 }]).map((forward) => ({ ...forward, tradePrice: 30 }));
  const [plain, filtered] = ['HS250', 'FHS'].map((scheme) => {
    const { pnl } = forecast(pricePortfolio(held, data, DAYS.at(-1)), scheme, schemeSettings.parse({ window: 250 }));
    return pnl.map((gain) => Math.abs(gain) / (50_000 * rate)).sort()[100];
  });
  expect([plain, filtered]).toEqual([expect.closeTo(0.002, 4), expect.closeTo(0.01, 2)]);
});

it('filters volatilities that have no smile as it would the changes of any one of them', () => {
  const portfolio = pricedIn([wanderingHistory()], [option('2024-10', 30, 80), option('2025-06', -20, 75)]);
  const { data, asOf } = portfolio;
  const { markets, moves } = windowOf(data, portfolio, { size: 100 });
  const replaying = { data, markets, moves, tenors: false };
  const [group] = otherGroups(portfolio, replaying);
  const section = sectionsOf(portfolio).find(({ kind }) => kind === 'volatility');
  const logs = replayedAlone(section, replaying, asOf).map(Math.log);
  for (const pnl of [logs.slice(0, 100), logs.slice(100)]) {
    const { residuals } = volatilityFilter([{ pnl }], new Float64Array(100), asOf, 'noisy');
    expect([...group.filterOn(asOf).residuals]).toEqual([...residuals].map((value) => expect.closeTo(value, 8)));
  }
});

it('adds what options gain to the square of a move, which keeps its sign', () => {
  const series = [{ pnl: Float64Array.of(3, -5, 2, 0) }];
  const { residuals, volatilities } = volatilityFilter(series, Float64Array.of(16, 144, 0, 9), DAYS[0]);
  expect([...residuals].map((residual, i) => residual * volatilities[i])).toEqual(
    [5, -13, 2, 3].map((size) => expect.closeTo(size, 9)),
  );
});

describe('the scale of a scenario', () => {
  const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
  const scalesOf = (...positions) =>
    forecast(pricedIn(histories, positions), 'FHS', schemeSettings.parse({})).scenarios.sources.map(
      ({ scale }) => scale,
    );
  const about = (scales) => scales.map((scale) => expect.closeTo(scale, 4));

  it.each(['CL', 'HO'])('is that of the group that matters, here %s', (market) => {
    const both = ['CL', 'HO'].map((id) => future('2024-12', id === market ? 1 : 1e-9, { market: id }));
    expect(scalesOf(...both)).toEqual(about(scalesOf(future('2024-12', 1, { market }))));
  });

  it('is the future’s for a call so deep in the money that it has no convexity', () => {
    expect(scalesOf(option('2024-12', 1, 1))).toEqual(about(scalesOf(future('2024-12', 1))));
  });
});
