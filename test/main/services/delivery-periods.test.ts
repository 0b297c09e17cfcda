import { describe, expect, it } from 'vitest';
import { parseContractName } from '../../../main/files/contract-names.ts';
import { EMPTY_SERIES, valueOn, within } from '../../../main/quant/market/daily-series.ts';
import { monthVolume } from '../../../main/quant/market/delivery-volume.ts';
import { curveAt, indexOnOrBefore } from '../../../main/quant/market/history.ts';
import { periodHistory } from '../../../main/quant/market/period-history.ts';
import { mean, sum } from '../../../main/quant/numerics/statistics.ts';
import { flagsOf } from '../../../main/services/markets/flags.ts';
import { readHistory } from '../../../main/store/quotes.ts';
import { readLiveSeries } from '../../../main/store/series.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { isStrip } from '../../../shared/domain/maturities.ts';
import { firstDayOf, MONTH_NAMES, monthContaining, toMonth } from '../../../shared/domain/months.ts';
import { monthsIn, periodAfter, toIsoPeriod } from '../../../shared/domain/periods.ts';
import { codesOf, deskBench, lotsBy } from '../../support/desk.ts';
import { lines } from '../../support/imports.ts';
import { describeWithData } from '../../support/prerequisites.ts';
import { dataRows } from '../../support/reference-data.ts';

const CURVE = {
  'Dec-2019': 38,
  'Jan-2020': 45.44,
  'Feb-2020': 48.16,
  'Mar-2020': 43.92,
  'Q1-2020': 45.79,
  'Q2-2020': 41,
  'Cal-2020': 45,
  'Cal-2021': 47,
};

async function power(quotes = CURVE, date = '2019-11-15') {
  const desk = deskBench();
  await desk.quote('DEB', date, quotes);
  return desk;
}

describe('the name of a period', () => {
  it.each([
    ['Q1-2020', undefined, 1, 3],
    ['3Q20', undefined, 7, 3],
    ['2020 Q4', undefined, 10, 3],
    ['DEB Cal 20', 'DEB', 1, 12],
    ['MY-GAS Sum-20', 'MY-GAS', 4, 6],
    ['Winter 2020/21', undefined, 10, 6],
  ])('%s is read', (text, root, monthOfYear, span) =>
    expect(parseContractName(text)).toMatchObject({ root, monthOfYear, span }),
  );

  it.each(['Q24', 'HGQ1 11', 'G25'])('%s is still a month', (text) =>
    expect(parseContractName(text).kind).toBe('month'),
  );
});

