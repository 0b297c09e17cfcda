import { describe, expect, it } from 'vitest';
import { shapeOf } from '../../../../main/services/imports/remembered.ts';
import { addWeekdays, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { importBench, lines } from '../../../support/imports.ts';

const idsOf = ({ markets }) => markets.map(({ market }) => market.id);
const weekdays = (count, from = '2020-01-01') =>
  Array.from({ length: count }, (_, i) => toIso(addWeekdays(toDay(from), i + 1)));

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

  it('keep the units that were asked for, to settle a later doubt but not to outweigh the prices', async () => {
    const { run, preview } = importBench();
    const oil = (price) => lines('date,HOH24', `2024-01-22,${price}`);
    await run(oil(18), { units: 'cents' }, { remember: true });
    const unitsOf = async (price) => (await preview(oil(price))).report.markets[0].fileUnits;
    expect([await unitsOf(19), await unitsOf(2.7)]).toEqual(['cents', 'major']);
  });
});

it('knows a file’s shape again when the date or a missing value in its title differs', async () => {
  const { run, preview } = importBench();
  const file = (...title) => lines(title.join(), 'Date,Price', '2024-01-22,70');
  await run(file('2024-01-22', 'N/A'), { market: 'CL' }, { remember: true });
  expect((await preview(file('23-Jan-2024', '7'))).remembered).toEqual({ market: 'CL' });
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

  it('mark as doubtful a column that might be a quantity or a contract’s size', async () => {
    const from = { text: lines('contract,quantity,unit', 'CLZ24,2,1000') };
    expect((await importBench().call('mappings.outline', { kind: 'positions', from })).columns.at(-1)).toEqual({
      column: 'unit',
      values: ['1000'],
      found: 'doubt',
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
    await expect(call('mappings.delete', { name: 'ONE', kind: 'positions' })).rejects.toThrow('"ONE" for positions.');
    await expect(call('mappings.delete', { name: 'Two' })).rejects.toMatchObject({
      remedy: expect.stringContaining('ONE'),
    });
  });

  it('find their headings in any order and row, and know a table with none by its width and name', async () => {
    const { call, file, write } = importBench();
    const from = (name, ...rows) => ({ file: file(write(name, lines(...rows))) });
    const save = (name, source, mapping) =>
      call('mappings.save', { name, kind: 'prices', from: source, mapping: { columns: [], ...mapping } });
    async function found(...source) {
      const { saved } = await call('mappings.outline', { kind: 'prices', from: from(...source) });
      return saved && [saved.name, saved.mapping.headerRow];
    }
    await save('Headed', from('a.csv', 'Jour,Cours', '2024-01-22,70'), { headerRow: 1 });
    await save('Bare', from('feed 2024-01-22.csv', '2024-01-22,70'));
    expect(await found('b.csv', 'Made,up', 'COURS,jour', '70,2024-01-23')).toEqual(['Headed', 2]);
    expect(await found('feed 2024-01-23.csv', '2024-01-23,71')).toEqual(['Bare', 0]);
    expect([await found('other.csv', '2024-01-23,71'), await found('feed.csv', '2024-01-23,71,5')]).toEqual([
      null,
      null,
    ]);
  });
});

it.each([
  ['other values', ['Date,Price', '2024-01-23,71', '2024-01-24,72'], [true, true]],
  ['a second row of headings', ['Date,Price', 'Day,Close', '2024-01-22,70'], [false, false]],
  ['no values yet', ['Date,Price', 'Nothing,today'], [true, false]],
  ['another heading', ['Date,Close', '2024-01-22,70'], [false, false]],
  ['a contract beside its values', ['Date,Price', 'NGH24,70'], [true, false]],
])('takes a file with %s for the same by its headings and by its name: %j', (_, rows, expected) => {
  const shape = (texts) =>
    shapeOf(
      'feed.csv',
      ',',
      texts.map((text, i) => ({ number: i + 1, cells: text.split(',') })),
    );
  const [usual, other] = [shape(['Date,Price', '2024-01-22,70']), shape(rows)];
  expect([other.headings === usual.headings, other.name === usual.name]).toEqual(expected);
});

it('knows a file’s headings again when its contracts roll, and not when their market differs', () => {
  const [march, april, gas] = ['CLH24', 'CLJ24', 'NGH24'].map(
    (contract) => shapeOf('feed.csv', ',', [{ number: 1, cells: ['Date', contract] }]).headings,
  );
  expect([april === march, gas === march]).toEqual([true, false]);
});
