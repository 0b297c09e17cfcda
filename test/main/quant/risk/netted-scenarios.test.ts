import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { byKind } from '../../../../main/quant/risk/explain/by-factors.ts';
import { tailOf } from '../../../../main/quant/risk/explain/tail.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { held, LEVELS, mixedBook, month, walkingHistory, withRate } from '../../../support/books.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { onRanks } from '../../../support/desk-books.ts';

const histories = Object.keys(LEVELS).map((id) => walkingHistory(id));
const days = [...histories[0].days];
const random = seededRandom(5);
const walk = (start, step) => days.map(() => (start += step * random.normal()));
const zeroCurves = walk(0.04, 0.0006).map((rate, i) => ({
  date: toIso(days[i]),
  currency: 'USD',
  years: [0.25, 2],
  rates: [rate, rate + 0.01],
}));
const exchangeHistories = [{ from: 'EUR', to: 'USD', quotes: walk(1.1, 0.005).map((rate, i) => [days[i], rate]) }];

const MARKET_DATA = {
  'a flat rate': withRate(histories, 0.05),
  'a moving zero curve': marketDataOf(histories, { ...NO_RATES, zeroCurves }),
  'a moving currency': { ...marketDataOf(histories, { ...NO_RATES, exchangeHistories }), currency: 'EUR' },
};
const beingAveraged = held('swap', { months: { from: '2024-06', to: '2024-08' }, tradePrice: 70, quantity: 9 });
const expiringNext = held('future', { contract: month('2024-07'), quantity: 40 });
const OTHERS = [...standardPortfolio('CL'), ...onRanks('NG', [5, 0, -5]), beingAveraged, expiringNext];

const largestGap = (own, other) => Math.max(...own.map((value, i) => Math.abs(value - other[i])));

it.each(Object.keys(MARKET_DATA))('nets linear positions to the P&L of revaluing each path, with %s', async (name) => {
  const cases = fc.tuple(
    fc.integer({ min: 1, max: 1e6 }),
    fc.constantFrom('FHS', 'HS250'),
    fc.constantFrom('2024-06-18', '2024-06-20', '2024-06-27', '2024-06-28'),
  );
  await fc.assert(
    fc.property(cases, ([seed, scheme, asOf]) => {
      const { uniform } = seededRandom(seed);
      const positions = [...mixedBook(15, seed), ...OTHERS.filter(() => uniform() < 0.5)];
      const portfolio = pricePortfolio(positions, MARKET_DATA[name], toDay(asOf));
      const netted = forecast(portfolio, scheme, schemeSettings.parse({ window: 100 }));
      const scenarios = { ...netted.scenarios, linearPnl: undefined };
      const pnl = portfolio.pnl(scenarios.pathsOf(portfolio));
      const size = Math.max(...pnl.map(Math.abs));
      expect(netted.scenarios.linearPnl).toBeDefined();
      expect(largestGap(netted.pnl, pnl)).toBeLessThan(1e-10 * size);

      const [parts, inFull] = [netted, { scenarios, pnl }].map((made) =>
        byKind(portfolio, made, tailOf(pnl, 0.95), 0.95).flatMap((part) => [part.es, part.alone?.es ?? 0]),
      );
      expect(largestGap(parts, inFull)).toBeLessThan(1e-10 * size);
    }),
    { numRuns: 16 },
  );
});
