import { describe, expect, it } from 'vitest';
import { readMarket } from '../../../../main/store/markets.ts';
import { workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const idsOf = (report) => report.markets.map(({ market }) => market.id);

describe('the market', () => {
  const several = lines('date,CLH24,NGH24,XYH24', '2024-01-22,71.25,2.4,5');

  it('is that of each known symbol, unless one is picked', async () => {
    const bench = importBench();
    const apart = {
      'a.csv': lines('date,CLH24,NGH24', '2024-01-22,71.25,2.4'),
      'b.csv': lines('date,XYH24', '2024-01-22,5'),
    };
    const report = await bench.run(apart, {}, { dryRun: true });
    expect([idsOf(report), report.warnings]).toEqual([['CL', 'NG'], [expect.stringContaining('XY is left out')]]);
    expect(idsOf(await bench.run(several, { market: 'natural gas' }))).toEqual(['NG']);
    await expect(bench.run(several)).rejects.toThrow('XY has no expiry rule');
    await expect(bench.run(several, { market: 'HO' })).rejects.toThrow('The files hold CL, NG, XY, and not HO.');
  });

  it("is not another product's by a slip, but can be on purpose", async () => {
    const bench = importBench();
    const crude = lines('date,CLH24', '2024-01-22,71.25');
    await expect(bench.run(crude, { market: 'BRN' })).rejects.toThrow('The files hold CL, and not BRN.');
    expect(idsOf(await bench.run(crude, { market: 'BRN', products: ['CL'] }))).toEqual(['BRN']);
  });

  it("is new under a new id, with the specification of the file's product or of the one named", async () => {
    const bench = importBench();
    await bench.run(lines('date,CL1', '2024-01-22,70.5'), { market: 'mine' });
    await bench.run(several, { products: ['XY'], like: 'NG' });
    expect(await bench.prices('MINE')).toEqual(['2024-01-22 MINEG24 70.5']);
    expect([readMarket(bench.db, 'MINE').lotSize, readMarket(bench.db, 'XY').lotSize]).toEqual([1000, 10_000]);
  });

  it("has to be chosen among an exchange's many", async () => {
    const bench = importBench();
    const rows = [...'ABCDEFGHIJKLM'].map((letter) => `2024-01-22,X${letter}H24,1`);
    const content = lines('date,contract,settle', '2024-01-22,CLH24,71.25', ...rows);
    const { problem, products } = await bench.preview(content);
    expect([problem.topic, products.length]).toEqual(['products', 14]);
    expect(idsOf(await bench.run(content, { products: ['cl'] }))).toEqual(['CL']);
  });

  it('comes from the sheets that are asked for', async () => {
    const bench = importBench();
    const book = {
      'book.xlsx': workbookBytes({
        Named: [
          ['date', 'CLH24'],
          ['2024-01-22', 71.25],
        ],
        Generic: [
          ['date', 'CL1'],
          ['2024-01-22', 70.5],
        ],
      }),
    };
    expect((await bench.preview(book)).sheets).toEqual([
      { name: 'Named', chosen: true },
      { name: 'Generic', chosen: false },
    ]);
    await bench.run(book, { sheets: ['generic'] });
    expect(await bench.prices()).toEqual(['2024-01-22 CLG24 70.5']);
    await expect(bench.run(book, { sheets: ['Named', 'Other'] })).rejects.toThrow('There is no sheet "Other"');
  });
});

describe('markets', () => {
  const products = (count) =>
    lines(
      'date,contract,settle',
      ...[...'ABCDEFGHIJKLM'].slice(0, count).map((letter) => `2024-01-22,Z${letter}QH24,70`),
    );

  it('are all taken from a file of twelve, and said to be new', async () => {
    const { run } = importBench();
    await expect(run(products(13), { like: 'CL' })).rejects.toThrow('The files hold 13 products');
    const report = await run(products(12), { like: 'CL' });
    expect(report.markets).toHaveLength(12);
    expect(report.notices[0]).toMatchObject({ code: 'new-market', market: 'ZAQ' });
    await expect(run(products(2), { products: ['NG'] })).rejects.toThrow('hold ZAQ, ZBQ, and not NG');
    await expect(run(products(2), { products: ['ZAQ', 'ZBQ'], market: 'CL' })).rejects.toThrow('cannot all go into');
  });

  it.each([
    ['Brent crude oil futures', {}, 'BRN', ['market-from-title']],
    ['Smith & Co settlements of CL', {}, 'CL', ['market-from-title']],
    ['Closes at 13:30 CT for CL', {}, 'CL', ['market-from-title']],
    ['Brent crude oil futures', { market: 'CL' }, 'CL', ['market-against-title']],
    ['Brent crude oil futures', { market: 'brent' }, 'BRN', []],
  ])('come from the title “%s” and %j, aloud', async (title, options, id, codes) => {
    const report = await importBench().run(lines(title, 'date,M1,M2', '2024-01-22,70,71'), options);
    expect([idsOf(report), codesOf(report)]).toEqual([[id], codes]);
  });

  it('take a table of expiries that names them, or that names none', async () => {
    const bench = importBench();
    const table = (...rows) => ({ expiries: bench.file(bench.write('table.csv', lines('contract,expiry', ...rows))) });
    const unnamed = await bench.run(lines('date,M1', '2024-01-22,70'), {}, table('CLG24,2024-01-23'));
    expect([idsOf(unnamed), codesOf(unnamed)]).toEqual([['CL'], []]);
    const both = lines('date,CLH24,NGH24', '2024-01-22,70,2.5');
    const named = await bench.run(both, {}, table('NGH24,2024-02-26', 'HOH24,2024-02-29'));
    expect(named.markets.map(({ expiries }) => expiries.added)).toEqual([0, 1]);
    await expect(bench.run(both, {}, table('2024-04,2024-03-20'))).rejects.toThrow('expiries of no named market');
    expect(
      (await bench.run(lines('date,CLJ24', '2024-01-22,70'), {}, table('2024-04,2024-03-20'))).markets[0].expiries
        .added,
    ).toBe(1);
  });

  it('hold contracts or constant maturities, each named one way', async () => {
    const { run } = importBench();
    const tenor = (name) => run(lines(`date,${name}`, '2024-01-22,70'), { market: 'CL' });
    await tenor('1M');
    await expect(tenor('CLH24')).rejects.toThrow('cannot hold both');
    await expect(tenor('28D')).rejects.toThrow('cannot have both 1M and 28D');
    expect((await tenor('27D')).added).toBe(1);
    expect((await run(lines('contract,expiry', 'CLH24,2024-02-20'))).markets[0].expiries.added).toBe(1);
  });
});
