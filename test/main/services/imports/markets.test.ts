import { describe, expect, it } from 'vitest';
import { readMarket } from '../../../../main/store/markets.ts';
import { createPortfolio } from '../../../../main/store/portfolios.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';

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
});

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
