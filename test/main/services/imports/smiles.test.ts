import { describe, expect, it } from 'vitest';
import { Notes } from '../../../../main/files/notes.ts';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { normalCdf } from '../../../../main/quant/numerics/distributions.ts';
import { datingOf, exerciseOf, placed } from '../../../../main/services/imports/smiles.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { INDEX_TERM } from '../../../../shared/domain/surfaces.ts';
import { workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';
import { testMarket } from '../../../support/markets.ts';

const DAY = toDay('2024-06-03');
const market = builtInMarket('CL');
const OCTOBER = { kind: 'month', monthOfYear: 10, yearDigits: '24' };
const codesOf = ({ notices }) => notices.map(({ code }) => code);

/** Quotes are `[axis, where, value]`. */
const smileOf = (quotes, more = { tenor: '12M' }) => ({
  day: DAY,
  place: () => 'here',
  quotes: quotes.map(([axis, at, value]) => ({ axis, at, value })),
  ...more,
});
function place(smile, forward = 80, own = market) {
  const notes = new Notes();
  const made = placed(smile, { market: own, exercise: 'american', forwardOf: () => forward ?? undefined, notes });
  return { ...made, skipped: notes.skipped.map(({ count }) => count) };
}

describe('a smile', () => {
  const listed = calendarOf(market).optionExpiryOf(toMonth('2024-10'));

  it.each([
    [{}, INDEX_TERM, DAY + 30],
    [{ tenor: '3M', expiry: DAY + 80 }, '3M', DAY + 80],
    [{ month: OCTOBER }, '2024-10', listed],
    [{ month: OCTOBER, expiry: listed + 4 }, '2024-10', listed + 4],
    [{ month: OCTOBER, expiry: listed - 5 }, toIso(listed - 5), listed - 5],
  ])('named by %o has the term %s', (names, term, expiry) => {
    expect(datingOf(smileOf([], names), market)).toMatchObject({ term, expiry });
  });

  it('needs its expiry in a market with no rule, and is skipped on it', () => {
    expect(() => datingOf(smileOf([], { month: OCTOBER }), testMarket({ id: 'XY' }))).toThrow('expiry is unknown');
    const atTheMoney = (expiry) => place(smileOf([['moneyness', 1, 0.3]], { expiry }));
    expect([atTheMoney(DAY), atTheMoney(DAY + 1).values]).toEqual([{ skipped: [1] }, [0.3]]);
  });

  it('of premiums keeps the options out of the money that have time value', () => {
    const quotes = [
      ...[
        ['call', 100, 0.03],
        ['call', 110, 0.02],
        ['put', 90, 12],
        ['call', 90, 2],
        ['put', 70, 1],
        ['call', 70, 11],
      ],
      ...[
        ['call', 76, 6.01],
        ['call', 60, 30],
        ['put', 84, 6.01],
        ['put', 0, 1],
      ],
    ];
    expect(place(smileOf(quotes))).toMatchObject({
      moneyness: [70, 76, 84, 90, 100].map((strike) => strike / 80),
      values: [1, 6.01, 6.01, 2, 0.03].map((premium) => expect.closeTo(premium / 80, 10)),
      premiums: { style: 'american', isCall: [false, true, false, true, true] },
      skipped: [3],
    });
    expect(place(smileOf(quotes), 80, { ...market, optionMargining: 'futures-style' }).premiums.style).toBe(
      'futures-style',
    );
    expect(place(smileOf([['call', 110, 0.01]]))).toEqual({ skipped: [1] });
  });

  it('takes its own future, then the workspace’s, then the one that parity gives, if that is positive', () => {
    const quotes = [
      ['call', 60, 19],
      ['put', 60, 1.5],
      ['call', 70, 9],
      ['call', 80, 2.01],
      ['put', 80, 7.01],
    ];
    const forwardOf = (...given) => 80 / place(...given).moneyness.at(-1);
    const forwards = [
      forwardOf(smileOf(quotes, { tenor: '3M', forward: 78 })),
      forwardOf(smileOf(quotes)),
      forwardOf(smileOf(quotes), null),
    ];
    expect(forwards).toEqual([78, 80, 75].map((price) => expect.closeTo(price, 8)));
    for (const forward of [0, null]) expect(place(smileOf([['strike', 80, 0.3]]), forward)).toEqual({ skipped: [1] });
  });

  it('is refused only when all its strikes are over twenty times from the future', () => {
    const at =
      (...strikes) =>
      () =>
        place(smileOf(strikes.map((strike) => ['strike', strike, 0.3])));
    for (const far of [at(1601, 2000), at(1, 3.9)]) expect(far).toThrow('far from the future');
    for (const near of [at(1600, 2000), at(1, 4)]) expect(near().values).toEqual([0.3, 0.3]);
  });

  it.each([
    [
      'leaves out deltas in the money',
      [
        ['delta', -0.25, 0.4],
        ['delta', 0.75, 0.9],
        ['delta', 0.25, 0.3],
        ['delta', -0.75, 0.9],
      ],
      [0.4, 0.3],
    ],
    [
      'keeps them where one side is quoted',
      [
        ['delta', -0.25, 0.4],
        ['delta', -0.75, 0.3],
      ],
      [0.4, 0.3],
    ],
    [
      'takes the mean of the call and put at 50',
      [
        ['delta', 0.5, 0.3],
        ['delta', -0.5, 0.4],
      ],
      [0.35],
    ],
    [
      'prefers the money to 50 delta',
      [
        ['delta', 0.5, 0.9],
        ['moneyness', 1, 0.3],
      ],
      [0.3],
    ],
    [
      'keeps 50 delta beside other strikes',
      [
        ['delta', 0.5, 0.3],
        ['moneyness', 0.5, 0.4],
      ],
      [0.4, 0.3],
    ],
    [
      'reads a reversal about 50 delta',
      [
        ['delta', 0.5, 0.3],
        ['reversal', 0.25, 0.1],
      ],
      [0.25, 0.3, 0.35],
    ],
    [
      'reads a fly alone',
      [
        ['moneyness', 1, 0.3],
        ['fly', 0.25, 0.1],
      ],
      [0.4, 0.3, 0.4],
    ],
  ])('by delta %s', (_, quotes, values) => {
    expect(place(smileOf(quotes)).values).toEqual(values);
  });

  it('by delta has Black’s strike at any expiry, and needs the money beside a fly', () => {
    const [strike] = place(smileOf([['delta', 0.1, 0.5]], { expiry: DAY + 73 })).moneyness;
    const deviation = 0.5 * Math.sqrt(0.2);
    expect(normalCdf(deviation / 2 - Math.log(strike) / deviation)).toBeCloseTo(0.1, 9);
    expect(() => place(smileOf([['fly', 0.25, 0.1]]))).toThrow('needs the volatility at the money');
  });

  it.each([
    [{ exercise: 'european' }, ['call', 70, 12.01], 'european', true],
    [{ root: 'LO' }, ['call', 70, 5], 'american', true],
    [{}, ['call', 70, 9.97], 'european', false],
    [{}, ['put', 90, 9.97], 'european', false],
    [{}, ['put', 90, 9.99], 'american', false],
    [{}, ['call', 90, 0.01], 'american', false],
  ])('with %o and the quote %j is %s', (names, quote, exercise, isKnown) => {
    expect(exerciseOf([smileOf([quote], { forward: 80, ...names })], market)).toEqual({ exercise, isKnown });
  });
});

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
