import { describe, expect, it } from 'vitest';
import { readRates } from '../../../../main/store/rates.ts';
import { casePath, positionBench, told } from '../../../support/cases.ts';
import { importBench, lines } from '../../../support/imports.ts';

function caseBench() {
  const bench = importBench();
  const load = (names, options = {}) =>
    bench.call('imports.run', { files: [names].flat().map((name) => bench.file(casePath(name))), options });
  async function expiries(market) {
    const rows = await bench.call('imports.history', { market });
    return [...new Set(rows.map(({ contract, expiry }) => `${contract} ${expiry}`))];
  }
  return { ...bench, load, expiries };
}

describe('a sample file of prices', () => {
  it.each([
    [
      'contract-beside-each-price.csv',
      { market: 'CL' },
      6,
      ['2024-06-03 CLX24 72.4', '2024-06-03 CLZ24 72', '2024-06-03 CLZ25 69.1'],
    ],
    ['year-month-symbol.csv', {}, 2, ['2024-06-03 CLZ24 72']],
    ['day_m2109.csv', { market: 'M', like: 'ZS' }, 2, ['2020-06-01 MU21 2700']],
    ['empty-strike-column.dat', {}, 2, ['2024-06-14 BRNU24 81.11', '2024-06-14 BRNV24 80.55']],
    ['cash-row.csv', {}, 2, ['2024-06-14 CLN24 72.15', '2024-06-14 CLQ24 71.85'], '1 rows for cash prices'],
    [
      'butterfly-rows.csv',
      {},
      3,
      ['2024-06-02 CLN24 71.2', '2024-06-03 CLN24 71.5'],
      '2 rows for spreads between contracts',
    ],
    [
      'stray-last-cell.csv',
      {},
      4,
      ['2024-06-03 BRNQ24 78.1', '2024-06-03 BRNF25 76.4'],
      '1 stray cells below the table',
    ],
    ['ticker-date-price-blocks.csv', {}, 6, ['2024-06-13 CLN24 77.1', '2024-06-14 CLN24 77.6', '2024-06-17 CLN24 78']],
    ['wheat-1968.csv', {}, 2, ['1968-11-04 ZWH69 131.25']],
    [
      'chinese-headings-gbk.csv',
      { market: 'INE', like: 'CL' },
      2,
      ['2024-06-03 INEU24 602.5', '2024-06-04 INEU24 600.1'],
    ],
  ])('%s', async (name, options, added, first, skipped = undefined) => {
    const bench = caseBench();
    const report = await bench.load(`prices/${name}`, options);
    expect(report.added).toBe(added);
    expect((await bench.prices(report.markets[0].market.id)).slice(0, first.length)).toEqual(first);
    if (skipped) expect(report.skipped.map(({ count, reason }) => `${count} ${reason}`)).toContain(skipped);
    if (name.startsWith('wheat')) expect(report.markets[0]).toMatchObject({ fileUnits: 'cents', unitsDoubt: null });
  });

  it.each([{ contents: 'rates' }, {}])('one-rate-series.csv, with %j', async (options) => {
    const bench = caseBench();
    expect((await bench.load('prices/one-rate-series.csv', options)).markets).toEqual([]);
    expect(readRates(bench.db).zeroCurves.map(({ years, rates }) => [...years, ...rates])).toEqual([
      [0.25, 0.051],
      [0.25, 0.052],
    ]);
  });
});

