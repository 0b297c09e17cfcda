import { expect, it } from 'vitest';
import { readMarket } from '../../../../main/store/markets.ts';
import { readHistory } from '../../../../main/store/quotes.ts';
import { importBench } from '../../../support/imports.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile, dataRows, referenceHistory } from '../../../support/reference-data.ts';

function referenceBench() {
  const bench = importBench();
  const file = (name) => bench.file(dataFile(name));
  const run = (name, options = {}, expiries?) =>
    bench.call('imports.run', { files: [file(name)], options, expiries: expiries && file(expiries) });
  async function pricesOn(market, date) {
    const rows = await bench.call('imports.history', { market, from: date, to: date });
    return Object.fromEntries(rows.map(({ contract, settle }) => [contract, settle]));
  }
  return { ...bench, run, pricesOn };
}

const sameBytes = (a, b) => Buffer.from(a.slice().buffer).equals(Buffer.from(b.slice().buffer));
const countsOf = ({ markets }) => Object.fromEntries(markets.map(({ market, added }) => [market.id, added]));

describeWithData('the reference histories', () => {
  it.each([
    ['wti', 'wti-daily-2007-2025-nearby.csv'],
    ['gas', 'natgas-daily-2007-2025-nearby.csv'],
    ['wti1990s', 'wti-daily-1990-2000-long.csv'],
    ['heatingOil', 'heating-oil-daily-long.csv'],
    ['corn', 'corn-daily-long.csv'],
    ['copper', 'copper-daily-long.csv'],
  ])('%s imports with no choice made, as an independent reader has it', async (name, file) => {
    const bench = referenceBench();
    await bench.run(file);
    const expected = referenceHistory(name);
    const history = readHistory(bench.db, readMarket(bench.db, expected.market.id));
    // For nearbys the other reader only estimates the farthest expiries.
    const parts = ['days', 'starts', 'months', 'settles', ...(file.includes('long') ? ['expiries'] : [])];
    expect(parts.filter((part) => !sameBytes(history[part], expected[part]))).toEqual([]);
    expect(history.market.quotedIn).toBe(expected.market.quotedIn);
  });

  it('by contract and by nearby agree on the table of expiries', async () => {
    const bench = referenceBench();
    const byContract = await bench.run('wti-weekly-1990-1995-contracts.csv', {}, 'wti-expiries-1990-1997.csv');
    const cells = dataRows('wti-weekly-1990-1995-contracts.csv').flatMap((row) => row.slice(1).filter(Boolean));
    expect([byContract.added, byContract.skipped]).toEqual([cells.length, []]);
    expect(await bench.run('wti-weekly-1990-1995-stitched.csv')).toMatchObject({
      added: 0,
      revised: 0,
      unchanged: 268 * 5,
    });
  });
});

describeWithData("the vendors' files", () => {
  it("the EIA's workbook has a product to a sheet, and agrees with its CSV", async () => {
    const bench = referenceBench();
    const report = await bench.run('vendor/PET_PRI_FUT_S1_D.xls', { like: 'HO' });
    expect(Object.keys(countsOf(report))).toEqual(['CL', 'HU', 'RB', 'HO', 'PN']);
    expect(await bench.pricesOn('CL', '2022-02-15')).toEqual({
      CLH22: 92.07,
      CLJ22: 90.21,
      CLK22: 88.29,
      CLM22: 86.39,
    });
    expect(await bench.pricesOn('HO', '1980-01-02')).toEqual({ HOG80: 0.821, HOJ80: 0.89 });
    const csv = await bench.run('vendor/Cushing_OK_Crude_Oil_Future_Contract_1.csv');
    expect([csv.revised, csv.added + csv.unchanged]).toEqual([0, 9886]);
    expect(await bench.pricesOn('CL', '2022-08-16')).toEqual({ CLU22: 86.53 });
  });

  it("Bloomberg's workbook gives its contracts, and not its adjusted series", async () => {
    const bench = referenceBench();
    expect(Object.keys(countsOf(await bench.run('vendor/bloomberg-futures.xlsx')))).toEqual(['CL', 'GC']);
    expect(await bench.pricesOn('CL', '2018-01-02')).toEqual({
      CLG23: 51.46,
      CLJ23: 51.44,
      CLM23: 51.44,
      CLQ23: 51.41,
    });
    expect(await bench.pricesOn('GC', '2023-06-30')).toEqual({ GCQ23: 1929.4 });
  });

  it("NYMEX's file gives the products that are chosen", async () => {
    const bench = referenceBench();
    await expect(bench.run('vendor/nymex_future.csv')).rejects.toThrow('have to be chosen');
    const rowsOf = (symbol) =>
      dataRows('vendor/nymex_future.csv').filter((row) => row[0] === symbol && row[13] !== '').length;
    expect(countsOf(await bench.run('vendor/nymex_future.csv', { products: ['CL', 'NG'] }))).toEqual({
      CL: rowsOf('CL'),
      NG: rowsOf('NG'),
    });
    expect(await bench.pricesOn('CL', '2014-12-29')).toMatchObject({ CLG15: 53.61, CLZ23: 71.56 });
    expect(await bench.pricesOn('NG', '2014-12-29')).toMatchObject({ NGF15: 3.189 });
  });

  it('the folders of a file per contract give Settle and not Last, and nothing after expiry', async () => {
    const bench = referenceBench();
    await bench.run('vendor/quandl');
    expect(await bench.pricesOn('CL', '2016-12-20')).toEqual({ CLF17: 52.23 });
    const { warnings, skipped } = await bench.run('vendor/wti-contracts');
    expect([warnings, skipped]).toEqual([
      ['CLF1983.csv is empty.'],
      [{ count: 3, reason: "prices dated after their contract's expiry" }],
    ]);
    expect(await bench.pricesOn('CL', '1997-12-19')).toMatchObject({ CLF98: 18.39 });
  });

  it("investing.com's series is the front nearby", async () => {
    const bench = referenceBench();
    expect(countsOf(await bench.run('vendor/Crude Oil WTI Futures Historical Data.csv'))).toEqual({ CL: 1581 });
    expect(await bench.pricesOn('CL', '2024-10-11')).toEqual({ CLX24: 75.56 });
  });
});
