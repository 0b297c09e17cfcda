import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { curveAt, indexOnOrBefore } from '../../../../main/quant/market/history.ts';
import { marketDataUpTo } from '../../../../main/quant/market/market-data.ts';
import { fitQuadratic } from '../../../../main/quant/market/quadratic-curve.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { backtest } from '../../../../main/quant/risk/backtest/index.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { measuresOf } from '../../../../main/quant/risk/measures.ts';
import { forecast } from '../../../../main/quant/risk/schemes/index.ts';
import { backtestResult } from '../../../../shared/domain/backtests/result.ts';
import { backtestSettings, TAILS } from '../../../../shared/domain/backtests/settings.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { schemeSettings } from '../../../../shared/domain/schemes.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { warningsOf } from '../../../support/notices.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile, referenceHistory } from '../../../support/reference-data.ts';
import { DAYS, expiryOf, future, madeHistory, option, wanderingHistory } from '../../../support/risk.ts';

const BOOK = standardPortfolio('CL');
const run = (history, settings, positions = BOOK, progress = undefined) =>
  backtest(positions, marketDataOf([history]), backtestSettings.parse(settings), progress);

describe('a backtest', () => {
  const history = wanderingHistory();
  const date = (place: number) => toIso(DAYS[place]);
  const schemes = ['HS250'];

  it.each([1, 3])('forecasts %i days as VaR does on that date alone, wherever it began', (horizon) => {
    const positions = [...BOOK, option('2025-01', -2, 80)];
    const settings = backtestSettings.parse({ from: date(378), to: date(390), horizon, draws: 300 });
    const { daily } = run(history, settings, positions);
    const known = marketDataUpTo(marketDataOf([history]), DAYS[390]);
    for (const { scheme, quantiles } of daily.forecasts) {
      const { pnl } = forecast(pricePortfolio(positions, known, DAYS[390]), scheme, settings);
      expect(-quantiles[0].at(-1), scheme).toBeCloseTo(measuresOf(pnl, 0.99).var, 8);
    }
  });

  it('runs from the first full window to the last date with an outcome', () => {
    expect(run(history, { schemes })).toMatchObject({
      days: 149,
      from: date(250),
      to: date(398),
      leftOut: [],
      notices: [],
    });
  });

  it('takes periods that do not overlap, and holds a contract only until it expires', () => {
    const rising = madeHistory((place, expiry) => 50 + place + (expiry - DAYS[0]) / 10);
    const { daily } = run(rising, { schemes, horizon: 10, from: '2024-04-08', to: '2024-04-30', draws: 100 }, [
      future('2024-05', 1),
    ]);
    expect(daily.dates).toEqual(['2024-04-08', '2024-04-22']);
    expect(daily.pnl).toEqual([expect.closeTo(10_000, 6), expect.closeTo(7000, 6)]);
  });

  it('leaves out and reports a thin day, the eve of it, and the eve of a gap', () => {
    const holed = withQuotes(history, (quote) => {
      const isThin = quote.day === DAYS[300] && quote.expiry > quote.day + 100;
      return isThin || (quote.day > DAYS[350] && quote.day < DAYS[370]) ? [] : quote;
    });
    const { leftOut, ...result } = run(holed, { schemes });
    expect(leftOut.map((day) => day.date)).toEqual([date(299), date(300), date(350)]);
    expect(warningsOf(result)).toEqual([
      expect.stringContaining(`Left out: 3 as-of dates, the first on ${date(299)}`),
      `As of ${date(370)}: The latest move that could be used is that of ${date(350)}.`,
      expect.stringContaining(`As of ${date(301)} and 77 later dates: The window leaves out 1 day`),
    ]);
  });

  it('never takes the next contract for one whose last settlement is missing', () => {
    const expiry = expiryOf('2024-05');
    const cut = withQuotes(history, (quote) => (quote.day === expiry && quote.expiry === expiry ? [] : quote));
    const { leftOut } = run(cut, { schemes, from: '2024-04-25', to: '2024-04-30' }, [future('2024-05', 1)]);
    expect(leftOut).toEqual([{ date: '2024-04-30', reason: expect.stringContaining('the P&L is not known') }]);
  });

  it('gives a result that can be saved when nothing ever moves', () => {
    const result = backtestResult.parse(
      run(
        madeHistory(() => 80),
        { from: date(380), draws: 100 },
      ),
    );
    expect(result.cells.filter((cell) => cell.exceedances > 0)).toEqual([]);
  });

  it('says why when no date can be tested', () => {
    expect(() => run(history, { to: date(99) })).toThrow(/No date could be backtested. The window needs 250/);
    expect(() => run(history, { from: '2030-01-01' })).toThrow(`run from ${date(0)} to ${date(399)}`);
  });

  it('stops when it is cancelled', () => {
    function cancel(fraction: number) {
      if (fraction > 0.7) throw new Failure('cancelled', 'Cancelled.');
    }
    expect(() => run(history, { schemes }, BOOK, cancel)).toThrow(/^Cancelled/);
  });
});

