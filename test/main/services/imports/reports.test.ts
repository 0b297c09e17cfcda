import { describe, expect, it } from 'vitest';
import { readRates } from '../../../../main/store/rates.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { importBench, lines } from '../../../support/imports.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const weekdays = (count, from = '2020-01-01') =>
  Array.from({ length: count }, (_, i) => toIso(addWeekdays(toDay(from), i + 1)));

describe('the report of an import', () => {
  it('outlines the front prices and the last curve', async () => {
    const { markets } = await importBench().run(
      lines('date,CLG24,CLH24,CLJ24', '2024-01-19,70,71,72', '2024-01-22,73,74,75', '2024-01-23,,76,'),
    );
    expect(markets[0]).toMatchObject({
      from: '2024-01-19',
      to: '2024-01-23',
      maturities: ['2024-02', '2024-03', '2024-04'],
      front: [
        ['2024-01-19', 70],
        ['2024-01-22', 73],
        ['2024-01-23', 76],
      ],
      lastCurve: [['2024-03', 76]],
    });
  });

  it('thins a long history for its chart, and shows the 500 largest revisions', async () => {
    const bench = importBench();
    const days = weekdays(1200);
    const file = (settle) => lines('date,CLZ24', ...days.map((date, i) => `${date},${settle(i)}`));
    const { front } = (await bench.run(file(() => 70))).markets[0];
    expect(front.length).toBeGreaterThan(400);
    expect(front.length).toBeLessThanOrEqual(801);
    expect(front.at(-1)[0]).toBe(days.at(-1));
    const { revisions } = (await bench.run(file((i) => 70 + ((-1) ** i * (i + 1)) / 100))).markets[0];
    expect(revisions.map(({ date }) => date)).toEqual(days.slice(-500).reverse());
  });

  it('counts expiries as added, unchanged or revised, and the list of imports counts them with the prices', async () => {
    const bench = importBench();
    const table = (...rows) => bench.run(lines('contract,expiry', ...rows));
    await bench.run(lines('date,CLG24', '2024-01-19,70'));
    expect((await table('CLG24,2024-01-22', 'CLH24,2024-02-20')).markets[0].expiries).toEqual({
      added: 2,
      revised: 0,
      unchanged: 0,
    });
    expect((await table('CLG24,2024-01-22')).changesWorkspace).toBe(false);
    expect((await table('CLG24,2024-01-22', 'CLH24,2024-02-21', 'CLJ24,2024-03-20')).markets[0].expiries).toEqual({
      added: 1,
      revised: 1,
      unchanged: 1,
    });
    expect((await bench.call('imports.list', {})).map(({ added, revised }) => [added, revised])).toEqual([
      [1, 1],
      [2, 0],
      [1, 0],
    ]);
  });

  it('says what it skipped: repeats, prices after expiry, and revisions that were not wanted', async () => {
    const bench = importBench();
    const file = (settle, ...rows) => lines('date,CLG24', `2024-01-22,${settle}`, ...rows);
    const first = await bench.run({ 'a.csv': file(70), 'b.csv': file(70, '2024-01-23,71') });
    expect(first.added).toBe(1);
    expect(JSON.stringify(first.skipped)).toMatch(/files repeat.*after their contract's expiry/);
    expect((await bench.run(file(70, '2024-01-23,75'), {}, { dryRun: true })).markets[0].revisions).toEqual([]);
    const kept = await bench.run(file(72), { keepStored: true });
    expect([kept.changesWorkspace, kept.skipped]).toMatchObject([false, [{ count: 1 }]]);
    await bench.run(file(72, '2024-01-19,69'), { keepStored: true });
    expect(await bench.call('imports.list', {})).toMatchObject([
      { added: 1, revised: 0 },
      { source: 'a.csv and 1 more file' },
    ]);
  });

  it.each([
    [['2023-01-23', '2024-01-23'], []],
    [['2023-01-23', '2024-01-24'], ['late-last-prices']],
    [['2023-01-20', '2023-01-23', '2024-01-24'], ['late-last-prices']],
    [[...weekdays(9, '2024-01-02'), '2024-01-20'], []],
    [[...weekdays(8, '2024-01-02'), '2024-01-20'], ['weekend-prices']],
  ])('on the dates %j warns of %j', async (dates, codes) => {
    expect(codesOf(await importBench().run(lines('date,CLZ24', ...dates.map((date) => `${date},70`))))).toEqual(codes);
  });

  it('warns only of the corrections that hide a revision', async () => {
    const { run, call } = importBench();
    await run(lines('date,CLH24,CLJ24', '2024-01-22,71,72'));
    await call('quality.edit', { market: 'CL', quote: { date: '2024-01-22', contract: '2024-03' }, settle: 70 });
    expect(codesOf(await run(lines('date,CLH24,CLJ24', '2024-01-22,71,73')))).toEqual([]);
  });

  it('gives the history between two dates', async () => {
    const { run, call } = importBench();
    await run(lines('date,CLH24', '2024-01-22,70', '2024-01-23,71', '2024-01-24,72'));
    expect(await call('imports.history', { market: 'wti', from: '2024-01-23', to: '2024-01-23' })).toEqual([
      { date: '2024-01-23', contract: 'CLH24', expiry: '2024-02-20', settle: 71 },
    ]);
  });
});

describe('a preview', () => {
  it('shows the top of the file, how it is spelt, and which products are taken', async () => {
    const rows = weekdays(20, '2024-01-12').map((date) => `${date.split('-').reverse().join('.')};70,5;2,5`);
    const preview = await importBench().preview(lines('date;CLZ24;NGZ24', ...rows), { products: ['ng'] });
    expect(preview.firstRows).toEqual([['date', 'CLZ24', 'NGZ24'], ...rows.slice(0, 11).map((row) => row.split(';'))]);
    expect(preview).toMatchObject({
      problem: null,
      spelling: { dateOrder: 'dmy', decimalMark: 'comma' },
      products: [
        { symbol: 'CL', chosen: false },
        { symbol: 'NG', chosen: true },
      ],
      report: { notices: [{ code: 'products-left-out', products: 'CL' }] },
    });
  });

  it('cuts a wide table and long cells short', async () => {
    const { firstRows } = await importBench().preview(lines(Array(40).fill('x'.repeat(100)).join()));
    expect(firstRows).toEqual([Array(30).fill('x'.repeat(80))]);
  });

  it('offers only the choices that bear on the file', async () => {
    const { preview } = importBench();
    const relevant = async (heading, options) =>
      (await preview(lines(`date,${heading}`, '2024-01-22,70'), options)).relevant;
    expect(await relevant('CLH24')).not.toContain('constantMaturity');
    expect(await relevant('CL1', { market: 'mine' })).toEqual(expect.arrayContaining(['like', 'constantMaturity']));
    expect((await preview(lines('date,CLH24', '2024-01-22,70', '2024-01-23,7x'))).problem.skippable).toBe(true);
  });
});

describe('zero curves', () => {
  const curves = (...rows) => lines('Date,3M,2Y', ...rows);

  it('are counted, and the stored ones kept when that is asked', async () => {
    const { run, db, call } = importBench();
    await run(curves('2024-01-22,5%,4%', '2024-01-23,5%,4%'));
    expect(await call('imports.list', {})).toMatchObject([{ added: 2, revised: 0 }]);
    expect((await run(curves('2024-01-22,6%,4%'), { keepStored: true })).changesWorkspace).toBe(false);
    const files = { 'a.csv': curves('2024-01-24,3%,2%'), 'b.csv': curves('2024-01-22,6%,4%', '2024-01-23,5%,4%') };
    expect((await run(files, { keepStored: true })).rates).toEqual({
      ...{ added: 1, revised: 1, unchanged: 1, from: '2024-01-22', to: '2024-01-24' },
      revisions: [{ date: '2024-01-22', point: '3M', stored: 0.05, revised: 0.06 }],
      lastCurve: [
        [0.25, 0.03],
        [2, 0.02],
      ],
    });
    expect(readRates(db).zeroCurves.map(({ rates }) => rates[0])).toEqual([0.05, 0.05, 0.03]);
    await expect(run({ ...files, 'c.csv': curves('2024-01-24,3%,1%') })).rejects.toThrow(
      'a different zero curve for 2024-01-24',
    );
  });
});

it('says which encoding it had to guess', async () => {
  const { preview } = importBench();
  const text = lines('Échéances du pétrole à terme, publiées après la clôture', 'date,CLH24', '2024-01-22,70');
  expect([(await preview(Buffer.from(text, 'latin1'))).guessedEncoding, (await preview(text)).guessedEncoding]).toEqual(
    [expect.any(String), null],
  );
});
