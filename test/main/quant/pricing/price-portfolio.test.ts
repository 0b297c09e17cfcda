import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jumpTo } from '../../../../main/quant/factors/paths.ts';
import { marketDataUpTo } from '../../../../main/quant/market/market-data.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { toIsoMonth } from '../../../../shared/domain/months.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import {
  call,
  held,
  leg,
  LEVELS,
  lognormal,
  mixedBook,
  month,
  pnlAt,
  quotedHistory,
  walkingHistory,
  withPrices,
  withRate,
} from '../../../support/books.ts';
import { warningsOf } from '../../../support/notices.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile, referenceHistory } from '../../../support/reference-data.ts';

const data = withRate(
  Object.keys(LEVELS).map((id) => walkingHistory(id)),
  0.05,
);
const asOf = toDay('2024-06-28');

const nextDayPnl = (book, day = addWeekdays(book.asOf, 1)) => realisedPnl(book, day);
const pricedOn = (positions, market) => (day) => pricePortfolio(positions, market, day);

describeWithData('the standard book on WTI', () => {
  it('has the forward prices and next-day P&L of an independent implementation', () => {
    const wti = withRate([referenceHistory('wti')]);
    const { days } = JSON.parse(readFileSync(dataFile('expected-var.json'), 'utf8'));
    expect(days).toHaveLength(3);
    for (const expected of days) {
      const book = pricePortfolio(standardPortfolio('CL'), wti, toDay(expected.asOf));
      expect(book.factors.map((node) => toIso(node.delivery))).toEqual(expected.deliveries);
      expected.forwardPrices.forEach((price, i) => expect(book.today[i]).toBeCloseTo(price, 6));
      expect(nextDayPnl(book)).toBeCloseTo(expected.nextDayPnl, 3);
    }
  });
});

describe('futures', () => {
  const april2020 = withRate([
    quotedHistory('CL', {
      '2020-04-17': { '2020-05': 18.27, '2020-06': 25, '2020-07': 29 },
      '2020-04-20': { '2020-05': -37.63, '2020-06': 20, '2020-07': 26 },
      '2020-04-21': { '2020-05': 10.01, '2020-06': 12, '2020-07': 19 },
      '2020-04-22': { '2020-06': 14, '2020-07': 20 },
    }),
  ]);
  const may = pricedOn([held('future', { contract: month('2020-05') })], april2020);

  it('make $500 on ten corn lots that move from 450 to 451 cents', () => {
    const corn = withRate([
      quotedHistory('ZC', { '2024-06-27': { '2024-12': 450 }, '2024-06-28': { '2024-12': 451 } }),
    ]);
    const tenLots = [held('future', { market: 'ZC', quantity: 10, contract: month('2024-12'), tradePrice: 450 })];
    expect(nextDayPnl(pricePortfolio(tenLots, corn, asOf - 1))).toBeCloseTo(500, 8);
    expect(valuePositions(tenLots, corn, asOf).total).toBeCloseTo(500, 8);
  });

  it('lose $55,900 and then make $47,640 on one CL lot through a negative price', () => {
    expect(nextDayPnl(may(toDay('2020-04-17')))).toBeCloseTo(-55_900, 8);
    expect(nextDayPnl(may(toDay('2020-04-20')))).toBeCloseTo(47_640, 8);
  });

  it('carry no risk from their last trading day on', () => {
    for (const date of ['2020-04-21', '2020-04-22']) {
      expect(may(toDay(date)).factors).toEqual([]);
      expect(nextDayPnl(may(toDay(date)))).toBe(0);
    }
  });

  it('roll at the close of a last trading day when they keep a rank, and gain nothing by the roll', () => {
    const front = pricedOn([held('future', { contract: { kind: 'nearby', rank: 1 } })], april2020);
    expect(toIsoMonth(front(toDay('2020-04-20')).factors[0].month)).toBe('2020-05');
    expect(nextDayPnl(front(toDay('2020-04-21')))).toBeCloseTo(2000, 8);
  });

  it('leave the later leg of a spread open when the earlier expires', () => {
    const spread = held('spread', { legs: [leg('CL', '2020-05', 1), leg('CL', '2020-06', -1)] });
    expect([...pricePortfolio([spread], april2020, toDay('2020-04-22')).deltas]).toEqual([-1000]);
  });

  it('cannot be priced before their contract is quoted, and the error names the position', () => {
    const far = pricedOn([held('future', { contract: month('2024-12') })], april2020);
    expect(() => far(toDay('2020-04-17'))).toThrow(
      expect.objectContaining({
        code: 'insufficient-data',
        message: expect.stringMatching(/Long 1 lot CL Dec 24 future.*past CL Jul 20/),
      }),
    );
  });

  it('warn of a price that is held flat past the curve, and of a market that was closed', () => {
    const book = pricePortfolio([held('future', { contract: month('2020-08') })], april2020, toDay('2020-04-18'));
    expect([...book.today]).toEqual([29]);
    expect(warningsOf(book)).toEqual([
      expect.stringContaining('those of 2020-04-17'),
      expect.stringContaining('past the last'),
    ]);
  });
});

