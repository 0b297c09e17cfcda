import { describe, expect, it } from 'vitest';
import { Notes } from '../../../../main/files/notes.ts';
import { inMarketUnits } from '../../../../main/services/imports/units.ts';
import { readMarket } from '../../../../main/store/markets.ts';
import { createPortfolio } from '../../../../main/store/portfolios.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { importBench, lines } from '../../../support/imports.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('units', () => {
  const oil = (date, price) => lines('date,HOH24', `${date},${price}`);

  it("follow a market's first prices, and later files are converted aloud", async () => {
    const bench = importBench();
    const first = await bench.run(oil('2024-01-22', 269.35));
    expect(first.warnings[0]).toContain('looks like cents/gal and not USD/gal');
    expect(readMarket(bench.db, 'HO')).toMatchObject({ quotedIn: 'cents', priceDecimals: 2 });
    const second = await bench.run({
      'a.csv': oil('2024-01-22', 2.6935),
      'b.csv': oil('2024-01-23', 2.6913),
      'c.csv': oil('2024-01-24', 268.18),
    });
    expect(second).toMatchObject({ added: 2, revised: 0, unchanged: 1 });
    expect(second.warnings).toContainEqual(expect.stringContaining('multiplied by 100'));
    expect(await bench.prices('HO')).toEqual([
      '2024-01-22 HOH24 269.35',
      '2024-01-23 HOH24 269.13',
      '2024-01-24 HOH24 268.18',
    ]);
  });

  it('stay as they are once strikes depend on them', async () => {
    const bench = importBench();
    createPortfolio(bench.db, 'Book', standardPortfolio('HO'));
    await bench.run(oil('2024-01-22', 269.35));
    expect(await bench.prices('HO')).toEqual(['2024-01-22 HOH24 2.6935']);
  });

  it('are asked for when the prices fit neither', async () => {
    const bench = importBench();
    await expect(bench.run(oil('2024-01-22', 18))).rejects.toThrow('their unit is unclear');
    await bench.run(oil('2024-01-22', 18), { units: 'major' });
    expect(await bench.prices('HO')).toEqual(['2024-01-22 HOH24 18']);
  });

  it("are asked for when a market of the user's own jumps a hundredfold", async () => {
    const bench = importBench();
    await bench.run(lines('date,XYH24', '2024-01-22,5.1'), { like: 'CL' });
    await expect(bench.run(lines('date,XYH24', '2024-01-23,512'))).rejects.toThrow('its stored prices are around 5.10');
    await bench.run(lines('date,XYH24', '2024-01-23,512'), { units: 'cents' });
    expect(await bench.prices('XY')).toEqual(['2024-01-22 XYH24 5.1', '2024-01-23 XYH24 5.12']);
  });
});

describe('the units of a file', () => {
  const market = (changes) => ({
    id: 'XY',
    priceRange: [2, 10],
    expiryRules: builtInMarket('CL').expiryRules,
    ...changes,
  });

  it.each([
    ['major', 10, 'major'],
    ['major', 11, undefined],
    ['major', 199, undefined],
    ['major', 200, 'cents'],
    ['major', -1000, 'cents'],
    ['major', 1001, undefined],
    ['cents', 66, undefined],
    ['cents', 67, 'cents'],
    ['cents', 1001, undefined],
    ['cents', 5, 'major'],
    ['cents', 200 / 3, 'cents'],
  ])('of a market quoted in %s, which trades from 2 to 10, at a price of %d are %s', async (quotedIn, price, units) => {
    const { call, preview } = importBench();
    await call('markets.change', { market: 'XY', fields: market({ quotedIn }) });
    const { report, problem } = await preview(lines('date,XYH24,XYJ24,XYK24', `2024-01-22,${price},0,0`));
    expect([report?.markets[0].fileUnits, problem?.topic]).toEqual([units, units ? undefined : 'units']);
  });

  it.each([
    [124, undefined],
    [125, 'units'],
    [0.21, undefined],
    [0.2, 'units'],
  ])('after prices of 5, at %d, raise the question: %s', async (price, topic) => {
    const { run, preview } = importBench();
    await run(lines('date,XYH24', '2024-01-22,5'), { like: 'CL' });
    expect((await preview(lines('date,XYH24', `2024-01-23,${price}`))).problem?.topic).toBe(topic);
  });

  it('are as asked, with a warning only when the prices say otherwise', async () => {
    const { run } = importBench();
    const oil = (units) => run(lines('date,HOH24', '2024-01-22,269'), { units }, { dryRun: true });
    expect([codesOf(await oil('major')), codesOf(await oil('cents'))]).toEqual([
      ['units-as-asked'],
      ['market-requoted'],
    ]);
    await run(lines('date,HOH24', '2024-01-19,2.7'));
    expect((await oil('cents')).notices).toMatchObject([{ code: 'units-converted', divided: true }]);
  });

  it('are converted to the very decimals that the exchange would print', async () => {
    const bench = importBench();
    await bench.run(lines('date,HOH24', '2024-01-02,269'));
    const cents = Array.from({ length: 99 }, (_, i) => `8${String(i + 1).padStart(2, '0')}1`);
    const rows = cents.map((digits, i) => `${toIso(addWeekdays(toDay('2023-06-01'), i))},${digits / 1000}`);
    await bench.run(lines('date,HOH24', ...rows), { units: 'major' });
    const stored = await bench.call('imports.history', { market: 'HO', to: '2023-12-31' });
    expect(stored.map(({ settle }) => settle)).toEqual(cents.map((digits) => digits / 10));
  });

  it('are judged from a sample that a long history’s weekends cannot empty', () => {
    const { db } = importBench();
    // A price each weekday, from a Saturday.
    for (const count of [35_000, 70_000, 210_000, 420_000]) {
      const values = Float64Array.from({ length: count }, (_, day) => (day % 7 < 2 ? NaN : 269));
      const readings = [{ label: 'Long', series: [{ prices: { first: toDay('2000-01-01'), values } }] }];
      expect(inMarketUnits(db, { market: builtInMarket('HO'), readings }, {}, new Notes()).fileUnits).toBe('cents');
    }
  });

  it('follow a market’s stored prices, whatever other markets there are', async () => {
    const bench = importBench();
    await bench.run(lines('date,CLH24,HOH24', '2024-01-22,70,2.7'));
    await bench.run(lines('date,HOH24', '2024-01-23,269'));
    expect(await bench.prices('HO')).toEqual(['2024-01-22 HOH24 2.7', '2024-01-23 HOH24 2.69']);
  });
});
