import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';
import { CURVES, JAN_22, JAN_23, nearbys, wide } from '../../../support/layouts.ts';

describe('an import', () => {
  it('takes the files in a folder and its folders', async () => {
    const bench = importBench();
    mkdirSync(join(bench.folder, 'drop/2024'), { recursive: true });
    bench.write('drop/2024/a.csv', wide('date,CLG24,CLH24,CLJ24'));
    bench.write('drop/~$lock.xlsx', 'locked');
    await bench.call('imports.run', { files: [bench.file(join(bench.folder, 'drop'))] });
    expect(await bench.prices()).toEqual(CURVES);
  });

  it('warns of a lone late date and of weekends, and once for many files alike', async () => {
    const bench = importBench();
    const empties = { 'a.csv': '', 'b.csv': '', 'c.csv': '', 'd.csv': '' };
    const { warnings } = await bench.run({ ...empties, 'e.csv': lines('date,CL1', '2024-01-21,70', '2042-01-23,71') });
    expect(warnings).toEqual([
      'a.csv is empty. Likewise for 3 others.',
      expect.stringContaining('of 2042-01-23, come over a year after'),
      expect.stringContaining('fall on weekends'),
    ]);
  });

  it('offers the sheets of a workbook when a fault in one stops it', async () => {
    const bench = importBench();
    const sheet = (price) => [
      ['date', 'CL1'],
      [JAN_22, 70.5],
      [JAN_23, price],
    ];
    const content = { 'book.xlsx': workbookBytes({ Good: sheet(72), Bad: sheet('7x') }) };
    const { problem, sheets } = await bench.preview(content);
    expect(problem.message).toContain('sheet "Bad", row 3');
    expect(sheets.map(({ name }) => name)).toEqual(['Good', 'Bad']);
    expect((await bench.run(content, { sheets: ['Good'] })).added).toBe(2);
  });
});

