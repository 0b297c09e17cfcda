import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Budget } from '../../../../main/files/budget.ts';
import { GrowingSeries } from '../../../../main/quant/market/daily-series.ts';
import { importFiles } from '../../../../main/services/imports/import.ts';
import { editQuotes } from '../../../../main/store/quote-edits.ts';
import { deleteQuotes } from '../../../../main/store/quotes.ts';
import { readRates } from '../../../../main/store/rates.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { importBench, lines } from '../../../support/imports.ts';

const FIRST = lines('date,CLH24,CLJ24', '2024-01-22,71.25,72');
const SECOND = lines('date,CLH24,CLJ24', '2024-01-22,71.5,72', '2024-01-23,73,');

describe('importing over stored prices', () => {
  it('changes nothing when the file is the same', async () => {
    const bench = importBench();
    await bench.run(FIRST);
    expect(await bench.run(FIRST)).toMatchObject({ importId: null, changesWorkspace: false, added: 0, unchanged: 2 });
    expect(await bench.call('imports.list', {})).toHaveLength(1);
  });

  it('shows revisions first, and replaces or keeps the stored price as asked', async () => {
    const bench = importBench();
    await bench.run(FIRST);
    const { report } = await bench.preview(SECOND);
    expect(report).toMatchObject({ added: 1, revised: 1, unchanged: 1 });
    expect(report.markets[0].revisions).toEqual([
      { date: '2024-01-22', maturity: '2024-03', stored: 71.25, revised: 71.5 },
    ]);
    await bench.run(SECOND, {}, { dryRun: true });
    expect(await bench.prices()).toEqual(['2024-01-22 CLH24 71.25', '2024-01-22 CLJ24 72']);
    await bench.run(SECOND, { keepStored: true });
    expect(await bench.prices()).toEqual(['2024-01-22 CLH24 71.25', '2024-01-22 CLJ24 72', '2024-01-23 CLH24 73']);
    await bench.run(SECOND);
    expect((await bench.prices())[0]).toBe('2024-01-22 CLH24 71.5');
  });

  it("says when a revised price lies under the user's own correction", async () => {
    const bench = importBench();
    await bench.run(FIRST);
    editQuotes(
      bench.db,
      'CL',
      [{ day: toDay('2024-01-22'), month: toMonth('2024-03'), settle: 70 }],
      bench.context.now(),
    );
    expect((await bench.run(SECOND)).warnings).toEqual([expect.stringContaining('Your change stands')]);
    expect((await bench.prices())[0]).toBe('2024-01-22 CLH24 70');
  });

  it('leaves nothing behind when it is cancelled, at whichever step', async () => {
    const bench = importBench();
    await bench.run(FIRST);
    const before = await bench.prices();
    const files = [bench.file(bench.write('second.csv', SECOND))];
    const steps = new Set();
    for (let allowed = 0; ; allowed++) {
      let calls = 0;
      function progress(_, step) {
        steps.add(step);
        if (calls++ === allowed) throw new Failure('cancelled', 'Cancelled.');
      }
      try {
        await importFiles({ ...bench.context, progress }, { files });
        expect(calls).toBe(allowed);
        break;
      } catch (error) {
        expect([error.code, await bench.prices()]).toEqual(['cancelled', before]);
      }
    }
    expect([...steps]).toEqual(['Reading second.csv', 'Comparing', 'Saving']);
  });
});

describe('undoing imports', () => {
  it('in any order leaves what the others would have left alone', async () => {
    const bench = importBench();
    const key = fc
      .tuple(fc.constantFrom('2024-01-16', '2024-01-17', '2024-01-19'), fc.constantFrom('CLH24', 'CLJ24'))
      .map((parts) => parts.join(' '));
    const file = fc.dictionary(key, fc.constantFrom(70, 71), { minKeys: 1 });
    const property = fc.asyncProperty(
      fc.array(fc.tuple(file, fc.nat()), { minLength: 2, maxLength: 5 }),
      async (files) => {
        deleteQuotes(bench.db, 'CL');
        let standing = [];
        for (const [prices, turn] of files) {
          const rows = Object.entries(prices).map(([quote, price]) => `${quote.replace(' ', ',')},${price}`);
          const { importId } = await bench.run(lines('date,contract,settle', ...rows));
          if (importId !== null) standing.push({ importId, prices, turn });
        }
        for (const undone of [...standing].sort((a, b) => a.turn - b.turn)) {
          await bench.call('imports.undo', { id: undone.importId });
          standing = standing.filter((other) => other !== undone);
          const expected = Object.entries(Object.assign({}, ...standing.map(({ prices }) => prices))).map((entry) =>
            entry.join(' '),
          );
          if (standing.length > 0) expect(await bench.prices()).toEqual(expected.sort());
        }
        await expect(bench.prices()).rejects.toThrow('CL has no prices');
      },
    );
    await fc.assert(property, { numRuns: 40 });
  });

  it('is recorded, and happens once', async () => {
    const bench = importBench();
    const { importId: id } = await bench.run(FIRST);
    await bench.call('imports.undo', { id });
    expect(await bench.call('imports.list', {})).toMatchObject([
      { source: 'prices.csv', markets: ['CL'], added: 2, undoneAt: expect.any(String) },
    ]);
    await expect(bench.call('imports.undo', { id })).rejects.toThrow('undone already');
    await expect(bench.call('imports.undo', { id: 99 })).rejects.toThrow('There is no import 99.');
  });
});

