import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { observedPath } from '../../../../main/quant/factors/index.ts';
import { curveAt } from '../../../../main/quant/market/history.ts';
import { quantile } from '../../../../main/quant/numerics/statistics.ts';
import { listedDeal } from '../../../../main/quant/pricing/curve-derivatives/quote/requested-deal.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { toIsoMonth } from '../../../../shared/domain/months.ts';
import { quoteRequest } from '../../../../shared/domain/pricer/quote.ts';
import { schemeSettings, STANDARD_SCHEMES } from '../../../../shared/domain/schemes.ts';
import { call, held, leg, LEVELS, lognormal, month, walkingHistory, withRate } from '../../../support/books.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';
import { standardDeviation } from '../../../support/statistics.ts';

const data = withRate(Object.keys(LEVELS).map((id) => walkingHistory(id)));
const { days } = data.histories.get('CL');
const months = { from: '2024-06', to: '2024-07' };
const legs = [leg('CL', '2024-09', 1), leg('CL', '2024-12', -1)];
const { listing } = listedDeal(
  quoteRequest.parse({
    payoff: 'asian',
    curve: { kind: 'market', market: 'CL' },
    strike: 1,
    expiry: '2024-06-18',
    delivery: '2024-10-22',
  }),
  { data, market: 'CL', asOf: toDay('2024-05-28') },
  { window: 60 },
);

/** Each ends, or fixes, in the middle of June. The options are in the money. */
const POSITIONS = {
  swap: held('swap', { months, tradePrice: 80 }),
  'American option': call({ expiry: '2024-06-14', strike: 50, exercise: 'american', tradePrice: 30 }),
  'European option': call({ expiry: '2024-06-18', strike: 120, right: 'put', tradePrice: 30 }),
  'average option': held('average-option', {
    months,
    right: 'call',
    strike: 70,
    volatility: lognormal(0.3),
    tradePrice: 5,
  }),
  'normal average option': held('average-option', {
    months,
    right: 'call',
    strike: 70,
    volatility: { kind: 'normal', value: 25 },
    tradePrice: 5,
  }),
  'spread option': held('spread-option', {
    legs,
    right: 'put',
    strike: 1,
    expiry: '2024-06-17',
    volatility: lognormal(0.3),
    correlation: 0.9,
    tradePrice: 1,
  }),
  'Asian curve derivative': held('curve-derivative', { trade: listing.trade, tradePrice: 1 }),
};

describe('P&L along the path that came', () => {
  it.each(Object.keys(POSITIONS))('is the change in a fresh valuation of the %s', async (name) => {
    const positions = [POSITIONS[name]];
    const start = days.indexOf(toDay('2024-06-03'));
    await fc.assert(
      fc.property(fc.nat(8), fc.integer({ min: 1, max: 25 }), (offset, horizon) => {
        const [asOf, end] = [days[start + offset], days[start + offset + horizon]];
        const change = valuePositions(positions, data, end).pnl - valuePositions(positions, data, asOf).pnl;
        const portfolio = pricePortfolio(positions, data, asOf);
        expect(realisedPnl(portfolio, end)).toBeCloseTo(change, 5);
        expect(portfolio.pnlByPosition(observedPath(portfolio, data, end), 0)[0]).toBeCloseTo(change, 5);
      }),
      { numRuns: 12 },
    );
  });
});

describe.each(STANDARD_SCHEMES)('%s', (scheme) => {
  const pnlOf = (position, asOf, horizon) =>
    forecast(
      pricePortfolio([position], data, toDay(asOf)),
      scheme,
      schemeSettings.parse({ window: 100, horizon, draws: 3000 }),
    ).pnl;

  it('gives five fixings the variance of their average', () => {
    // June has 19 fixings. The shocks of the five days left reach 5, 4, 3, 2 and 1 of them.
    const swap = standardDeviation(
      pnlOf(held('swap', { months: { from: '2024-06', to: '2024-06' } }), '2024-06-21', 10),
    );
    const future = standardDeviation(pnlOf(held('future', { contract: month('2024-08') }), '2024-06-21', 1));
    expect(Math.abs(swap / future / (Math.sqrt(55) / 19) - 1)).toBeLessThan(0.15);
  });

  it('stops the risk of an option at its expiry', () => {
    const [early, late] = ['2024-06-25', '2024-11-15'].map((expiry) =>
      standardDeviation(pnlOf(call({ expiry, strike: 10 }), '2024-06-21', 8)),
    );
    expect(Math.abs(early / late - Math.sqrt(2 / 8))).toBeLessThan(0.08);
  });

  it('ends on the next trading day across a holiday', () => {
    const portfolio = pricePortfolio([call()], data, toDay('2024-07-03'));
    const { scenarios } = forecast(portfolio, scheme, schemeSettings.parse({ window: 100, draws: 100 }));
    expect(scenarios.days.map(toIso)).toEqual(['2024-07-03', '2024-07-05']);
  });
});

describeWithData('on WTI', () => {
  it('ten-day VaR of a balance-of-month swap is that of a pathwise bootstrap', () => {
    const swap = held('swap', { quantity: 100, months: { from: '2024-06', to: '2024-06' } });
    const portfolio = pricePortfolio([swap], withRate([referenceHistory('wti')]), toDay('2024-06-21'));
    const { pnl } = forecast(portfolio, 'HS250', schemeSettings.parse({ horizon: 10, draws: 50_000 }));
    expect(Math.abs(measuresOf(pnl, 0.99).var / 127_000 - 1)).toBeLessThan(0.04);
  });

  it('a short straddle’s decay over a holiday is in its forecast', () => {
    const history = referenceHistory('wti');
    const wti = withRate([history]);
    const eves = [...history.days.keys()].filter(
      (i) => i > 260 && history.days[i + 1] > addWeekdays(history.days[i], 1),
    );
    const passed = eves.filter((i) => {
      const { months: listed, settles } = curveAt(history, i);
      const terms = { quantity: -1, month: toIsoMonth(listed[2]), strike: settles[2] };
      const portfolio = pricePortfolio([call(terms), call({ ...terms, right: 'put' })], wti, history.days[i]);
      const { pnl } = forecast(portfolio, 'HS250', schemeSettings.parse({}));
      return realisedPnl(portfolio, history.days[i + 1]) > quantile(pnl.sort(), 0.99);
    });
    expect(eves.length).toBeGreaterThan(140);
    // About 1.6 are expected, and more than 6 would come by chance once in 700.
    expect(passed.length).toBeLessThanOrEqual(6);
  });
});
