import { expect, it } from 'vitest';
import { endOf } from '../../../../main/quant/factors/paths.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { covariance } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import { DAYS, future, madeHistory } from '../../../support/risk.ts';

const random = seededRandom(5);
const walk = (level) => DAYS.map(() => (level *= Math.exp(0.01 * random.normal())));
const levels = { CL: walk(80), HO: walk(80) };

// The euro's past is exactly that of HO, and has nothing to do with CL.
const rates = {
  ...NO_RATES,
  exchangeHistories: [{ from: 'USD', to: 'EUR', quotes: DAYS.map((day, i) => [day, levels.HO[i] / 80]) }],
};
const histories = Object.keys(levels).map((id) =>
  madeHistory((place) => levels[id][place], testMarket({ id, lotSize: 1000 })),
);

it.each([1, 5])(
  'a drawn scenario of %i days takes a currency from days when the largest market moved alike',
  (horizon) => {
    const book = [future('2024-12', 1), future('2024-12', -10, { market: 'HO' })];
    const portfolio = pricePortfolio(book, { ...marketDataOf(histories, rates), currency: 'EUR' }, DAYS.at(-1));
    const { scenarios } = forecast(portfolio, 'ND250', schemeSettings.parse({ horizon, draws: 500 }));
    const paths = scenarios.pathsOf(portfolio);
    const [euro, crude, heating] = portfolio.factors.map((_, factor) =>
      Float64Array.from({ length: 500 }, (_, i) => endOf(paths, i)[factor]),
    );
    const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
    expect(correlation(heating, euro)).toBeGreaterThan(0.97);
    expect(Math.abs(correlation(crude, euro))).toBeLessThan(0.3);
  },
);
