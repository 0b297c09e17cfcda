import { describe, expect, it } from 'vitest';
import { readRates } from '../../../../main/store/rates.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { importBench, lines } from '../../../support/imports.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const idsOf = ({ markets }) => markets.map(({ market }) => market.id);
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

describe('markets', () => {
  const products = (count) =>
    lines(
      'date,contract,settle',
      ...[...'ABCDEFGHIJKLM'].slice(0, count).map((letter) => `2024-01-22,Z${letter}QH24,70`),
    );

  it('are all taken from a file of twelve, and said to be new', async () => {
    const { run } = importBench();
    await expect(run(products(13), { like: 'CL' })).rejects.toThrow('The files hold 13 products');
    const report = await run(products(12), { like: 'CL' });
    expect(report.markets).toHaveLength(12);
    expect(report.notices[0]).toMatchObject({ code: 'new-market', market: 'ZAQ' });
    await expect(run(products(2), { products: ['NG'] })).rejects.toThrow('hold ZAQ, ZBQ, and not NG');
    await expect(run(products(2), { products: ['ZAQ', 'ZBQ'], market: 'CL' })).rejects.toThrow('cannot all go into');
  });

  it.each([
    ['Brent crude oil futures', {}, 'BRN', ['market-from-title']],
    ['Smith & Co settlements of CL', {}, 'CL', ['market-from-title']],
    ['Brent crude oil futures', { market: 'CL' }, 'CL', ['market-against-title']],
    ['Brent crude oil futures', { market: 'brent' }, 'BRN', []],
  ])('come from the title “%s” and %j, aloud', async (title, options, id, codes) => {
    const report = await importBench().run(lines(title, 'date,M1,M2', '2024-01-22,70,71'), options);
    expect([idsOf(report), codesOf(report)]).toEqual([[id], codes]);
  });

  it('take a table of expiries that names them, or that names none', async () => {
    const bench = importBench();
    const table = (...rows) => ({ expiries: bench.file(bench.write('table.csv', lines('contract,expiry', ...rows))) });
    const unnamed = await bench.run(lines('date,M1', '2024-01-22,70'), {}, table('CLG24,2024-01-23'));
    expect([idsOf(unnamed), codesOf(unnamed)]).toEqual([['CL'], []]);
    const both = lines('date,CLH24,NGH24', '2024-01-22,70,2.5');
    const named = await bench.run(both, {}, table('NGH24,2024-02-26', 'HOH24,2024-02-29'));
    expect(named.markets.map(({ expiries }) => expiries.added)).toEqual([0, 1]);
    await expect(bench.run(both, {}, table('2024-04,2024-03-20'))).rejects.toThrow('expiries of no named market');
    expect(
      (await bench.run(lines('date,CLJ24', '2024-01-22,70'), {}, table('2024-04,2024-03-20'))).markets[0].expiries
        .added,
    ).toBe(1);
  });

  it('hold contracts or constant maturities, each named one way', async () => {
    const { run } = importBench();
    const tenor = (name) => run(lines(`date,${name}`, '2024-01-22,70'), { market: 'CL' });
    await tenor('1M');
    await expect(tenor('CLH24')).rejects.toThrow('cannot hold both');
    await expect(tenor('28D')).rejects.toThrow('cannot have both 1M and 28D');
    expect((await tenor('27D')).added).toBe(1);
    expect((await run(lines('contract,expiry', 'CLH24,2024-02-20'))).markets[0].expiries.added).toBe(1);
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
});

describe('units', () => {
  const market = (changes) => ({
    id: 'XY',
    priceRange: [2, 10],
    expiryRules: builtInMarket('CL').expiryRules,
    ...changes,
  });

  it.each([
    ['major', 10, 'major'],
    ['major', 11, undefined],
    ['major', 199, undefined],
    ['major', 200, 'cents'],
    ['major', -1000, 'cents'],
    ['major', 1001, undefined],
    ['cents', 66, undefined],
    ['cents', 67, 'cents'],
    ['cents', 1001, undefined],
    ['cents', 5, 'major'],
    ['cents', 200 / 3, 'cents'],
  ])('of a market quoted in %s, which trades from 2 to 10, at a price of %d are %s', async (quotedIn, price, units) => {
    const { call, preview } = importBench();
    await call('markets.change', { market: 'XY', fields: market({ quotedIn }) });
    const { report, problem } = await preview(lines('date,XYH24,XYJ24,XYK24', `2024-01-22,${price},0,0`));
    expect([report?.markets[0].fileUnits, problem?.topic]).toEqual([units, units ? undefined : 'units']);
  });

  it.each([
    [124, undefined],
    [125, 'units'],
    [0.21, undefined],
    [0.2, 'units'],
  ])('after prices of 5, at %d, raise the question: %s', async (price, topic) => {
    const { run, preview } = importBench();
    await run(lines('date,XYH24', '2024-01-22,5'), { like: 'CL' });
    expect((await preview(lines('date,XYH24', `2024-01-23,${price}`))).problem?.topic).toBe(topic);
  });

  it('are as asked, with a warning only when the prices say otherwise', async () => {
    const { run } = importBench();
    const oil = (units) => run(lines('date,HOH24', '2024-01-22,269'), { units }, { dryRun: true });
    expect([codesOf(await oil('major')), codesOf(await oil('cents'))]).toEqual([
      ['units-as-asked'],
      ['market-requoted'],
    ]);
    await run(lines('date,HOH24', '2024-01-19,2.7'));
    expect((await oil('cents')).notices).toMatchObject([{ code: 'units-converted', divided: true }]);
  });
});

describe('zero curves', () => {
  const curves = (...rows) => lines('Date,3M,2Y', ...rows);

  it('are counted, and the stored ones kept when that is asked', async () => {
    const { run, db } = importBench();
    await run(curves('2024-01-22,5%,4%', '2024-01-23,5%,4%'));
    expect((await run(curves('2024-01-22,6%,4%'), { keepStored: true })).changesWorkspace).toBe(false);
    const files = { 'a.csv': curves('2024-01-24,3%,2%'), 'b.csv': curves('2024-01-22,6%,4%', '2024-01-23,5%,4%') };
    expect((await run(files, { keepStored: true })).rates).toEqual({
      ...{ added: 1, revised: 1, unchanged: 1, from: '2024-01-22', to: '2024-01-24' },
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

describe('remembered choices', () => {
  const series = (date) => lines('Date,Price', `${date},70`);

  it.each([
    ['feed Jan 2024.csv', 'Feed Feb 2024 (2).csv', { market: 'CL', contract: '2' }, { market: 'CL', contract: '2' }],
    ['feed.csv', 'feed.csv', { market: 'CL', contract: 'CLZ24' }, { market: 'CL' }],
    ['feed 1.csv', 'feed 2.csv', { market: 'CL', contract: '1' }, {}],
  ])('for %s and then %s, of %j, are %j', async (first, second, options, remembered) => {
    const { run, preview } = importBench();
    await run({ [first]: series('2024-01-22') }, options, { remember: true });
    expect((await preview({ [second]: series('2024-01-23') })).remembered).toEqual(remembered);
  });

  it('are kept only when asked, and give way to a market that is named', async () => {
    const { run, preview } = importBench();
    const both = lines('date,CLH24,NGH24', '2024-01-22,70,2.5');
    await run(both, { products: ['NG'] });
    expect((await preview(both)).remembered).toEqual({});
    await run(both, { products: ['NG'] }, { remember: true });
    expect(idsOf(await run(both))).toEqual(['NG']);
    expect(idsOf(await run(both, { market: 'CL' }))).toEqual(['CL']);
    expect(idsOf(await run(both, {}, { recall: false }))).toEqual(['CL', 'NG']);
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

it('knows a file’s shape again when the date or a missing value in its title differs', async () => {
  const { run, preview } = importBench();
  const file = (...title) => lines(title.join(), 'Date,Price', '2024-01-22,70');
  await run(file('2024-01-22', 'N/A'), { market: 'CL' }, { remember: true });
  expect((await preview(file('23-Jan-2024', '7'))).remembered).toEqual({ market: 'CL' });
});

it('says which encoding it had to guess', async () => {
  const { preview } = importBench();
  const text = lines('Échéances du pétrole à terme, publiées après la clôture', 'date,CLH24', '2024-01-22,70');
  expect([(await preview(Buffer.from(text, 'latin1'))).guessedEncoding, (await preview(text)).guessedEncoding]).toEqual(
    [expect.any(String), null],
  );
});

describe('mappings', () => {
  const days = weekdays(15, '2024-01-12');
  const table = (heading) => ({ text: lines('Title', `date,${heading},,`, ...days.map((date) => `${date},70,,x`)) });

  it('outline a table by its first twelve values, without its empty columns', async () => {
    expect(await importBench().call('mappings.outline', { kind: 'prices', from: table('settle') })).toEqual({
      headerRow: 2,
      saved: null,
      columns: [
        { column: 'date', values: days.slice(0, 12), found: 'date' },
        { column: 'settle', values: ['70'], found: 'settle' },
        { column: 'column D', values: ['x'], found: null },
      ],
    });
  });

  it('are kept by name and kind, the latest first, and found by their headings', async () => {
    const { call } = importBench();
    const positions = { text: lines('contract,quantity', 'CLZ24,1') };
    const save = (name, from, kind = 'prices') => call('mappings.save', { name, kind, from, mapping: { columns: [] } });
    const names = async () => (await call('mappings.list', {})).map(({ name, kind }) => `${name} ${kind}`);
    await save('One', table('Cours'));
    await save('One', positions, 'positions');
    await save('Two', table('Prix'));
    await save('ONE', table('Preis'));
    expect(await names()).toEqual(['ONE prices', 'Two prices', 'One positions']);
    const found = async (heading) =>
      (await call('mappings.outline', { kind: 'prices', from: table(heading) })).saved?.name;
    expect([await found('PRIX'), await found('Cours')]).toEqual(['Two', undefined]);
    await call('mappings.delete', { name: 'two' });
    await call('mappings.delete', { name: 'one', kind: 'positions' });
    expect(await names()).toEqual(['ONE prices']);
    await expect(call('mappings.delete', { name: 'Two' })).rejects.toMatchObject({
      remedy: expect.stringContaining('ONE'),
    });
  });
});
