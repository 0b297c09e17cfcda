import { describe, expect, it } from 'vitest';
import { loadMarketData } from '../../../../main/services/market-data.ts';
import { dropNotices } from '../../../../main/services/markets/surfaces.ts';
import { workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';
import { future, option } from '../../../support/risk.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);

describe('files of volatilities', () => {
  const file = (...rows) => lines('date,tenor,moneyness,volatility', ...rows);
  const NG = { market: 'NG' };

  it('are joined into whole smiles, unless they disagree, and shown for any date', async () => {
    const { run, call } = importBench();
    const files = {
      'a.csv': file('2024-06-04,6M,1,0.4', '2024-06-04,3M,1,0.5', '2024-06-03,3M,1,0.45'),
      'b.csv': file('2024-06-04,3M,1,0.5', '2024-06-04,3M,1.1,0.55'),
    };
    await expect(run({ ...files, 'c.csv': file('2024-06-04,3M,1,0.6') }, NG)).rejects.toThrow('has another value');
    const { surfaces, notices } = await run(files, NG);
    expect([surfaces, notices]).toMatchObject([[{ added: 3, terms: 2, from: '2024-06-03', to: '2024-06-04' }], []]);
    const on = async (date) => (await call('surfaces.read', { ...NG, date })).surface;
    expect(await on('2020-01-01')).toMatchObject({
      date: '2024-06-03',
      firstDate: '2024-06-03',
      lastDate: '2024-06-04',
      dayCount: 2,
    });
    const { smiles } = await on();
    expect(surfaces[0].lastSmiles).toEqual(smiles);
    const [{ quotes, fitted, atTheMoney }] = smiles;
    expect([quotes, atTheMoney]).toEqual([
      [
        [1, 0.5],
        [1.1, 0.55],
      ],
      expect.closeTo(0.5, 3),
    ]);
    expect([fitted[0][0], fitted.at(-1)[0]]).toEqual(
      [Math.exp(-0.1), 1.1 * Math.exp(0.1)].map((at) => expect.closeTo(at, 9)),
    );
    expect(await call('surfaces.history', { ...NG, tenorDays: 92 })).toEqual({
      implied: [
        ['2024-06-03', expect.closeTo(0.45, 3)],
        ['2024-06-04', expect.closeTo(0.5, 3)],
      ],
      realised: [],
    });
  });

  it('go to the markets that their symbols or sheets name, or to the one that is chosen', async () => {
    const { run, preview } = importBench();
    const both = lines('date,product,tenor,moneyness,volatility', '2024-06-03,LO,3M,1,0.3', '2024-06-03,NG,3M,1,0.5');
    const routed = async (content, options) => {
      const report = await run(content, options, { dryRun: true });
      return [...report.surfaces.map((one) => one.market), ...codesOf(report)];
    };
    expect(await routed(both)).toEqual(['CL', 'NG']);
    expect(await routed(both, NG)).toEqual(['NG', 'surfaces-left-out']);
    for (const product of ['lo', 'CL'])
      expect(await routed(both, { products: [product] })).toEqual(['CL', 'surfaces-left-out']);
    await expect(routed(both, { market: 'HO' })).rejects.toThrow('are for CL, NG, and none was chosen');
    const book = (tab) => ({
      'book.xlsx': workbookBytes({
        [tab]: [
          ['date', 'tenor', 'moneyness', 'volatility'],
          ['2024-06-03', '3M', 1, 0.3],
        ],
      }),
    });
    expect([await routed(book('NGA vols')), await routed(book('ICE T'))]).toEqual([['NG'], ['CL']]);
    expect(await routed(book('NGA vols'), { market: 'CL' })).toEqual(['CL', 'market-against-title']);
    expect((await preview(book('Sheet1'))).problem.message).toContain('does not say which market');
  });

  it('lend a surface to another market, which cannot be its own proxy', async () => {
    const { run, call } = importBench();
    await run(file('2024-06-03,3M,1,0.5'), NG);
    const choose = (proxy) => call('surfaces.setProxy', { market: 'HO', proxy });
    await expect(choose('HO')).rejects.toThrow('its own proxy');
    await expect(choose('CL')).rejects.toThrow('CL has no volatility surface');
    for (const proxy of ['NG', null]) {
      await choose(proxy);
      expect(await call('surfaces.read', { market: 'HO' })).toMatchObject({ proxy, others: ['NG'] });
    }
    expect([(await call('surfaces.read', NG)).others, await call('surfaces.flags', { market: 'CL' })]).toEqual([
      [],
      [],
    ]);
  });

  it('have flags that can be accepted, excluded and reopened, but for absurd smiles', async () => {
    const { run, call } = importBench();
    const rows = (date, ...volatilities) => volatilities.map((value, i) => `${date},${3 * (i + 1)}M,1,${value}%`);
    const report = await run(file(...rows('2024-06-03', 50, 31, 45), ...rows('2024-06-04', 50, 9000, 45)), NG);
    expect([report.notices, report.surfaces[0].lastSmiles]).toMatchObject([
      [{ code: 'absurd-smiles', count: 1 }],
      [{ term: '3M' }, { term: '9M' }],
    ]);
    const flags = () => call('surfaces.flags', NG);
    const resolve = (id, action) => call('surfaces.resolve', { ...NG, flags: [id], action });
    const [open, absurd] = await Promise.all(
      ['open', 'left out'].map(async (wanted) => (await flags()).find(({ status }) => status === wanted)),
    );
    for (const [action, status] of [
      ['accept', 'accepted'],
      ['exclude', 'excluded'],
      ['reopen', 'open'],
    ]) {
      await resolve(open.id, action);
      expect((await flags()).find(({ id }) => id === open.id).status).toBe(status);
    }
    await expect(resolve(absurd.id, 'accept')).rejects.toThrow('always left out');
    await expect(resolve('none', 'accept')).rejects.toThrow('has no flag none');
  });

  it('warn a run of the false drops that are still open, if it holds an option', async () => {
    const { run, call, db } = importBench();
    await run(lines('date,NGZ24', '2024-06-10,3'));
    const levels = { '03': 50, '04': 20, '05': 50, '06': 20, '07': 50 };
    await run(file(...Object.entries(levels).map(([day, level]) => `2024-06-${day},3M,1,${level}%`)), NG);
    const raised = (held) => dropNotices(db, loadMarketData(db, { markets: ['NG'] }), [held]);
    const accept = (date) => call('surfaces.resolve', { ...NG, flags: [`surface-drop:${date}`], action: 'accept' });
    const held = option('2024-12', 1, 3, NG);
    expect([raised(held), raised(future('2024-12', 1, NG))]).toMatchObject([[{ count: 2, first: '2024-06-04' }], []]);
    await accept('2024-06-04');
    expect(raised(held)).toMatchObject([{ count: 1, first: '2024-06-06' }]);
    await accept('2024-06-06');
    expect(raised(held)).toEqual([]);
  });
});

describe('option settlements', () => {
  const file = (date, underlying) =>
    lines(
      'date,contract,put/call,strike,underlying,settle',
      `${date},CLV24,C,80,${underlying},4.01`,
      `${date},CLV24,P,80,${underlying},4.01`,
    );

  it('bring their future’s price only for a day that has none, and say when the style is a guess', async () => {
    const bench = importBench();
    await bench.run(lines('date,CLU24,CLV24', '2024-06-03,81,80.5'));
    expect(codesOf(await bench.run(file('2024-06-03', 80)))).toEqual(['exercise-guessed']);
    const style = { exercise: 'american' };
    expect(codesOf(await bench.run(file('2024-06-04', 80), style))).toEqual(['underlying-prices']);
    expect(codesOf(await bench.run(file('2024-06-05', ''), style))).toEqual(['options-without-futures']);
    const together = { 'a.csv': file('2024-06-06', ''), 'b.csv': lines('date,CLV24,NGV24', '2024-06-06,79,3') };
    const { surfaces, notices } = await bench.run(together, style);
    expect([notices, surfaces[0].lastSmiles[0].quotes[0][0]]).toEqual([[], expect.closeTo(80 / 79, 9)]);
    expect((await bench.prices()).slice(1)).toEqual([
      '2024-06-03 CLV24 80.5',
      '2024-06-04 CLV24 80',
      '2024-06-06 CLV24 79',
    ]);
  });
});

it('keeps a pair of currencies the way round that it first came, and the first file’s rate', async () => {
  const { run, call } = importBench();
  await run(lines('date,EURUSD', '2024-06-04,1.1'));
  const files = {
    'a.csv': lines('date,USDEUR', '2024-06-06,0.8'),
    'b.csv': lines('date,EURUSD,GBPUSD', '2024-06-03,1.2,1.5', '2024-06-06,1.3,1.5'),
  };
  const { exchangeRates, skipped } = await run(files);
  expect([exchangeRates[0], skipped]).toMatchObject([
    { pair: 'EUR/USD', added: 2, from: '2024-06-03', to: '2024-06-06', lastRate: 1.25 },
    [{ count: 1 }],
  ]);
  const on = async (date) => (await call('rates.read', { date })).exchangeHistories.find(({ from }) => from === 'EUR');
  expect([await on('2024-01-01'), await on('2024-06-05'), await on()]).toMatchObject([
    { rate: null },
    { rate: 1.1 },
    { rate: 1.25, firstDate: '2024-06-03', lastDate: '2024-06-06' },
  ]);
  expect((await call('rates.exchangeSeries', { from: 'EUR', to: 'GBP' })).map(([date]) => date)).toEqual([
    '2024-06-03',
    '2024-06-06',
  ]);
});

describe('an exchange’s option settlements', () => {
  const HEADER = 'PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,PUT/CALL,STRIKE,SETTLE,TRADEDATE';
  const options = (symbol, premium) =>
    [75, 80].map((strike, i) => `${symbol},12,2024,C,${strike},${premium - 2 * i},06/13/2024`);

  it('take their futures from the prior settlements of the next day’s file', async () => {
    const { run, prices } = importBench();
    await run({
      'futures.csv': lines(
        'PRODUCT SYMBOL,CONTRACT MONTH,CONTRACT YEAR,SETTLE,PRIOR SETTLE,TRADEDATE',
        'CL,12,2024,76,75.5,06/14/2024',
      ),
      'options.csv': lines(HEADER, ...options('LO', 5)),
    });
    expect(await prices()).toEqual(['2024-06-13 CLZ24 75.5', '2024-06-14 CLZ24 76']);
  });

  it('give one smile for a future, and count that of a second product', async () => {
    const { run } = importBench();
    await run(lines('date,CLZ24', '2024-06-13,75.5'));
    const report = await run(lines(HEADER, ...options('LO', 5), ...options('LCE', 4.9)));
    expect(report.surfaces).toMatchObject([{ market: 'CL', added: 1 }]);
    expect(JSON.stringify(report.skipped)).toContain('a second product on the same future');
  });
});