describe('a mixed book', () => {
  const seeds = fc.integer({ min: 1, max: 1e6 });
  function shocked(book, seed, volatilityScale = 1) {
    const random = seededRandom(seed);
    return withPrices(book, (price) => price * (1 + 0.05 * random.normal()), volatilityScale);
  }

  it('has each price once, by market and delivery', () => {
    const keys = pricePortfolio(mixedBook(200), data, asOf).factors.flatMap(({ market, delivery }) =>
      delivery ? `${market} ${toIso(delivery)}` : [],
    );
    expect(keys).toEqual([...new Set(keys)].sort());
  });

  it('gains nothing when nothing moves', () => {
    const book = pricePortfolio(mixedBook(40), data, asOf);
    expect(pnlAt(book, book.today)).toBe(0);
  });

  it('has P&Ls by position that add up to its netted P&L, on any day and at any volatility', async () => {
    await fc.assert(
      fc.property(seeds, fc.nat(200), fc.double({ min: 0, max: 3, noNaN: true }), (seed, days, volatilityScale) => {
        const book = pricePortfolio(mixedBook(40, seed), data, asOf);
        const move = jumpTo(book, shocked(book, seed, volatilityScale), asOf + days);
        expect(sum(book.pnlByPosition(move, 0))).toBeCloseTo(book.pnl(move)[0], 5);
      }),
      { numRuns: 30 },
    );
  });

  it('values options in columns as it does one by one, at any price, rate and exchange rate', async () => {
    const inEuros = withRate([...data.histories.values()], 0.05, [{ from: 'EUR', to: 'USD', rate: 1.1 }]);
    const wildly = { price: [-0.2, 2], volatility: [0, 3], 'zero-rate': [-0.1, 0.1], 'exchange-rate': [0.5, 2] };
    await fc.assert(
      fc.property(seeds, fc.nat(120), (seed, days) => {
        const options = mixedBook(60, seed).filter((position) => 'strike' in position);
        const book = pricePortfolio(options, inEuros, asOf, 'EUR').withFlatRates();
        const random = seededRandom(seed);
        const steps = [0, 1].map(() =>
          book.today.map((value, i) => {
            const [low, high] = wildly[book.factors[i].kind];
            return (value || 1) * (low + (high - low) * random.uniform());
          }),
        );
        const path = { count: 1, days: [asOf, asOf + days + 1, asOf + days + 15], at: (_, step) => steps[step - 1] };
        expect(book.pnl(path)[0]).toBeCloseTo(sum(book.pnlByPosition(path, 0)), 5);
      }),
      { numRuns: 30 },
    );
  });

  it('nets options at one strike, and keeps apart those that differ in right, exercise or volatility', () => {
    const kinds = [{}, { right: 'put' }, { exercise: 'american' }, { volatility: lognormal(0.5) }, { strike: 85 }];
    const positions = kinds.flatMap((terms, i) => [
      call({ ...terms, quantity: 3 + i }),
      call({ ...terms, quantity: -1 }),
    ]);
    const book = pricePortfolio(positions, withRate([...data.histories.values()], 0.08), asOf);
    const move = jumpTo(book, shocked(book, 1, 1.3), asOf + 3);
    expect(book.pnl(move)[0]).toBeCloseTo(sum(book.pnlByPosition(move, 0)), 6);
  });

  it('has the same P&L in many scenarios at once as one at a time, though they share an array', () => {
    const book = pricePortfolio(mixedBook(20), data, asOf);
    const prices = book.today.slice();
    const together = book.pnl({
      count: 130,
      days: [asOf, asOf + 3],
      at(scenario) {
        prices.set(shocked(book, scenario + 1));
        return prices;
      },
    });
    together.forEach((pnl, scenario) => {
      expect(pnl).toBeCloseTo(sum(book.pnlByPosition(jumpTo(book, shocked(book, scenario + 1), asOf + 3), 0)), 5);
    });
  });

  it('revalues to what a fresh valuation gives on the next day, fixings included', () => {
    const months = { from: '2024-06', to: '2024-08' };
    const positions = [
      ...mixedBook(40),
      held('swap', { months, tradePrice: 80 }),
      held('average-option', { months, right: 'put', strike: 80, volatility: { kind: 'lognormal', value: 0.3 } }),
    ].filter((position) => position.type !== 'forward' || position.delivery.date > '2024-08');
    for (const day of ['2024-06-11', '2024-06-18', '2024-06-20', '2024-06-27'].map(toDay)) {
      const next = data.histories.get('CL').days.find((later) => later > day);
      const change = valuePositions(positions, data, next).total - valuePositions(positions, data, day).total;
      expect(nextDayPnl(pricePortfolio(positions, data, day), next)).toBeCloseTo(change, 5);
    }
  });

  it('has deltas that match bumped prices', () => {
    const book = pricePortfolio(mixedBook(40), data, asOf);
    book.today.forEach((price, node) => {
      if (book.factors[node].kind !== 'price') return;
      const bump = price / 5000;
      const pnl = (shift) =>
        pnlAt(
          book,
          withPrices(book, (old, i) => old + (i === node ? shift : 0)),
        );
      expect((pnl(bump) - pnl(-bump)) / (2 * bump) / book.deltas[node]).toBeCloseTo(1, 3);
    });
  });

  it('is linear but for its options', () => {
    const positions = mixedBook(20);
    expect(pricePortfolio(positions, data, asOf).nonlinear).toEqual(positions.filter((held) => 'strike' in held));
  });

  it('reads nothing after its as-of date, for implied volatilities either', async () => {
    const implied = { kind: 'implied', model: 'lognormal' };
    const positions = [
      ...mixedBook(20),
      held('swap', { months: { from: '2024-02', to: '2024-07' }, tradePrice: 80 }),
      held('future', { contract: month('2024-04'), tradePrice: 80 }),
      call({ volatility: implied, strike: 95, tradePrice: 6, tradeDate: '2024-05-15' }),
    ];
    await fc.assert(
      fc.property(fc.integer({ min: toDay('2024-01-02'), max: asOf }), (day) => {
        expect(valuePositions(positions, data, day)).toEqual(valuePositions(positions, marketDataUpTo(data, day), day));
      }),
      { numRuns: 30 },
    );
  });

  it('leaves out a position until its trade date, and says so', () => {
    const later = pricedOn([held('future', { contract: month('2024-12'), tradeDate: '2024-06-28' })], data);
    expect(later(asOf - 1)).toMatchObject({
      factors: [],
      notices: [{ code: 'not-yet-held', count: 1, asOf: '2024-06-27' }],
    });
    expect(later(asOf).factors).toHaveLength(1);
  });
});

describe('currencies', () => {
  const curve = { '2024-06-28': { '2024-12': 80 } };
  const histories = [quotedHistory('CL', curve), quotedHistory('BRN', curve, { currency: 'EUR' })];
  const futures = ['BRN', 'CL'].map((market) => held('future', { market, contract: month('2024-12') }));

  it('are never added without a rate', () => {
    expect(() => pricePortfolio(futures, withRate(histories), asOf)).toThrow(/EUR cannot be added to amounts in USD/);
  });

  it('are converted with one', () => {
    const book = pricePortfolio(futures, withRate(histories, 0, [{ from: 'USD', to: 'EUR', rate: 0.8 }]), asOf);
    expect([book.currency, ...book.deltas]).toEqual(['USD', 0, 1250, 1000]);
  });

  it('need none when they are all the same', () => {
    expect(pricePortfolio(futures.slice(0, 1), withRate(histories), asOf).currency).toBe('EUR');
  });
});
