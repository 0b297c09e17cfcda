import { describe, expect, it } from 'vitest';
import { importBench, lines } from '../../../support/imports.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('a table of expiries', () => {
  const nearbys = lines('date,CL1', '2024-01-22,70.5', '2024-01-23,72');
  const table = lines('contract;last trade', 'CLG24;23.01.2024', 'Source: made up');
  const onTable = ['2024-01-22 CLG24 70.5', '2024-01-23 CLG24 72'];

  it('outranks the rule, with the prices or before them', async () => {
    const [together, apart] = [importBench(), importBench()];
    await together.run(nearbys, {}, { expiries: together.file(together.write('table.csv', table)) });
    await apart.run(table);
    await apart.run(nearbys);
    expect([await together.prices(), await apart.prices()]).toEqual([onTable, onTable]);
  });

  it('outranks the expiries beside the prices', async () => {
    const bench = importBench();
    await bench.run({
      'a.csv': lines('date,contract,expiry,settle', '2024-01-22,CLG24,2024-01-22,70.5'),
      'b.csv': table,
    });
    expect(await bench.call('imports.history', { market: 'CL' })).toMatchObject([{ expiry: '2024-01-23' }]);
  });

  it('brings back a price that the rule had put after expiry, until it is undone', async () => {
    const bench = importBench();
    await bench.run(lines('date,CLG24', '2024-01-22,70.5', '2024-01-23,72'));
    const { importId, warnings } = await bench.run(table);
    expect([await bench.prices(), warnings]).toEqual([
      onTable,
      [expect.stringContaining('1 stored CL contract moves')],
    ]);
    await bench.call('imports.undo', { id: importId });
    expect(await bench.prices()).toEqual(onTable.slice(0, 1));
  });

  it('lists the contracts of a market with no rule, as far as it reaches', async () => {
    const bench = importBench();
    await bench.run(lines('contract,expiry', 'XYH24,2024-03-14', 'XYN24,2024-07-12', 'XYZ24,2024-12-13'));
    await bench.run(lines('date,XY1,XY2', '2024-03-14,1,2', '2024-03-15,3,4'));
    expect(await bench.prices('XY')).toEqual([
      '2024-03-14 XYH24 1',
      '2024-03-14 XYN24 2',
      '2024-03-15 XYN24 3',
      '2024-03-15 XYZ24 4',
    ]);
    await expect(bench.run(lines('date,XY2', '2024-08-01,1'))).rejects.toThrow('nearby 2 on 2024-08-01');
    await expect(bench.run(lines('date,XY1', '2023-01-03,1'))).rejects.toThrow('the front contract on 2023-01-03');
  });

  it("is refused when it is another market's, or no table at all", async () => {
    const bench = importBench();
    const using = (content) => bench.run(nearbys, {}, { expiries: bench.file(bench.write('table.csv', content)) });
    await expect(using(lines('contract,expiry', 'NGG24,2024-01-29'))).rejects.toThrow(
      'expiries of NG, but the prices are for CL',
    );
    await expect(using(nearbys)).rejects.toThrow('table.csv is not a table of expiries');
    await expect(using(lines('contract,expiry', 'CLG24,tomorrow'))).rejects.toThrow(
      'row 2, column B (expiry): "tomorrow" is not a date',
    );
  });

  it('is refused when it is an option’s, at its first row', async () => {
    const options = lines('contract,expiry', 'LOM24,2024-05-16', 'LON24,2024-06-14');
    await expect(importBench().run(options)).rejects.toThrow(/row 2.*LO is an option on CL/);
  });

  it('on its own is imported only for the products that are chosen', async () => {
    const both = lines('contract,expiry', 'CLH24,2024-02-20', 'XYH24,2024-02-27');
    const { markets } = await importBench().run(both, { products: ['CL'], market: 'BRN' });
    expect(markets.map(({ market, expiries }) => [market.id, expiries.added])).toEqual([['BRN', 1]]);
  });
});

