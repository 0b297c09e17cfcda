import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { worstEpisodes } from '../../../../main/quant/risk/stress/episodes.ts';
import { stressResults } from '../../../../main/quant/risk/stress/results.ts';
import { stressedMeasures, worstWindowStart } from '../../../../main/quant/risk/stress/worst-window.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { riskSettings } from '../../../../shared/domain/risk/settings.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';
import {
  AS_OF,
  assessed,
  DAYS,
  expiryOf,
  future,
  madeHistory,
  option,
  pricedIn,
  wanderingHistory,
} from '../../../support/risk.ts';

const flat = [madeHistory(() => 80), madeHistory(() => 80, testMarket({ id: 'HO' }))];
const yearsTo = (month) => (expiryOf(month) - toDay(AS_OF)) / 365;
const stressed = (histories, positions, test) =>
  stressResults(pricedIn(histories, positions), [stressTest.parse({ name: 'Test', ...test })], noProgress).stress[0];

/** Flat curves that lose 10% on day 100, and 4% on each of days 200 to 204. */
const levelOn = (place) => 100 * (place >= 100 ? 0.9 : 1) * 0.96 ** Math.min(Math.max(place - 199, 0), 5);
const falling = [madeHistory(levelOn)];

describe('a stress test', () => {
  const long = [future('2025-03', 2)];
  const years = yearsTo('2025-03');

  it.each([
    [{ level: -10 }, -16_000],
    [{ level: -150 }, -160_000],
    [{ slope: 5 }, 8000 * years],
    [{ unit: 'price', market: 'CL', level: 1, slope: -2, curvature: 3 }, 2000 * (1 - 2 * years + 3 * years ** 2)],
  ])('shocks the curve by %o', (shock, pnl) => {
    expect(stressed(flat, long, { kind: 'curve', ...shock }).pnl).toBeCloseTo(pnl, 6);
  });

  it('lifts a negative price when prices rise', () => {
    expect(stressed([madeHistory(() => -20)], long, { kind: 'curve', level: 10 }).pnl).toBeCloseTo(4000, 6);
  });

  it('moves only the contracts it names, by book', () => {
    const spread = [future('2024-12', 1, { book: 'Front' }), future('2025-01', -1, { book: 'Back' })];
    const test = { kind: 'contracts', market: 'CL', unit: 'price', changes: [{ month: '2024-12', change: -3 }] };
    expect(stressed(flat, spread, test)).toMatchObject({ pnl: -3000, byBook: [0, -3000] });
  });

  it('shocks the volatility of one market and not of another', () => {
    const time = yearsTo('2024-12') - 5 / 365;
    const [before, after] = [0.3, 0.45].map((volatility) => black76(1, 80, 80, volatility * Math.sqrt(time)));
    const options = [option('2024-12', -1, 80), option('2024-12', -7, 80, { market: 'HO' })];
    const { pnl } = stressed(flat, options, { kind: 'curve', market: 'CL', volatility: 50 });
    expect(pnl).toBeCloseTo(-1000 * (after - before), 6);
  });

  it('turns backwardation into the same contango', () => {
    const backwardated = [madeHistory((place, expiry) => 80 - (6 * (expiry - DAYS[place])) / 365)];
    const spread = 6000 * (yearsTo('2025-06') - yearsTo('2024-09'));
    const { pnl } = stressed(backwardated, [future('2024-09', 1), future('2025-06', -1)], { kind: 'flip' });
    expect(pnl).toBeCloseTo(-2 * spread, 6);
  });

  it('replays a past fall in proportion to today’s price', () => {
    const { pnl } = stressed(falling, long, { kind: 'replay', from: toIso(DAYS[99]), to: toIso(DAYS[101]) });
    expect(pnl).toBeCloseTo(-0.1 * 2000 * levelOn(399), 6);
  });

  it.each([
    [{ kind: 'replay', from: '2008-07-01', to: '2008-12-01' }, /no contract with prices for both/],
    [{ kind: 'replay', from: '2024-06-03', to: '2024-07-03' }, /after the as-of date/],
    [{ kind: 'contracts', market: 'CL', changes: [{ month: '2020-05', change: 5 }] }, /CL May 20 is not quoted/],
  ])('gives a reason and no figure for %o', (test, reason) => {
    expect(stressed(flat, long, test)).toMatchObject({ pnl: null, problem: expect.stringMatching(reason) });
  });
});

describe('the worst episodes', () => {
  const spans = (days) =>
    worstEpisodes(pricedIn(falling, [future('2025-03', 1)]), days, 2, noProgress).map(({ from, to, pnl }) => [
      DAYS.indexOf(toDay(from)),
      DAYS.indexOf(toDay(to)),
      Number((pnl / (1000 * levelOn(399))).toFixed(4)),
    ]);

  it('depend on their length, and do not overlap', () => {
    expect(spans(1)[0]).toEqual([99, 100, -0.1]);
    expect(spans(5)).toEqual([
      [199, 204, -0.1846],
      [95, 100, -0.1],
    ]);
  });
});

describe('the stressed window', () => {
  it('is found wherever it lies in a history too long to replay at once', () => {
    const days = Array.from({ length: 4200 }, (_, i) => addWeekdays(toDay('2008-01-04'), i));
    for (const first of [1998, 3999, 4190]) {
      // Three falls of 10% make a window's VaR, and two of 15% elsewhere do not.
      const falls = (place) => [first, first + 1, first + 4].filter((day) => day <= place).length;
      const level = (place) => 100 * 0.9 ** falls(place) * (place >= 500 ? 0.85 : 1) * (place >= 501 ? 0.85 : 1);
      const quotes = days.map((day, place) => ({
        day,
        month: toMonth('2025-03'),
        expiry: expiryOf('2025-03'),
        settle: level(place),
      }));
      const data = marketDataOf([buildHistory(testMarket(), quotes)]);
      const portfolio = pricePortfolio([future('2025-03', 1)], data, days.at(-1));
      const { measures } = stressedMeasures(portfolio, riskSettings.parse({}), noProgress);
      expect(measures.var).toBeCloseTo(0.1 * 1000 * level(4199), 6);
      expect([measures.from < toIso(days[first]), measures.to >= toIso(days[first + 4])]).toEqual([true, true]);
    }
  });

  it('is the one that a search of every window finds', async () => {
    const anyPnl = fc.array(fc.integer({ min: -30, max: 30 }), { minLength: 20, maxLength: 80, size: 'max' });
    await fc.assert(
      fc.property(anyPnl, (values) => {
        const pnl = Float64Array.from(values);
        const windows = values
          .slice(19)
          .map((_, start) => ({ start, ...measuresOf(pnl.slice(start, start + 20), 0.9) }));
        expect(worstWindowStart(pnl, 20, 0.9)).toBe(windows.sort((a, b) => b.var - a.var || b.es - a.es)[0].start);
      }),
    );
  });

  it('gives the VaR of historical simulation in the worst year, and more over ten days', () => {
    const run = (settings) => assessed([wanderingHistory()], [future('2024-12', 1)], { settings });
    const daily = run({ scheme: 'HS250' });
    expect(daily.stressed.var).toBeGreaterThanOrEqual(daily.var);
    expect(DAYS.indexOf(toDay(daily.stressed.to)) - DAYS.indexOf(toDay(daily.stressed.from))).toBe(250);
    expect(run({ horizon: 10 }).stressed.var).toBeGreaterThan(2 * daily.stressed.var);
  });
});
