import { describe, expect, it } from 'vitest';
import { workbookBytes } from '../../../../support/files.ts';
import { importBench, lines } from '../../../../support/imports.ts';
import { givesTheCurves, JAN_22, JAN_23 } from '../../../../support/layouts.ts';

describe('a single series', () => {
  it.each([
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
  ])('reads %s', givesTheCurves);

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

  it.each([
    ['days_to_expiry', 28, 170],
    ['Contract number', 1, 6],
    ['TTM', 0.08, 0.5],
  ])('is the front nearby only if its %s allows', async (heading, front, far) => {
    const bench = importBench();
    const file = (distance) => lines(`Date,${heading},Price`, `2024-01-23,${distance},72.5`);
    expect((await bench.preview(file(far), { market: 'CL' })).problem).toMatchObject({
      topic: 'contract',
      message: expect.stringContaining(`column B (${heading})`),
    });
    await expect(bench.run(lines(`Date,${heading}`, `2024-01-23,${front}`), { market: 'CL' })).rejects.toThrow();
    await bench.run(file(front), { market: 'CL' });
    expect(await bench.prices()).toEqual(['2024-01-23 CLH24 72.5']);
  });

  it('is not taken for the front nearby beside dates that may be expiries', async () => {
    const bench = importBench();
    const content = lines('Datum,Verfall,Preis', '2024-01-22,2024-03-20,72.5');
    const { problem } = await bench.preview(content, { market: 'CL' });
    expect(problem).toMatchObject({
      topic: 'contract',
      message: expect.stringContaining('column B (Verfall): these dates may be'),
    });
    await bench.run(content, { market: 'CL', contract: 'CLJ24' });
    await bench.run(lines('Date,Published,Price', '2024-01-19,2024-01-22,70'), { market: 'CL' });
    expect(await bench.prices()).toEqual(['2024-01-19 CLG24 70', '2024-01-22 CLJ24 72.5']);
  });
});