describe('importing periods', () => {
  it('gives a history that imports again', async () => {
    const desk = await power();
    const rows = await desk.call('imports.history', { market: 'DEB' });
    expect(rows).toContainEqual({ date: '2019-11-15', contract: 'DEB Q1 20', expiry: '2019-12-23', settle: 45.79 });
    const again = deskBench();
    await again.run(lines('date,contract,expiry,settle', ...rows.map((row) => Object.values(row).join())));
    expect((await again.prices('DEB')).sort()).toEqual((await desk.prices('DEB')).sort());
  });

  it('rolls a front month on its expiry', async () => {
    const { run, prices } = deskBench();
    await run(lines('Date,Price', '2024-01-23,28.1', '2024-01-30,29.0', '2024-01-31,33.0'), { market: 'TTF' });
    expect(await prices('TTF')).toEqual(['2024-01-23 TTFG24 28.1', '2024-01-30 TTFG24 29', '2024-01-31 TTFH24 33']);
  });

  it('counts calendar months where the first column is empty after an expiry', async () => {
    const { run, prices } = deskBench();
    await run(lines('date,M1,M2', '2024-01-30,29,30', '2024-01-31,,33'), { market: 'TTF' });
    expect((await prices('TTF')).at(-1)).toBe('2024-01-31 TTFH24 33');
  });

  it('counts contracts where the first column is filled after an expiry', async () => {
    const { run, prices } = deskBench();
    await run(lines('date,M1,M2', '2024-01-30,29,30', '2024-01-31,33,34'), { market: 'TTF' });
    expect((await prices('TTF')).slice(2)).toEqual(['2024-01-31 TTFH24 33', '2024-01-31 TTFJ24 34']);
  });

  it('takes nearbys for constant maturities when it is told to', async () => {
    const { run, prices } = deskBench();
    await run(lines('date,M1,M2', '2024-01-30,29,30'), { market: 'TTF', constantMaturity: true });
    expect(await prices('TTF')).toEqual(['2024-01-30 TTF 1M 29', '2024-01-30 TTF 2M 30']);
  });

  it('rolls Q+1 and Y+1 when they cascade', async () => {
    const { run, prices } = deskBench();
    await run(lines('date,M+1,Q+1,Y+1', '2019-12-23,1,2,3', '2019-12-27,4,5,6'), { market: 'DEB' });
    expect((await prices('DEB')).filter((line) => line.includes('-27')).sort()).toEqual([
      '2019-12-27 DEB Cal 21 6',
      '2019-12-27 DEB Q2 20 5',
      '2019-12-27 DEBF20 4',
    ]);
  });

  it('says what to do where the market has none', async () => {
    const { quote } = deskBench();
    await expect(quote('CL', '2019-11-15', { 'Cal-2020': 55 })).rejects.toThrow(/CL does not trade in quarters/);
    expect(codesOf(await quote('CL', '2019-11-15', { CLF20: 57, 'Cal-2020': 55 }))).toContain('periods-left-out');
  });

  it('flags a quarter that its months contradict, and lets it be excluded and restored', async () => {
    const { call } = await power({ ...CURVE, 'Q1-2020': 47 });
    const market = { market: 'DEB' };
    const [flag, other] = await call('quality.flags', market);
    expect([flag.message, other]).toEqual([
      expect.stringMatching(/Q1 20 is quoted at 47.00 .* make it 45.79/),
      undefined,
    ]);
    const products = await call('markets.products', { ...market, date: '2019-11-15' });
    expect(products.filter(({ disagrees }) => disagrees)).toMatchObject([
      { contract: '2020-01/2020-03', volume: 2183 },
    ]);
    await call('quality.resolve', { ...market, flags: [flag.id], action: 'exclude' });
    const edits = await call('quality.edits', market);
    expect([edits, await call('quality.flags', market)]).toMatchObject([
      [{ contract: '2020-01/2020-03', original: 47 }],
      [],
    ]);
    await call('quality.restore', { ...market, quotes: edits });
    expect(await call('quality.flags', market)).toEqual([flag]);
  });
});