describe('a sample table of expiries', () => {
  it('can give each contract as the first of its month, under any heading', async () => {
    const bench = caseBench();
    await bench.load(['prices/gas-2031.csv', 'expiries/contract-date-column.csv']);
    expect(await bench.expiries('GAS')).toEqual(['GASH31 2031-02-27', 'GASJ31 2031-03-28']);
    await bench.run(lines('Xq,expiry', '2031-03-01,2031-02-26'), { market: 'GAS' });
    expect(await bench.expiries('GAS')).toContain('GASH31 2031-02-26');
  });

  it("never redates one product by another's rows", async () => {
    const bench = caseBench();
    await bench.load('prices/crude-may-2024.csv');
    await expect(bench.load('expiries/another-product.csv', { market: 'CL' })).rejects.toThrow('hold NG, and not CL');
    await expect(bench.load(['prices/crude-may-2024.csv', 'expiries/another-product.csv'])).rejects.toThrow(
      'expiries of NG',
    );
    const unnamed = lines('Xq,last trade', 'zz,2024-05-29', 'zz,2024-06-26');
    await expect(bench.run(unnamed, { market: 'CL' })).rejects.toThrow("may be another product's");
    const options = lines('contract,expiry', 'Jun 24,2024-05-16', 'Jul 24,2024-06-14');
    await expect(bench.run(options, { market: 'CL' })).rejects.toThrow("last days of CL's options");
    await expect(bench.run(lines('contract,expiry', 'LOM24,2024-05-16'))).rejects.toThrow('LO is an option on CL');
    expect(await bench.expiries('CL')).toContain('CLM24 2024-05-21');
  });

  it.each([
    ['exchange-calendar.csv', {}],
    ['two-products.csv', { market: 'CL' }],
  ])('%s has two crude expiries', async (name, options) => {
    const { markets } = await caseBench().load(`expiries/${name}`, options);
    expect(markets).toMatchObject([{ market: { id: 'CL' }, expiries: { added: 2 } }]);
  });
});

describe('a contract that a file names', () => {
  const SERIES = lines('date,close', '2024-06-03,72');
  it.each([
    [{ 'WTI December 2024 history 2024-06-04.csv': SERIES }],
    [{ 'daily_CL_2024_12.csv': SERIES }],
    [{ 'CL_20241200.csv': SERIES }],
    [lines('date,close,delivery month', '2024-06-03,72,2412')],
    [lines('date,close,name', '2024-06-03,72,Crude Oil Dec 24')],
    [lines('date,close,name', '2024-06-03,72,Crude Oil WTI (CLZ24)')],
    [lines('日期,合约,收盘价（元）,结算价（元）', '2024-06-03,CL2412,71,72')],
    [{ 'daily_Z24.csv': SERIES }],
    [lines('date,Xq,close', '2024-06-03,202412,72')],
    [lines('date,symbol,close', '2024-06-03,CLDEC24,72')],
    [lines('date,symbol,close', '2024-06-03,CL24Z,72')],
    [lines('date,CL1,CL1 contract', '2024-06-03,72,Dec 24')],
    [lines('date,A,B,C,D', '2024-06-03,CLZ24,72,CLF25,', '2024-06-04,CLZ24,71,CLF25,70')],
  ])('wins over the front month: %j', async (content) => {
    const bench = importBench();
    await bench.run(content, { market: 'CL' });
    expect((await bench.prices())[0]).toBe('2024-06-03 CLZ24 72');
  });

  it('is told from a year by the dates of its prices', async () => {
    const bench = importBench();
    await bench.run(lines('date,symbol,close', '2020-06-01,jm2009,1150'), { market: 'COAL', like: 'ZS' });
    expect(await bench.prices('COAL')).toEqual(['2020-06-01 COALU20 1150']);
  });

  it.each([
    [lines('date,close,month', '2024-06-03,72,Z'), /may name the contracts/],
    [lines('date,contract,type,settle', '2024-06-03,CLZ24,Call,22'), /not futures settlements/],
    [
      lines('date,A,A contract,B,B contract', '2024-06-03,7,what,8,CLF25', '2024-06-04,7,CLZ24,8,CLF25'),
      /"what" is not a contract/,
    ],
    [{ 'export July 2024.csv': SERIES }, /may be its contract/],
    [lines('date,symbol,close', '2024-06-03,CL#24#12,72'), /may name a contract/],
    [lines('date,symbol,close', '2024-06-03,NG,2.7'), /hold NG, and not CL/],
    [lines('date,contract,close', '2024-06-03,CLZ2054,72'), /2054-12, which cannot have a price on 2024-06-03/],
  ])('or stops the import: %j', async (content, cause) => {
    await expect(importBench().run(content, { market: 'CL' })).rejects.toThrow(cause);
  });
});

