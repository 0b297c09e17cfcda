import { describe, expect, it } from 'vitest';
import { importBench, lines } from '../../../../support/imports.ts';
import { givesTheCurves, long } from '../../../../support/layouts.ts';

describe('a row per price', () => {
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
    ['long form with no header', long('', 'CLG24', 'CLH24', 'CLJ24')],
    ['long form with expiries and no header', long('', 'CLG4,2024-01-22', 'CLH4,2024-02-20', 'CLJ4,2024-03-20')],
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
  ])('reads %s', givesTheCurves);

  it('says so when it passes over a column that may hold the settlements', async () => {
    const bench = importBench();
    const { warnings } = await bench.run(
      lines('date,contract,Prior Settle,Close,Settled at', '2024-01-22,CLG24,69,70,71'),
    );
    expect(warnings).toEqual([expect.stringMatching(/read from "Close". If "Settled at"/)]);
  });

  it('knows a contract by its expiry', async () => {
    const bench = importBench();
    await bench.run(lines('date,expiry,settle', '2019-06-03,2019-07-22,53.38'), { market: 'CL' });
    expect(await bench.prices()).toEqual(['2019-06-03 CLQ19 53.38']);
  });

  it.each([
    lines('date,contract,settle', '2024-01-22,CLG24,70.5', '2024-01-22,CLG24-CLH24,-0.75'),
    lines('date,contract,settle', '2024-01-22,CLG24,70.5', '2024-01-22,CLG4-H4,-0.75'),
    lines('date,contract,settle', '2024-01-22,CLG24,70.5', '2024-01-22,CLG4CLH4 Comdty,-0.75'),
    lines('date,contract,settle', '2024-01-22,CLG24,70.5', '2024-01-22,Feb24/Mar24,-0.75'),
    lines('date,series,settle', '2024-01-22,CLG24-CLH24,-0.75', '2024-01-22,CLG24,70.5'),
  ])('skips the spreads in %j, and says so', async (content) => {
    const bench = importBench();
    const { skipped } = await bench.run(content);
    expect(skipped).toEqual([{ count: 1, reason: 'rows for spreads between contracts' }]);
    expect(await bench.prices()).toEqual(['2024-01-22 CLG24 70.5']);
  });

  it('does not take a market with a digit in its id for a spread', async () => {
    const bench = importBench();
    await bench.run(lines('date,contract,settle', '2024-01-22,H2-AG24,70.5'), { market: 'H2-A', like: 'CL' });
    expect(await bench.prices('H2-A')).toEqual(['2024-01-22 H2-AG24 70.5']);
  });
});