describe('a position in power', () => {
  it('is worth its hours, in megawatts or in megawatt hours', async () => {
    const { typed, one } = await power();
    const worth = 744 * 5.44 + 696 * 8.16 + 743 * 3.92;
    for (const [quantity, unit] of [
      [1, 'MW'],
      [2183, 'MWh'],
    ])
      for (const type of ['future', 'forward', 'swap']) {
        const { value, price } = one(typed('DEB', type, 'Q1 20', quantity, { unit, tradePrice: 40 }));
        expect([value, price]).toEqual([expect.closeTo(worth, 6), expect.closeTo(45.79, 2)]);
      }
  });

  it('has no risk as a quarter against its three months', async () => {
    const { typed, priced } = await power();
    const months = ['Jan 20', 'Feb 20', 'Mar 20'].map((month) => typed('DEB', 'future', month, -10));
    for (const book of [
      [typed('DEB', 'future', 'Q1-2020', 10), ...months],
      [typed('DEB', 'spread', 'Q1 20 - Jan 20 - Feb 20 - Mar 20')],
    ])
      expect(Math.max(...priced(book, '2019-11-15').deltas.map(Math.abs))).toBeLessThan(1e-9);
  });

  it('follows M+1, Q+1 and Y+1, and shows a calendar spread as it is quoted', async () => {
    const { typed, one } = await power();
    const prices = ['M+1', 'Q+2', 'Y+1', 'Y+2'].map((rank) => one(typed('DEB', 'future', rank)).price);
    expect(prices).toEqual([38, 41, 45, 47].map((price) => expect.closeTo(price, 8)));
    const spread = typed('DEB', 'spread', 'Q+2 - Y+2');
    expect(one(spread).price).toBeCloseTo(-6, 8);
    expect(one({ ...spread, tradePrice: -6 }).problem.message).toMatch(/different volumes/);
  });

  it('cascades, with no jump in value, and is realised month by month', async () => {
    const desk = await power({ 'Cal-2020': -5 }, '2019-12-20');
    await desk.quote('DEB', '2020-01-31', {
      'Jan-2020': -5,
      'Feb-2020': -5,
      'Mar-2020': -5,
      'Q2-2020': -5,
      'Q3-2020': -5,
      'Q4-2020': -5,
    });
    await desk.quote('DEB', '2020-02-03', {
      'Feb-2020': -5,
      'Mar-2020': -5,
      'Q2-2020': -5,
      'Q3-2020': -5,
      'Q4-2020': -5,
    });
    const year = desk.typed('DEB', 'future', 'Cal 20', 1, { tradePrice: 5 });
    for (const date of ['2019-12-20', '2020-01-31', '2020-02-03'])
      expect(desk.one(year, date).pnl).toBeCloseTo(-87_840, 6);
    expect(desk.one(year, '2020-02-03').value).toBeCloseTo(-10 * (8784 - 744), 6);
    expect(['2019-12-20', '2020-02-03'].map((date) => desk.one(year, date).nearExpiry)).toEqual([
      '2020-01-31',
      '2020-02-28',
    ]);
  });

  it('takes no price from later months for one that is not quoted', async () => {
    const { typed, one } = await power({ 'Cal-2021': 47 });
    expect(one(typed('DEB', 'future', 'Dec 20')).problem.message).toMatch(/DEB Dec 20 has no price on 2019-11-15/);
  });

  it('sizes an option by its month', async () => {
    const { typed, one } = await power();
    const { value, delta } = one(typed('DEB', 'call', 'Feb 20', 2, { strike: 8.16, volatility: '1%' }));
    expect([value, delta]).toEqual([expect.closeTo(2 * 696 * 40, 4), expect.closeTo(2, 6)]);
  });
});

it('lets gas that is no longer quoted run off with the next month', async () => {
  const { run, typed, value } = deskBench();
  await run(lines('date,TTFJ24,TTFK24', '2024-03-27,27,28', '2024-03-28,,29', '2024-04-10,,29', '2024-04-11,,32'));
  const forward = value([typed('TTF', 'forward', 'Apr 24', 1, { tradePrice: 27 })]);
  expect(forward.total).toBeCloseTo(720 * 1 + 480 * 3, 8);
  expect(lotsBy(forward)).toEqual({ 'TTF 2024-05': expect.closeTo(456 / 744, 5) });
  expect([forward, value([typed('TTF', 'future', 'Apr 24')])].map(codesOf)).toEqual([
    ['unquoted-delivery'],
    ['gone-to-delivery'],
  ]);
});

describe('a spread between markets', () => {
  async function energy() {
    const desk = await power();
    await desk.run(lines('date,TTFF20,NBPF20,NGF20,EUAZ20', '2019-11-15,16,42,2.7,24'));
    await desk.call('rates.setExchange', { from: 'EUR', to: 'USD', rate: 1.1 });
    await desk.call('rates.setExchange', { from: 'GBP', to: 'USD', rate: 1.3 });
    return desk;
  }

  it('burns gas and allowances for each megawatt hour', async () => {
    const { typed, value } = await energy();
    const spark = value([typed('', 'spread', 'DEB Jan 20 - 2*TTF Jan 20 - 0.4*EUA Dec 20', 10)]);
    expect(spark.positions[0].price).toBeCloseTo(45.44 - 32 - 9.6, 8);
    expect(lotsBy(spark)).toEqual({ 'DEB 2020-01': 10, 'TTF 2020-01': -20, 'EUA 2020-12': -2.976 });
  });

  it('converts units and currencies', async () => {
    const { typed, one } = await energy();
    const price = (market, legs) => one(typed(market, 'spread', legs)).price;
    expect(price('NG', 'TTFF20 - NGF20')).toBeCloseTo((16 * 1.1) / 3.412142 - 2.7, 5);
    expect(price('NG', 'NBPF20 - NGF20')).toBeCloseTo(0.42 * 10 * 1.3 - 2.7, 8);
  });
});

