import { describe, expect, it } from 'vitest';
import { buildHistory, curveAt, indexOnOrBefore } from '../../../../../main/quant/market/history.ts';
import { sampleHistory } from '../../../../../main/quant/market/sample-market.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../../main/quant/numerics/statistics.ts';
import { historicalVolatilities } from '../../../../../main/quant/pricing/curve-derivatives/estimation.ts';
import { fittedCurve } from '../../../../../main/quant/pricing/curve-derivatives/market-deal.ts';
import { quoteOf } from '../../../../../main/quant/pricing/curve-derivatives/quote/index.ts';
import { listedDeal } from '../../../../../main/quant/pricing/curve-derivatives/quote/requested-deal.ts';
import { directly } from '../../../../../main/quant/pricing/horizon.ts';
import { holdingOf } from '../../../../../main/quant/pricing/instruments/index.ts';
import { pricePortfolio } from '../../../../../main/quant/pricing/price-portfolio.ts';
import { Pricing } from '../../../../../main/quant/pricing/pricing.ts';
import { isWeekday, toDay } from '../../../../../shared/domain/dates.ts';
import { position } from '../../../../../shared/domain/positions.ts';
import { quoteRequest } from '../../../../../shared/domain/pricer/quote.ts';
import { PAYOFF_IDS } from '../../../../../shared/domain/pricer/trade.ts';
import { noProgress } from '../../../../../shared/domain/progress.ts';
import { pnlAt, withPrices } from '../../../../support/books.ts';
import { marketDataOf, testMarket } from '../../../../support/markets.ts';
import { TERMS, TODAY, valueOf, VOLATILITIES } from './deals.ts';

const history = sampleHistory();
const data = marketDataOf([history], { flat: 0.03, zeroCurves: [], exchange: [] });
const asOf = toDay('2025-03-03');

function requested(fields) {
  const request = quoteRequest.parse({
    curve: { kind: 'market', market: 'SIM' },
    simulation: { paths: 4000, seed: 1 },
    ...fields,
  });
  return listedDeal(request, { data, market: 'SIM', asOf }, { window: 250 });
}
const positionOf = (trade, market = 'SIM') =>
  position.parse({ type: 'curve-derivative', market, quantity: 2, tradePrice: 1, trade });

describe('in a book', () => {
  it.each(PAYOFF_IDS)('%s follows a fresh valuation of each scenario', (payoff) => {
    const { deal, listing } = requested({ payoff, expiry: '2025-04-15', trigger: 'curvature', slopeFloor: -20 });
    const book = pricePortfolio([positionOf(listing.trade)], data, asOf);
    const today = curveAt(history, indexOnOrBefore(history, asOf));
    const pairs = Array.from({ length: 10 }, (_, k) => {
      const [before, after] = [curveAt(history, 900 + 21 * k), curveAt(history, 901 + 21 * k)];
      const settles = today.settles.map((price, i) => price + after.settles[i] - before.settles[i]);
      const curve = fittedCurve({ ...today, settles }, deal.delivery, NaN);
      const fresh = 2000 * (valueOf({ ...deal, curve, today: asOf + 1 }).value - valueOf(deal).value);
      return [
        pnlAt(
          book,
          withPrices(book, (_, i) => settles[i]),
          asOf + 1,
        ),
        fresh,
      ];
    });
    const error = Math.sqrt(mean(pairs.map(([ours, fresh]) => (ours - fresh) ** 2)));
    const isApproximate = book.notices.some(({ code }) => code === 'simulated-payoff');
    expect(isApproximate).toBe(valueOf(deal).standardError !== null);
    expect(error).toBeLessThan(isApproximate ? 0.2 * Math.sqrt(mean(pairs.map(([, fresh]) => fresh ** 2))) : 1e-6);
    expect(pnlAt(book, book.today)).toBe(0);
  });

  it('has the value that the pricer quoted', () => {
    const deal = requested({ payoff: 'lookback-line', expiry: '2025-03-20' });
    const quote = quoteOf(deal, deal.listing.trade.simulation, undefined, noProgress);
    const pricing = new Pricing(data, asOf, 'USD');
    const [claim] = holdingOf(positionOf(deal.listing.trade), pricing).claims;
    expect(claim.on(directly(asOf), 1)(pricing.values())).toBeCloseTo(quote.price, 10);
  });
});