describe('zero curves', () => {
  const CURVE = { date: '2024-01-22', years: [0.25, 2], rates: [0.0525, 0.045] };

  it.each([
    [{ 'a.csv': lines('date,tenor,rate', '2024-01-22,2Y,4.5', '2024-01-22,3M,5.25') }],
    [{ 'a.csv': lines('date;years;zero rate', '22.01.2024;0,25;0,0525', '22.01.2024;2;0,045') }],
    [{ 'a.csv': lines('Date,Zero 3M,Zero 2Y', '2024-01-22,5.25,4.5') }],
    [{ 'a.csv': lines('Date,3M,2Y', '2024-01-22,5.25%,4.5%') }],
    [{ 'zero rates.csv': lines('Date,"3 Mo","1 Year","2 Yr"', '01/22/2024,5.25,N/A,4.5') }],
    [{ 'a.csv': lines('date,0.25,2', '2024-01-22,5.25,4.5') }, { contents: 'rates' }],
    [{ 'a.csv': lines('months,rate (%)', '3,5.25', '24,4.5') }, { date: '2024-01-22' }],
  ])('are read from %j', async (files, options) => {
    const bench = importBench();
    await bench.run(files, options);
    expect(readRates(bench.db).zeroCurves).toEqual([CURVE]);
  });

  it('say when small rates are taken as fractions, and can be told otherwise', async () => {
    const bench = importBench();
    const content = lines('date,tenor,rate', '2021-01-22,1Y,0.1');
    expect((await bench.run(content)).warnings).toEqual([expect.stringContaining('taken as fractions')]);
    expect((await bench.run(content, { rateUnits: 'percent' })).rates).toMatchObject({
      revised: 1,
      lastCurve: [[1, 0.001]],
    });
  });

  it('go back to the earlier import when the later is undone', async () => {
    const bench = importBench();
    await bench.run(lines('Date,3M,2Y', '2024-01-22,5.25%,4.5%'));
    const { importId } = await bench.run(lines('Date,1Y', '2024-01-22,5%', '2024-01-23,5%'));
    await bench.call('imports.undo', { id: importId });
    expect(readRates(bench.db).zeroCurves).toEqual([CURVE]);
  });

  it.each([
    ['2024-01-22,soon,5', 'row 3, column B (tenor): "soon" is not a maturity.'],
    ['2024-01-22,12M,4', 'row 3, column C (rate): "4" is a second rate for this maturity'],
    ['2024-01-22,2Y,450', 'is too large to be an interest rate'],
  ])('refuse the row %s', async (row, message) => {
    await expect(importBench().run(lines('date,tenor,rate', '2024-01-22,1Y,5', row))).rejects.toThrow(message);
  });
});

describe('choices that are remembered', () => {
  const day = (date) => lines('Date;Price', `${date};70,5`);

  it('answer for the next file of that shape, aloud, unless the request says otherwise', async () => {
    const bench = importBench();
    await bench.run({ 'feed 20240102.csv': day('02.01.2024') }, { market: 'CL', dateOrder: 'dmy' }, { remember: true });
    const { warnings } = await bench.run({ 'feed 20240103.csv': day('03.01.2024') });
    expect(warnings).toContain('As chosen for the last file of this shape: date order dmy; market CL.');
    await bench.run({ 'feed 20240104.csv': day('01.04.2024') }, { dateOrder: 'mdy' });
    expect((await bench.prices()).map((line) => line.slice(0, 10))).toEqual(['2024-01-02', '2024-01-03', '2024-01-04']);
  });

  it('lend a file of another name their spelling, but not their market', async () => {
    const bench = importBench();
    await bench.run({ 'feed.csv': day('02.01.2024') }, { market: 'CL', dateOrder: 'dmy' }, { remember: true });
    expect(await bench.preview({ 'other.csv': day('03.01.2024') })).toMatchObject({
      remembered: { dateOrder: 'dmy' },
      problem: { topic: 'market' },
    });
  });

  it('stop asking about a unit, but never outweigh the prices', async () => {
    const bench = importBench();
    const oil = (date, price) => lines('date,HOH24', `${date},${price}`);
    await bench.run({ 'first.csv': oil('2024-01-19', 2.66) });
    await bench.run(oil('2024-01-22', 269), {}, { remember: true });
    expect((await bench.run(oil('2024-01-23', 268))).markets[0].unitsDoubt).toBeNull();
    await bench.run(oil('2024-01-24', 2.67));
    expect((await bench.prices('HO')).map((line) => line.split(' ')[2])).toEqual(['2.66', '2.69', '2.68', '2.67']);
  });
});

describe('the limits of an import', () => {
  it('count prices, and the days that lie between them', () => {
    const limits = { quotes: 2, rates: 1, contracts: 1, contractDays: 100 };
    const fill = (...days) => {
      const [budget, series] = [new Budget(limits), new GrowingSeries()];
      for (const day of days) budget.put(series, day, 1);
    };
    fill(1, 2);
    expect(() => fill(1, 2, 3)).toThrow('more than 2 prices');
    expect(() => fill(1, 1000)).toThrow('more than 100 days');
  });
});