describeWithData('the reference figures', () => {
  let wti, expected;
  beforeAll(() => {
    wti = referenceHistory('wti');
    expected = JSON.parse(readFileSync(dataFile('expected-var.json'), 'utf8'));
  });
  const schemes = ['EP250', 'ND250', 'HS250'];

  /** Exactly, but for ND250, which is drawn at random: within 3% or 3. */
  function expectCounts({ cells }, counts) {
    for (const scheme of schemes) {
      for (const tail of TAILS) {
        const own = cells.filter((cell) => cell.scheme === scheme && cell.tail === tail);
        counts[scheme][tail].forEach((count, place) => {
          const allowed = scheme === 'ND250' ? Math.max(0.03 * count, 3) : 0;
          expect(Math.abs(own[place].exceedances - count), `${scheme} ${tail} ${own[place].level}`).toBeLessThanOrEqual(
            allowed,
          );
        });
      }
    }
  }

  it.each([0, 1, 2])('of VaR, day %i', (place) => {
    const day = expected.days[place];
    const data = marketDataOf([wti]);
    const book = pricePortfolio(BOOK, data, toDay(day.asOf));
    const { level, slope, curvature } = fitQuadratic(curveAt(wti, indexOnOrBefore(wti, book.asOf)));
    expect([level, slope, curvature]).toEqual(day.level_slope_curvature.map((value) => expect.closeTo(value, 5)));
    expect(realisedPnl(book, addWeekdays(book.asOf, 1))).toBeCloseTo(day.nextDayPnl, 3);
    for (const scheme of schemes) {
      const { pnl } = forecast(book, scheme, schemeSettings.parse({}));
      for (const percent of [95, 99]) {
        const figure = day[scheme][`var${percent}`];
        const miss = Math.abs(measuresOf(pnl, percent / 100).var - figure);
        expect(miss, `${scheme} ${percent}`).toBeLessThan(scheme === 'ND250' ? 0.03 * figure : 0.0051);
      }
    }
  });

  it.each([0, 1])('of backtest %i', (place) => {
    const { from, to, days } = expected.backtests[place];
    const result = run(wti, { from, to, schemes });
    expect(result.days).toBe(days);
    expectCounts(result, expected.backtests[place]);
  });

  it('of the experiment of Escobar, Hernández and Seco', () => {
    const result = run(referenceHistory('wti1990s'), { from: '1998-08-24', to: '1999-08-20', schemes });
    expect(result.days).toBe(250);
    expectCounts(result, {
      EP250: { left: [94, 68, 45, 24, 14], right: [114, 84, 59, 28, 12] },
      ND250: { left: [84, 55, 38, 19, 13], right: [105, 74, 47, 19, 11] },
      HS250: { left: [92, 67, 49, 20, 14], right: [124, 95, 66, 33, 21] },
    });
  });

  it('of the GARCH schemes, which come from a rough trial that refitted every 25 days', () => {
    const { cells } = run(wti, { from: '2008-01-02', schemes: ['MRGN', 'MRGEP'], draws: 2000 });
    const trial = [1.14, 0.74, 2.11, 0.81, 0.98, 0.98, 1.19, 1.1];
    const ratios = cells.filter(({ level }) => level >= 0.95).map(({ ratio }) => ratio);
    ratios.forEach((ratio, place) => expect(Math.abs(ratio / trial[place] - 1)).toBeLessThan(0.15));
    expect(ratios).toHaveLength(trial.length);
  });
});
