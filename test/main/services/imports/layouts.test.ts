import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dateCell, workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';

// Made-up prices over a roll: the February contract last trades on 2024-01-22.
const CURVES = ['2024-01-22 CLG24 70.5', '2024-01-22 CLH24 71.25', '2024-01-23 CLH24 72', '2024-01-23 CLJ24 72.75'];
const [JAN_22, JAN_23] = [dateCell(45313), dateCell(45314)];

const long = (header, ...names) =>
  lines(
    header,
    `2024-01-22,${names[0]},70.5`,
    `2024-01-22,${names[1]},71.25`,
    `2024-01-23,${names[1]},72`,
    `2024-01-23,${names[2]},72.75`,
  );
const wide = (...header) => lines(...header, '2024-01-22,70.5,71.25,', '2024-01-23,,72,72.75');
const nearbys = (header) => lines(header, '2024-01-22,70.5,71.25', '2024-01-23,72,72.75');

describe('the same prices come of', () => {
  it.each([
    ['long form', long('date,contract,settle', 'CLG24', 'CLH24', 'CLJ24')],
    [
      'long form with expiries',
      long('date,contract,expiry,settle', 'CLG4 Comdty,2024-01-22', 'CLH4 Comdty,2024-02-20', 'CLJ4 Comdty,2024-03-20'),
    ],
    [
      'long form with nothing but expiries',
      long('Trade Date,Last Trading Day,Settlement', '2024-01-22', '2024-02-20', '2024-03-20'),
      'CL',
    ],
    [
      'long form with a column of products',
      long('date,commodity,month,close', 'WTI,Feb 24', 'WTI,Mar 24', 'WTI,Apr 24'),
    ],
    [
      'long form with months that Excel made dates',
      long('date,contract,settle', '2024-02-01', '2024-03-01', '2024-04-01'),
      'CL',
    ],
    [
      'long form by rank',
      lines('date,nearby,price', '2024-01-22,1,70.5', '2024-01-22,2,71.25', '2024-01-23,1,72', '2024-01-23,2,72.75'),
      'CL',
    ],
    [
      'long form where Settle wins over Last',
      long('date,symbol,Last,Settle ($/bbl)', 'CLG24,1', 'CLH24,2', 'CLJ24,UNCH'),
    ],
    ['long form under unusual headings', long('Fecha,Ticker,Last,Settle USD/bbl', 'CLG24,1', 'CLH24,1', 'CLJ24,1')],
    ['long form with names of several forms', long('date,contract,settle', 'CLG4 Comdty', 'Mar 24', '202404')],
    ['long form with tickers under an unknown heading', long('date,series,settle', 'CLG24', 'CLH24', 'CLJ24')],
    ['long form with months under an unknown heading', long('date,strip,settle', 'Feb-24', 'Mar-24', 'Apr-24'), 'CL'],
    [
      'long form with a year and a month',
      long('Date,Symbol,Year,Month,Close', 'CL,2024,2', 'CL,2024,MAR', 'CL,2024,J'),
    ],
    [
      "long form beside its dates' own year and month",
      long('date,year,month,contract,settle', '2024,1,CLG24', '2024,1,CLH24', '2024,1,CLJ24'),
    ],
    [
      'long form where Settle wins in other words',
      long('date,contract,Last,Daily Settlement Price', 'CLG24,1', 'CLH24,1', 'CLJ24,1'),
    ],
    [
      'nearbys under an unknown heading',
      lines(
        'date,series,close',
        '2024-01-22,CL1,70.5',
        '2024-01-22,CL2,71.25',
        '2024-01-23,CL1,72',
        '2024-01-23,CL2,72.75',
      ),
    ],
    ['fields over each contract', wide(',Settle,Settle,Settle', 'date,CLG24,CLH24,CLJ24')],
    ['long form with no header', long('', 'CLG24', 'CLH24', 'CLJ24')],
    ['long form with expiries and no header', long('', 'CLG4,2024-01-22', 'CLH4,2024-02-20', 'CLJ4,2024-03-20')],
    ['a row per contract', lines('Curves', ',22/01/2024,23/01/2024', 'CLG24,70.5,-', 'CLH24,71.25,72', 'CLJ24,,72.75')],
    [
      'a row per nearby, in a workbook',
      {
        'book.xlsx': workbookBytes({
          Curves: [
            ['Ticker', JAN_23, JAN_22],
            ['CL1', 72, 70.5],
            ['CL2', 72.75, 71.25],
          ],
        }),
      },
    ],
    [
      'footnotes that hold a comma and a year',
      `${nearbys('date,CL1,CL2')}Source: CME, 2024\nData as of January 24, 2024`,
    ],
    ['a column per contract', wide('date,CLG24,CLH24,CLJ24')],
    ['a column per month', wide('date,202402,202403,202404'), 'CL'],
    ['a column per expiry', wide('date,2024-01-22,2024-02-20,2024-03-20'), 'CL'],
    ['columns over a row of expiries', wide(',CLG24,CLH24,CLJ24', 'Expiry,2024-01-22,2024-02-20,2024-03-20')],
    [
      'columns under titles',
      wide('Settlements', 'Exported,2024-02-01', '', 'date,CLG24 Settle,CLH24 Settle,CLJ24 Settle'),
    ],
    [
      'columns over footers',
      `${wide('date,CLG24,CLH24,CLJ24')}Average,70.5,71.6,72.75\n\nSource: made up, for a test, with many, many commas`,
    ],
    ['a column per nearby', nearbys('date,CL01,CL02')],
    ['nearbys without a symbol', nearbys('date,M1,M2'), 'CL'],
    ['nearbys after a row number', lines(',date,CLc1,CLc2', '0,2024-01-22,70.5,71.25', '1,2024-01-23,72,72.75')],
    ['nearbys beside a volume', lines('date,CL1,Volume,CL2', '2024-01-22,70.5,900,71.25', '2024-01-23,72,800,72.75')],
    [
      'every way to say "no price"',
      lines(
        'date,CLG24,CLH24,CLJ24',
        '2024-01-19,#N/A N/A,null,-',
        '2024-01-22,70.5,71.25,UNCH',
        '2024-01-23,#N/A,72,72.75',
      ),
    ],
    [
      'fields under each contract',
      lines(
        ',CLG4 Comdty,,CLH4 Comdty,,CLJ4 Comdty,',
        'Dates,PX_LAST,PX_SETTLE,PX_LAST,PX_SETTLE,VOLUME,PX_LAST',
        '2024-01-22,1,70.5,2,71.25,3,',
        '2024-01-23,4,,5,72,6,72.75',
      ),
    ],
    [
      'a date and a price for each contract',
      lines(
        'CLG4 Comdty,,,CLH4 Comdty,,,CLJ4 Comdty,',
        'Date,PX_LAST,,Date,PX_LAST,,Date,PX_LAST',
        '2024-01-22,70.5,,2024-01-22,71.25,,2024-01-23,72.75',
        ',,,2024-01-23,72,,,',
      ),
    ],
    [
      'pairs under one row of headings',
      lines('Date,CLG24,Date,CLH24,Date,CLJ24', '1/22/2024,70.5,1/23/2024,72,1/23/2024,72.75', ',,1/22/2024,71.25,,'),
    ],
    [
      'pairs of serials with no headings',
      lines('CLG24,,CLH24,,CLJ24', '45313,70.5,45313,71.25,45314,72.75', ',,45314,72'),
    ],
    [
      "an exchange's file",
      lines(
        'PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,CONTRACT DAY,SETTLE,PRIOR SETTLE,TRADEDATE',
        'CL,02,2024,,70.5,1,01/22/2024',
        'CL,03,2024,,71.25,1,01/22/2024',
        'CL,03,2024,05,9,1,01/22/2024',
        'NG,03,2024,,2.5,1,01/22/2024',
        'CL,03,2024,,72,1,01/23/2024',
        'CL,04,2024,,72.75,1,01/23/2024',
      ),
      'CL',
    ],
    [
      'a file per contract',
      {
        'CME-CLG2024.csv': lines('Date,Last,Settle', '2024-01-22,1,70.5'),
        'CLH24 daily.csv': lines(',Open,Close', '2024-01-23,1,72', '2024-01-22,1,71.25'),
        'export.csv': lines('CLJ4 Comdty', 'Date,PX_LAST', '2024-01-23,72.75'),
        'CLF24.csv': '',
        'read me.txt': 'These are made up.',
      },
    ],
    [
      'a curve per file',
      {
        'wti 2024-01-22.csv': lines(
          'Month,Last,Change,Settle',
          'FEB 24,70.4B,UNCH,70.5',
          'MAR 24,-,+.10,71.25',
          'Total,,,',
        ),
        'page.csv': lines('Crude oil settlements for 23 Jan 2024', 'Month,Settle', 'MAR 24,72', 'APR 24,72.75'),
      },
    ],
    [
      'a sheet per contract',
      {
        'book.xlsx': workbookBytes({
          Notes: [['Made up']],
          CLG24: [
            ['Date', 'Settle'],
            [JAN_22, 70.5],
          ],
          CLH24: [
            ['Date', 'Settle'],
            [JAN_22, 71.25],
            [45314, '72'],
          ],
          CLJ24: [
            ['Date', 'Settle'],
            [JAN_23, 72.75],
          ],
        }),
      },
    ],
    [
      'an old workbook with keys, descriptions and an adjusted sheet',
      {
        'book.xls': workbookBytes(
          {
            Data: [
              ['Back', 'Crude'],
              ['Sourcekey', 'RCLC1', 'RCLC2'],
              ['Date', 'Future Contract 1', 'Future Contract 2'],
              [JAN_22, 70.5, 71.25],
              [JAN_23, 72, 72.75],
            ],
            'Back-adjusted': [
              ['Date', 'CL1'],
              [JAN_22, 60],
            ],
          },
          { bookType: 'xls' },
        ),
      },
    ],
  ])('%s', async (_, content, market) => {
    const bench = importBench();
    await bench.run(content, { market });
    expect(await bench.prices()).toEqual(CURVES);
  });
});