describe('past observations', () => {
  /** A straight curve through 50 + the day's number at 300 days, whose slope turns negative on the fourth day. */
  const days = [0, 1, 2, 3, 7].map((offset) => TODAY + offset);
  const quotes = days.flatMap((day, n) =>
    [100, 200, 300].map((ahead, i) => ({
      day,
      month: 24_290 + i,
      expiry: TODAY + ahead,
      settle: 50 + n + (n < 3 ? 1 : -1) * (i - 2),
    })),
  );
  const small = marketDataOf([buildHistory(testMarket(), quotes)]);
  const dates = { observedFrom: '2024-01-02', expiry: '2024-01-08', delivery: '2024-10-27' };
  const held = (terms, day) => {
    const trade = {
      ...TERMS,
      ...dates,
      strike: 50,
      volatilities: VOLATILITIES,
      simulation: { paths: 1000, seed: 1 },
      ...terms,
    };
    return holdingOf(positionOf(trade, 'CL'), new Pricing(small, day, 'USD'));
  };

  it('settle an Asian option, with a holiday repeating the day before', () => {
    expect(held({ payoff: 'asian' }, TODAY + 8).realised()).toBeCloseTo(
      2000 * (mean([51, 52, 53, 53, 54]) - 50 - 1),
      8,
    );
  });

  it('end an American slope option on the day of its trigger', () => {
    expect(held({ payoff: 'american-slope' }, TODAY + 2).claims).toHaveLength(1);
    const ended = held({ payoff: 'american-slope' }, TODAY + 7);
    expect(ended).toMatchObject({ expiry: TODAY + 3 });
    expect(ended.realised()).toBeCloseTo(2000 * (53 - 50 - 1), 8);
  });

  it.each([
    ['asian', 7, 2.6],
    ['american-slope', 3, 3],
  ])('leave %s worth its payment on its last day, as a vanilla option is', (payoff, days, payment) => {
    const holding = held({ payoff }, TODAY + days);
    expect(holding.flows).toEqual([{ cash: expect.closeTo(2000 * payment, 8), terms: [] }]);
    expect(holding.realised()).toBe(-2000);
  });

  it('are refused when they precede the history', () => {
    expect(() => held({ payoff: 'asian', observedFrom: '2023-12-01' }, TODAY + 2)).toThrow(
      /no prices on or before 2023-12-01/,
    );
  });
});

it('recovers the volatilities of simulated futures, across their rolls', () => {
  const random = seededRandom(2);
  const prices = new Map();
  const quotes = [];
  for (let day = TODAY; day < TODAY + 6000; day++) {
    const [a, b, c] = [random.normal(), random.normal(), random.normal()].map((z) => z / Math.sqrt(365));
    const [level, slope, curvature] = [8 * a, 6 * (-0.8 * a + 0.6 * b), 3 * (0.6 * a - 0.7 * b + Math.sqrt(0.15) * c)];
    for (let month = Math.ceil(day / 30); month < Math.ceil(day / 30) + 15; month++) {
      const years = (30 * month - day) / 365;
      // Seasonal prices, whose fitted factors jump at each roll.
      prices.set(
        month,
        (prices.get(month) ?? 60 + 10 * Math.sin(month / 2)) + level + slope * years + curvature * years ** 2,
      );
      if (isWeekday(day)) quotes.push({ day, month, expiry: 30 * month, settle: prices.get(month) });
    }
  }
  const found = historicalVolatilities(buildHistory(testMarket(), quotes), {
    asOf: TODAY + 6000,
    window: 4000,
    reachDays: 365,
  });
  expect(found.changes).toBe(4000);
  for (const [name, value] of Object.entries(VOLATILITIES))
    expect(Math.abs(found.volatilities[name] / value - 1)).toBeLessThan(0.05);
});
