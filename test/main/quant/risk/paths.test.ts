import { describe, expect, it } from 'vitest';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { tenorForwards } from '../../../../shared/domain/portfolios/portfolio.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { schemeSettings, STANDARD_SCHEMES } from '../../../../shared/domain/schemes.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { DAYS, madeHistory, wanderingHistory } from '../../../support/risk.ts';

const history = wanderingHistory();
const forwards = (...tenors) =>
  tenorForwards(
    'CL',
    tenors.map((days) => ({ days, units: 1000 })),
  );
const forecastOn = (data, positions, scheme, settings = {}, asOf = DAYS.at(-1)) => {
  const portfolio = pricePortfolio(positions, data, asOf);
  return { portfolio, ...forecast(portfolio, scheme, schemeSettings.parse({ draws: 100, window: 60, ...settings })) };
};

describe.each(STANDARD_SCHEMES)('%s', (scheme) => {
  it('reaches the same prices whether a path is read day by day or at once', () => {
    const { portfolio, scenarios } = forecastOn(marketDataOf([history]), forwards(1, 2, 3, 4, 90), scheme, {
      horizon: 6,
    });
    const walked = scenarios.pathsOf(portfolio);
    for (const path of [0, 7]) {
      for (const step of [1, 2, 3, 5, 6]) {
        const atOnce = [...scenarios.pathsOf(portfolio).at(path, step)];
        expect([...walked.at(path, step)]).toEqual(atOnce.map((price) => expect.closeTo(price, 9)));
      }
    }
  });

  it('gives the same P&L in blocks as a path at a time', () => {
    const positions = [...forwards(1, 30, 90), ...tenorForwards('HO', [{ days: 200, units: -700 }])];
    const data = marketDataOf([history, wanderingHistory('HO', 2)], { ...NO_RATES, flat: 0.05 });
    const { portfolio, scenarios, pnl } = forecastOn(data, positions, scheme);
    const byPath = portfolio.pnl({ ...scenarios.pathsOf(portfolio), blockOf: undefined });
    expect([...pnl]).toEqual([...byPath].map((gain) => expect.closeTo(gain, 7)));
  });

  it('gives a forecast that owes nothing to those made before it on the same data', () => {
    const histories = [history, wanderingHistory('HO', 2)];
    const shared = marketDataOf(histories);
    const questions = [
      [forwards(90)],
      [forwards(340)],
      [tenorForwards('HO', [{ days: 340, units: 1000 }])],
      [forwards(90), { window: 40 }],
      [forwards(90), { window: 40, seed: 2, originOffset: 0.5 }],
    ];
    for (const [positions, settings] of questions) {
      const [later, first] = [shared, marketDataOf(histories)].map((data) =>
        forecastOn(data, positions, scheme, settings),
      );
      expect(later.pnl).toEqual(first.pnl);
    }
  });
});

it.each(['EP250', 'MRGEP'])('%s takes no notice of a contract on the eve of its expiry', (scheme) => {
  const asOf = toDay('2024-04-30');
  const without = withQuotes(history, (quote) => (quote.day === asOf && quote.expiry === asOf + 1 ? [] : quote));
  const [whole, cut] = [history, without].map((prices) =>
    forecastOn(marketDataOf([prices]), forwards(90), scheme, {}, asOf),
  );
  expect(whole.pnl).toEqual(cut.pnl);
});

it('says by how much FHS scaled each past move', () => {
  const flat = madeHistory((place) => 80 + 5 * Math.sin(place ** 2) * (place / 400) ** 4);
  const [filtered, plain] = ['FHS', 'HS250'].map((scheme) => forecastOn(marketDataOf([flat]), forwards(90), scheme));
  // All the scenarios share one shift.
  const shifts = filtered.scenarios.sources.map(({ scale }, i) => filtered.pnl[i] - scale * plain.pnl[i]);
  expect(Math.max(...shifts) - Math.min(...shifts)).toBeLessThan(0.1 * Math.max(...filtered.pnl));
});