describe('a bad file', () => {
  const withRow = (row) => lines('date,contract,expiry,settle', '2024-01-22,CLH24,2024-02-20,71.25', row);

  it.each([
    [withRow('2024-01-23,CLH24,2024-02-20,7x'), 'prices.csv, row 3, column D (settle): "7x" is not a number.'],
    [withRow('2024-02-30,CLH24,2024-02-20,72'), 'row 3, column A (date): "2024-02-30" is not a date.'],
    [withRow('soon,CLH24,2024-02-20,72'), 'row 3, column A (date): "soon" is not a date.'],
    [withRow('Note,CLH24,2024-02-20,72'), 'row 3, column A (date): "Note" is not a date.'],
    [withRow(',CLH24,2024-02-20,72'), 'row 3, column A (date): an empty cell is not a date.'],
    [withRow('2024-01-23,CL??,2024-02-20,72'), 'row 3, column B (contract): "CL??" is not a contract.'],
    [withRow('2024-01-23,CLA24,,72'), 'row 3, column B (contract): "CLA24" is not a contract.'],
    [withRow('2024-01-23,CLH24,72'), 'row 3, column C (expiry): "72" is not a date.'],
    [withRow('2024-01-23,CLH24,2024-02-20,72,5'), 'row 3, column E: "5" lies beyond the last heading.'],
    [withRow('2024-01-23,CLH24,2024-02-20,"72,5"'), '"72,5" is not a number with a decimal point.'],
    [withRow('2024-01-23,CLH24,2024-02-20,1e15'), 'is too large to be a price'],
    [
      withRow('2024-01-22,CLH24,2024-02-20,72'),
      'row 3, column D (settle): this contract already has a price for 2024-01-22, 71.25',
    ],
    [withRow('2024-01-22,CLH4,2024-02-20,72'), 'Mar 24 on 2024-01-22 is 72 in the series that starts here, but 71.25'],
    [
      withRow('2024-01-23,CLH24,2024-02-21,72'),
      'row 3, column B (contract): Mar 24 expires on 2024-02-21 here, but on 2024-02-20',
    ],
    [withRow('2024-01-23,CLJ24,2025-03-20,72'), '2025-03-20 cannot be the expiry of the Apr 24 contract'],
    [withRow('2024-01-23,CLJ24,2024-02-19,72'), 'Apr 24 would expire on 2024-02-19, which is not after Mar 24'],
    [lines('date,CL1,CL2', 'x,70,71', '2024-01-23,70,71'), 'row 2, column A (date): "x" is not a date.'],
    [
      lines('date,CL1,CL2', '13/01/2024,70,71', '01/14/2024,70,71'),
      'row 3, column A (date): "01/14/2024" is not a date written day first.',
    ],
    [
      lines('date,CLH24', '2024-01-22,70', 'date,CLJ24', '2024-01-23,71'),
      'row 3, column B (CLH24): "CLJ24" starts a second table.',
    ],
    [lines('date,CL1', '01/02/2024,70', '02/02/2024,71'), 'the dates are ambiguous'],
    [lines('date\tNG1', '2024-01-22\t2,419'), 'the numbers are ambiguous'],
    [lines('date,M1', '2024-01-22,70'), 'does not say which market'],
    [lines('contract,delivery date,settle', 'CLH24,2024-03-01,70', 'CLJ24,2024-04-01,71'), 'does not say which day'],
    [lines('date,XYB1', '2024-01-22,70'), 'XYB has no expiry rule'],
    [
      lines('date,contract,settle', '2024-01-22,CLH24,70', '2024-01-23,CLH2'),
      'row 3, column C (settle): the row stops short',
    ],
    [withRow('2024-13-23,CLH24,2024-02-20,'), 'row 3, column A (date): "2024-13-23" is not a date.'],
    [withRow('2024-01-O3,CLH24,2024-02-20,7x'), 'row 3, column A (date): "2024-01-O3" is not a date.'],
    [
      lines('contract,2024-01-22,2024-02-30', 'CLH24,70,71'),
      'row 1, column C (2024-02-30): "2024-02-30" is not a date',
    ],
    [lines('contract,01/02/2024,02/02/2024', 'CLH24,70,71'), 'the dates are ambiguous'],
    [lines('date,contract,price,quantity', '2024-01-22,CLH24,70,5'), 'the prices of trades or options'],
    [lines('date,contract,settle,settle', '2024-01-22,CLH24,70,71'), 'column D (settle): "settle" heads two columns.'],
    [lines('date,close,close', '2024-01-22,70,71'), '"close" heads two columns.'],
    [lines('name,age', 'Ann,40'), 'has no table of prices'],
    [lines('date,contract,settle'), 'prices.csv has no values under its headings. There are no prices'],
    [lines('date,CLG24-CLH24', '2024-01-22,-0.75'), 'to import. Skipped columns for spreads'],
    ['', 'prices.csv is empty'],
  ])('%j is refused with its place and cause, and changes nothing', async (content, message) => {
    const bench = importBench();
    await expect(bench.run(content)).rejects.toThrow(message);
    expect(await bench.call('imports.list', {})).toEqual([]);
  });

  it('takes the good files that come with it down too', async () => {
    const bench = importBench();
    await expect(bench.run({ 'a.csv': nearbys('date,NG1,NG2'), 'b.csv': withRow('x,CLH24,,1') })).rejects.toThrow(
      'b.csv, row 3',
    );
    await expect(bench.prices('NG')).rejects.toThrow('NG has no prices');
  });

  it.each([
    [lines('date,CL1', '01/02/2024,70'), { dateOrder: 'dmy' }, '2024-02-01 CLH24 70'],
    [lines('date,CL1', '01/02/2024,70'), { dateOrder: 'mdy' }, '2024-01-02 CLG24 70'],
    [lines('date\tCL1', '2024-01-22\t70,125'), { decimalMark: 'comma' }, '2024-01-22 CLG24 70.125'],
    [lines('date,CL1', '42479,-37.63'), { dateSystem: '1904' }, '2020-04-20 CLK20 -37.63'],
    [lines('contract,settle', 'CLH24,70'), { date: '2024-01-22' }, '2024-01-22 CLH24 70'],
  ])('%j imports once told %j', async (content, options, price) => {
    const bench = importBench();
    await bench.run(content, options);
    expect(await bench.prices()).toEqual([price]);
  });
});