describeWithData('real gas and power', () => {
  it('reprice every German product from the monthly curve, or flag it', async () => {
    const desk = deskBench();
    await desk.importData('power/german-baseload-2010-2020.csv', { market: 'DEB' });
    const market = builtInMarket('DEB');
    const history = readHistory(desk.db, market);
    const flagged = new Set(
      [...flagsOf(desk.db, market).values()].flatMap(({ kind, quotes }) =>
        kind === 'overlap' ? quotes.map(({ day, month, span }) => [day, month, span].join()) : [],
      ),
    );
    const rows = dataRows('power/german-baseload-2010-2020.csv');
    const missed = rows.filter(([date, product, settle]) => {
      const [name, year] = product.split('-');
      const [first, span] =
        name === 'Cal' ? [0, 12] : name[0] === 'Q' ? [3 * name[1] - 3, 3] : [MONTH_NAMES.indexOf(name), 1];
      const { months, settles } = curveAt(history, indexOnOrBefore(history, toDay(date)));
      const own = monthsIn({ first: 12 * year + first, last: 12 * year + first + span - 1 });
      const hours = own.map((month) => monthVolume(market, month));
      const price = sum(own.map((month, i) => hours[i] * settles[months.indexOf(month)])) / sum(hours);
      return !(Math.abs(price - settle) < 0.01001) && !flagged.has([toDay(date), own[0], span].join());
    });
    expect([rows.length, missed, flagged.size]).toEqual([62_144, [], 1]);
    expect(desk.one(desk.typed('DEB', 'future', 'Q1 20'), '2019-11-15').price).toBeCloseTo(45.79, 2);
  });

  it('shape a quarter nearer to its hidden months than a flat price is', async () => {
    const desk = deskBench();
    await desk.importData('power/german-baseload-2010-2020.csv', { market: 'DEB' });
    const series = readLiveSeries(desk.db, 'DEB');
    const quotes = new Map(series.map(({ maturity, prices }) => [maturity, prices]));
    // The months of the quarter after next are hidden from the curve.
    const hidden = series.map((one) =>
      isStrip(one.maturity)
        ? one
        : { ...one, prices: within(one.prices, firstDayOf(periodAfter(toMonth(one.maturity), 'quarter', -1).first)) },
    );
    const history = periodHistory(builtInMarket('DEB'), hidden);
    const [shaped, flat] = [[], []];
    history.days.forEach((day, index) => {
      const quarter = periodAfter(monthContaining(day), 'quarter', 2);
      const { months, settles } = curveAt(history, index);
      const quoted = (period) => valueOn(quotes.get(toIsoPeriod(period)) ?? EMPTY_SERIES, day);
      for (const month of day >= toDay('2012-01-01') ? monthsIn(quarter) : []) {
        const truth = quoted({ first: month, last: month });
        if (Number.isNaN(truth + quoted(quarter))) continue;
        shaped.push(Math.abs(settles[months.indexOf(month)] - truth));
        flat.push(Math.abs(quoted(quarter) - truth));
      }
    });
    expect(mean(shaped)).toBeLessThan(0.6 * mean(flat));
  });

  it('import as EEX’s add-in and a table of TTF months give them', async () => {
    const desk = deskBench();
    await desk.importData('power/eex-yearly-add-in.xlsx');
    expect(await desk.prices('DEB')).toContain('2022-12-28 DEB Cal 23 238.85');
    await desk.importData('power/ttf-nearby-2018-2026.csv', { market: 'TTF' });
    expect(await desk.prices('TTF')).toContain('2021-01-29 TTFH21 19.565');
  });
});