describe('an import', () => {
  it('takes the files in a folder and its folders', async () => {
    const bench = importBench();
    mkdirSync(join(bench.folder, 'drop/2024'), { recursive: true });
    bench.write('drop/2024/a.csv', wide('date,CLG24,CLH24,CLJ24'));
    bench.write('drop/~$lock.xlsx', 'locked');
    await bench.call('imports.run', { files: [bench.file(join(bench.folder, 'drop'))] });
    expect(await bench.prices()).toEqual(CURVES);
  });

  it('takes a lone series as the front nearby of the market in its name, and says so', async () => {
    const bench = importBench();
    const content = { 'Brent Crude Oil Futures.csv': lines('"Date","Price","Vol."', '"01/22/2024","80.06","247.95K"') };
    expect((await bench.run(content)).warnings).toEqual([
      expect.stringContaining('front nearby'),
      expect.stringContaining('taken for BRN'),
    ]);
    await bench.run(content, { contract: '2' });
    expect(await bench.prices('BRN')).toEqual(['2024-01-22 BRNH24 80.06', '2024-01-22 BRNJ24 80.06']);
  });

  it.each([
    ['Year,Month', '2024,1'],
    ['Group', 'Jan-24'],
  ])("does not take a date's own %s for a contract", async (headings, cells) => {
    const bench = importBench();
    await bench.run(lines(`Date,${headings},Close`, `2024-01-22,${cells},70.5`), { market: 'CL' });
    expect(await bench.prices()).toEqual(['2024-01-22 CLG24 70.5']);
  });

  it('says so when it passes over a column that may hold the settlements', async () => {
    const bench = importBench();
    const { warnings } = await bench.run(
      lines('date,contract,Prior Settle,Close,Settled at', '2024-01-22,CLG24,69,70,71'),
    );
    expect(warnings).toEqual([expect.stringMatching(/read from "Close". If "Settled at"/)]);
  });

  it('takes a table of expiries with no header', async () => {
    const bench = importBench();
    await bench.run({
      'a.csv': lines('date,CL1', '2024-01-22,70'),
      'b.csv': lines('CLG24,2024-01-19', 'CLH24,2024-02-20'),
    });
    expect(await bench.prices()).toEqual(['2024-01-22 CLH24 70']);
  });

  it('reads grain ticks, and counts nearbys through the listed months only', async () => {
    const bench = importBench();
    await bench.run(lines('date,C 1 Comdty,C 2 Comdty', "2024-01-22,450'2,461'6"));
    expect(await bench.prices('corn')).toEqual(['2024-01-22 ZCH24 450.25', '2024-01-22 ZCK24 461.75']);
  });

  it('finds the decade of a one-digit year from the dates, through reuse and filling forward', async () => {
    const bench = importBench();
    const report = await bench.run(
      lines('date,CLZ9', '2009-06-03,70', '2019-06-03,53', '2019-11-20,57', '2020-03-02,57'),
    );
    expect(await bench.prices()).toEqual(['2009-06-03 CLZ09 70', '2019-06-03 CLZ19 53', '2019-11-20 CLZ19 57']);
    expect(report.skipped).toEqual([{ count: 1, reason: "prices dated after their contract's expiry" }]);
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

  it('knows a contract by its expiry', async () => {
    const bench = importBench();
    await bench.run(lines('date,expiry,settle', '2019-06-03,2019-07-22,53.38'), { market: 'CL' });
    expect(await bench.prices()).toEqual(['2019-06-03 CLQ19 53.38']);
  });

  it.each([
    ['date,1M,90D', {}, ['CL 1M 2024-02-29', 'CL 90D 2024-04-30']],
    ['date,F1,F13', { constantMaturity: true }, ['CL 1M 2024-02-29', 'CL 13M 2025-02-28']],
  ])('keeps the constant maturities of %s apart from contracts', async (header, options, expected) => {
    const bench = importBench();
    await bench.run(lines(header, '2024-01-31,70,71'), { market: 'CL', ...options });
    const rows = await bench.call('imports.history', { market: 'CL' });
    expect(rows.map(({ contract, expiry }) => `${contract} ${expiry}`)).toEqual(expected);
    await expect(bench.run(wide('date,CLG24,CLH24,CLJ24'))).rejects.toThrow('both contracts and constant maturities');
    await expect(bench.run(lines('date,30D', '2024-01-31,70'), { market: 'CL' })).rejects.toThrow('both 1M and 30D');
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