describe('an expiry', () => {
  const withExpiries = (market, ...rows) =>
    importBench().run(lines('date,expiry,settle', ...rows.map((expiry) => `2024-01-19,${expiry},70`)), { market });

  it('names the contract within ten days of it, or its own month where there is no rule', async () => {
    expect((await withExpiries('CL', '2024-03-01')).markets[0].maturities).toEqual(['2024-03']);
    await expect(withExpiries('CL', '2024-03-02')).rejects.toThrow('no CL contract expires within 10 days');
    const unruled = await withExpiries('XY', '2024-03-02');
    expect([unruled.markets[0].maturities, codesOf(unruled)]).toEqual([
      ['2024-03'],
      expect.arrayContaining(['named-for-expiry']),
    ]);
  });

  it('is taken for an option’s when most are, and not when half are', async () => {
    const [options, futures] = [
      ['Jun 24,2024-05-16', 'Jul 24,2024-06-14'],
      ['Aug 24,2024-07-22', 'Sep 24,2024-08-20'],
    ];
    const load = (rows) => importBench().run(lines('contract,expiry', ...rows), { market: 'CL' });
    await expect(load([...options, futures[0]])).rejects.toThrow("last days of CL's options");
    expect((await load([...options, ...futures])).changesWorkspace).toBe(true);
  });

  it('is taken for another product’s when every one is over three days out', async () => {
    await expect(withExpiries('CL', '2024-02-16', '2024-03-25')).rejects.toThrow("may be another product's");
    expect((await withExpiries('CL', '2024-02-23', '2024-03-25')).added).toBe(2);
    expect(
      (await importBench().run(lines('contract,expiry', 'CLH24,2024-02-16', 'CLJ24,2024-03-25'))).changesWorkspace,
    ).toBe(true);
  });

  it.each([
    ['2024-02-29', false],
    ['2024-03-01', true],
    ['2024-08-30', true],
    ['2024-09-02', false],
  ])('of %s can be June’s: %s', async (expiry, isTaken) => {
    const { problem } = await importBench().preview(lines('contract,expiry', `XYM24,${expiry}`));
    expect(problem?.message).toEqual(isTaken ? undefined : expect.stringContaining('cannot be the expiry'));
  });

  it('is never shared by two contracts, nor over fifteen years from a price', async () => {
    const { run } = importBench();
    await expect(run(lines('contract,expiry', 'XYN24,2024-06-20', 'XYM24,2024-06-20'))).rejects.toThrow(
      'not after Jun 24',
    );
    await expect(run(lines('date,CLG2039', '2024-01-22,70'))).rejects.toThrow('cannot have a price on 2024-01-22');
    await expect(run(lines('date,CLZ2008', '2024-01-22,70'))).rejects.toThrow('cannot have a price on 2024-01-22');
    expect((await run(lines('date,CLF2039', '2024-01-22,70'))).added).toBe(1);
  });

  it('of a one-digit year follows the decade of each run of prices', async () => {
    const bench = importBench();
    await bench.run(lines('date,CLZ9', '2009-11-02,78', '2009-11-03,79', '2018-06-01,60', '2019-05-01,62'));
    expect((await bench.prices()).map((line) => line.split(' ')[1])).toEqual(['CLZ09', 'CLZ09', 'CLZ19', 'CLZ19']);
  });

  it('is checked against the exchange’s calendar only where there is one, and there are two to go by', async () => {
    const { run, call } = importBench();
    await call('markets.change', { market: 'XY', like: 'CL', fields: {} });
    const file = lines('date,expiry,settle', '2024-01-19,2024-02-16,70', '2024-01-19,2024-03-25,70');
    expect([(await run(file, { market: 'XY' })).added, (await withExpiries('CL', '2024-02-16')).added]).toEqual([2, 1]);
    await expect(withExpiries('CL', '2024-03-15', '2024-04-17')).rejects.toThrow("the last days of CL's options");
  });

  it('that stands alone belongs to the contract that is named with it, in whichever order they come', async () => {
    const alone = lines('date,expiry,settle', '2024-01-19,2024-02-20,70');
    const named = lines('date,contract,expiry,settle', '2024-01-22,XYH24,2024-02-20,71');
    for (const files of [
      { 'a.csv': alone, 'b.csv': named },
      { 'a.csv': named, 'b.csv': alone },
    ]) {
      const bench = importBench();
      const report = await bench.run(files, { market: 'XY' });
      expect([await bench.prices('XY'), codesOf(report)]).toEqual([
        ['2024-01-19 XYH24 70', '2024-01-22 XYH24 71'],
        ['new-market'],
      ]);
    }
  });
});

it('takes a price that stays the same for a year as filled forward, and after that as the next decade’s', async () => {
  const contractsAfter = async (date) =>
    (await importBench().run(lines('date,CLZ9', '2009-11-02,78', `${date},78`))).markets[0].maturities;
  expect([await contractsAfter('2010-11-03'), await contractsAfter('2010-11-04')]).toEqual([
    ['2009-12'],
    ['2009-12', '2019-12'],
  ]);
});

it('ranks the contracts of a table by month, whatever their order in it', async () => {
  const { run, prices } = importBench();
  await run(
    {
      'expiries.csv': lines('contract,expiry', 'Mar 24,2024-02-20', 'Feb 24,2024-01-20', 'Apr 24,2024-03-20'),
      'prices.csv': lines('date,nearby 1,nearby 2', '2024-01-15,70,71'),
    },
    { market: 'OWN' },
  );
  expect(await prices('OWN')).toEqual(['2024-01-15 OWNG24 70', '2024-01-15 OWNH24 71']);
});