describe('rows that are not futures prices', () => {
  it('are counted when they are options', async () => {
    const text = lines('date,contract,strike,settle', '2024-06-03,CLZ24,80,1.5', '2024-06-03,CLZ24,0,72');
    expect(await importBench().run(text)).toMatchObject({
      added: 1,
      skipped: [{ count: 1, reason: 'rows for options' }],
    });
  });

  it('stop the import when they are bad, unless the user skips them', async () => {
    const bench = importBench();
    const text = lines(
      'date,contract,settle',
      'soon,CLZ24,1',
      '2024-06-03,CLZ24,72',
      '2024-06-03,what,7',
      '2024-06-04,CLZ24,x',
    );
    expect((await bench.preview(text)).problem).toMatchObject({ skippable: true });
    const report = await bench.run(text, { skipBadRows: true });
    expect(report).toMatchObject({ added: 1, skipped: [{ count: 3 }] });
    expect(report.warnings[0]).toBe('Skipped prices.csv, row 2, column A (date): "soon" is not a date.');
  });
});

describe('a mapping', () => {
  const columns = (roles) => Object.entries(roles).map(([column, role]) => ({ column, role }));

  it('reads prices that nothing recognises, and is known again by its headings', async () => {
    const bench = importBench();
    const text = lines('Jour;Echéance;Cours;Settle', '03.06.2024;CLZ24;72,5;1');
    const mapping = { columns: columns({ Jour: 'date', Cours: 'Settlement' }) };
    const from = { file: bench.file(bench.write('a.csv', text)) };
    await bench.call('mappings.save', { name: 'Paris', kind: 'prices', from, mapping, spelling: { dateOrder: 'dmy' } });
    expect((await bench.run(`Titre\n${text}`)).warnings).toEqual([
      'The columns are read by the saved mapping "Paris".',
    ]);
    expect(await bench.prices()).toEqual(['2024-06-03 CLZ24 72.5']);
    await expect(bench.run(lines('date,CL1', '2024-06-03,7'), { mapping: 'paris' })).rejects.toThrow(
      'has no column "Jour"',
    );
    await bench.call('mappings.delete', { name: 'Paris' });
    expect(await bench.call('mappings.list', {})).toEqual([]);
  });

  it('names the contracts of a table with no headings', async () => {
    const bench = importBench();
    const text = lines('2024-06-03,74,73,9');
    expect((await bench.preview(text)).problem.topic).toBe('columns');
    const roles = { 'column A': 'date', 'column B': 'CL1', 'column C': 'CLZ24', 'column D': 'ignore' };
    await bench.run(text, { mapping: { columns: columns(roles) } });
    expect(await bench.prices()).toEqual(['2024-06-03 CLN24 74', '2024-06-03 CLZ24 73']);
  });

  it('translates the cells of positions, and serves a table with no headings by its name', async () => {
    const bench = await positionBench();
    const side = { column: 'column C', role: 'side', values: [['ned', 'sell']] };
    const mapping = { columns: [...columns({ 'column A': 'contract', 'column B': 'quantity' }), side], market: 'CL' };
    const from = bench.fileOf('Dec 25,2,NED', 'desk 0915.csv');
    await bench.call('mappings.save', { name: 'Desk', kind: 'positions', from, mapping });
    const { good } = await bench.call('portfolios.preview', { from: bench.fileOf('Jan 26,3,NED', 'desk 0916.csv') });
    expect(good.map(told)).toEqual(['Short 3 lots CL Jan 26 future']);
    expect(await bench.read('Jan 26,3,NED')).toMatchObject({ topic: 'columns' });
  });
});
