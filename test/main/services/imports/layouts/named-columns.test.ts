import { describe, expect, it } from 'vitest';
import { workbookBytes } from '../../../../support/files.ts';
import { importBench, lines } from '../../../../support/imports.ts';
import { givesTheCurves, JAN_22, JAN_23, nearbys, wide } from '../../../../support/layouts.ts';

describe('a column per contract, nearby or constant maturity', () => {
  it.each([
    ['fields over each contract', wide(',Settle,Settle,Settle', 'date,CLG24,CLH24,CLJ24')],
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
  ])('reads %s', givesTheCurves);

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

  it.each([
    lines('date,CLG24,CLG24-CLH24', '2024-01-22,70.5,-0.75'),
    lines('date,CL1,CL1-CL2', '2024-01-22,70.5,-0.75'),
  ])('skips the spreads in %j, and says so', async (content) => {
    const bench = importBench();
    const { skipped } = await bench.run(content);
    expect(skipped).toEqual([{ count: 1, reason: 'columns for spreads between contracts' }]);
    expect(await bench.prices()).toEqual(['2024-01-22 CLG24 70.5']);
  });
});
