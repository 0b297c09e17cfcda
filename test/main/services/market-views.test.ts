import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { buildHistory, historyUpTo } from '../../../main/quant/market/history.ts';
import { quotesOn } from '../../../main/quant/market/quality/scan.ts';
import { sampleHistory } from '../../../main/quant/market/sample-market.ts';
import { dataNotices } from '../../../main/services/markets/flags.ts';
import { readHistory } from '../../../main/store/quotes.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { importBench, lines } from '../../support/imports.ts';
import { testMarket } from '../../support/markets.ts';
import { riskBench } from '../../support/risk-bench.ts';

const market = 'CL';
const sample = historyUpTo(sampleHistory(), toDay('2019-10-31'));
const clean = quotesOn(sample, 0, sample.days.length - 1);
const dates = [...sample.days].map(toIso);

/** The sample's first months, with some prices changed. */
const deskOn = (settleOf = ({ settle }) => settle) =>
  riskBench(
    [
      buildHistory(
        testMarket(),
        clean.map((quote) => ({ ...quote, settle: settleOf(quote) })),
      ),
    ],
    [],
  );
const spikesOn = (...spiked) =>
  deskOn(({ day, month, settle }) => (spiked.includes(toIso(day)) && month === toMonth('2020-03') ? 99 : settle));
const flagsOn = ({ call }) => call('quality.flags', { market });
const detailOn = async (desk) => desk.call('quality.detail', { market, flag: (await flagsOn(desk))[0].id });
const spanOf = ({ prices }) => [prices[0][0], prices.at(-1)[0]];

describe('a flag', () => {
  it.each([
    [40, 20, 60],
    [8, 0, 28],
    [dates.length - 6, dates.length - 26, dates.length - 1],
  ])('on day %i is drawn with the prices from day %i to day %i', async (day, first, last) => {
    const { lines } = await detailOn(await spikesOn(dates[day]));
    expect(lines.map(spanOf)).toEqual(Array(3).fill([dates[first], dates[last]]));
    expect(lines[0].prices).toHaveLength(last - first + 1);
  });

  it('on a long stretch marks only the prices that are drawn', async () => {
    const desk = await deskOn(({ day, settle }) => (day >= sample.days[50] ? Math.round(100 * settle) : settle));
    const [flag] = await flagsOn(desk);
    expect(flag).toMatchObject({ from: dates[50], to: dates.at(-1), actions: ['rescale', 'exclude', 'accept'] });
    const { flagged, lines } = await detailOn(desk);
    expect(flagged).toEqual(lines[0].prices.filter(([date]) => date >= dates[50]));
    expect(await desk.call('quality.detail', { market, flag: 'none' })).toBeNull();
  });

  it('on a stretch that opens the history is drawn where the stretch ends', async () => {
    const desk = await deskOn(({ day, settle }) => (day <= sample.days[25] ? Math.round(100 * settle) : settle));
    const { lines, flagged } = await detailOn(desk);
    expect([lines[2].prices[0][0], flagged[0][0], flagged.at(-1)[0]]).toEqual([dates[5], dates[5], dates[25]]);
  });

  it('at constant maturities is drawn by tenor', async () => {
    const bench = importBench();
    const rows = dates.map(
      (date, i) => `${date},${70 + (i % 3) / 10},${i === 40 ? 140 : 71 + (i % 3) / 10},${72 + (i % 3) / 10}`,
    );
    await bench.run(lines('date,CL 12M,CL 24M,CL 48M', ...rows), { market });
    expect((await detailOn(bench)).lines.map(({ name }) => name)).toEqual(['24M', '12M', '48M']);
  });

  it('keeps its id, under which workspaces record that it was accepted, and can be reopened', async () => {
    const desk = await spikesOn('2019-09-04');
    const [{ id, ...flag }] = await flagsOn(desk);
    const content = Float64Array.of(toDay('2019-09-04'), toMonth('2020-03'), 99);
    expect(id).toBe(`spike-2019-09-04-${createHash('sha256').update(content).digest('hex').slice(0, 6)}`);
    expect(flag).toMatchObject({ quoteCount: 1, accepted: false, actions: ['exclude', 'accept'] });
    await desk.call('quality.resolve', { market, flags: [id], action: 'accept' });
    expect(await flagsOn(desk)).toMatchObject([{ accepted: true, actions: ['reopen'] }]);
    await desk.call('quality.resolve', { market, flags: [id], action: 'reopen' });
    expect(await flagsOn(desk)).toEqual([{ id, ...flag }]);
  });

  it('is open again once its market has been deleted and imported afresh', async () => {
    const desk = await spikesOn('2019-09-04');
    const history = readHistory(desk.db, testMarket());
    await desk.call('quality.resolve', { market, flags: [(await flagsOn(desk))[0].id], action: 'accept' });
    await desk.call('markets.delete', { market, withPortfolios: false });
    desk.store(history);
    expect(await flagsOn(desk)).toMatchObject([{ accepted: false }]);
  });

  it('on missing days can only be accepted, though the user has changed other prices', async () => {
    const holed = buildHistory(
      testMarket(),
      clean.filter(({ day }) => day < sample.days[40] || day > sample.days[44]),
    );
    const desk = await riskBench([holed], []);
    await desk.revise(dates[10], '2020-03', null);
    expect((await flagsOn(desk)).find(({ from }) => from === dates[40])).toMatchObject({ actions: ['accept'] });
    expect(await detailOn(desk)).toMatchObject({ suspect: null, flagged: [] });
  });

  it('is counted in a result from its first day to its last, and three are named', async () => {
    const { db } = await spikesOn(...[10, 20, 30, 40, 50].map((day) => dates[day]));
    const [raised] = dataNotices(db, { market: testMarket() }, sample.days[10], sample.days[40]);
    expect([raised.count, raised.first.map(({ date }) => date)]).toEqual([4, [dates[40], dates[30], dates[20]]]);
  });
});

describe('curves', () => {
  it('are each given once, and the first stands for any earlier date', async () => {
    const { call } = await deskOn();
    const curves = await call('markets.curves', { market, dates: ['2010-01-01', '2019-09-06', '2019-09-08'] });
    expect(curves.map(({ previous, date, next }) => [previous, date, next])).toEqual([
      [null, dates[0], dates[1]],
      ['2019-09-05', '2019-09-06', '2019-09-09'],
    ]);
    const { quotes, fit } = curves[1];
    expect(quotes[0].days).toBe(toDay(quotes[0].expiry) - toDay('2019-09-06'));
    const years = quotes[0].days / 365;
    expect(quotes[0].fitted).toBeCloseTo(fit.level + fit.slope * years + fit.curvature * years ** 2, 9);
    expect(quotes.filter(({ fitted }) => fitted !== null)).toHaveLength(
      quotes.findIndex(({ days }) => days >= 365) + 1,
    );
  });

  it('have the factors and nearbys of each day, across a roll', async () => {
    const { call } = await deskOn();
    const [factors, { fronts, nearbys }] = [
      await call('markets.factors', { market }),
      await call('markets.nearbys', { market }),
    ];
    expect(factors).toMatchObject({ dates, unfitted: 0, lacking: 0 });
    for (const date of ['2019-07-22', '2019-07-23']) {
      const [{ fit, quotes }, day] = [await call('markets.curve', { market, date }), dates.indexOf(date)];
      for (const [factor, value] of Object.entries(fit)) expect(factors[factor][day]).toBe(value);
      expect(fronts[day]).toBe(quotes[0].contract);
      expect(nearbys.slice(0, 2).map(({ rank, settles }) => [rank, settles[day]])).toEqual([
        [1, quotes[0].settle],
        [2, quotes[1].settle],
      ]);
    }
  });

  it('at constant maturities are ranked by tenor', async () => {
    const { run, call } = importBench();
    await run(lines('date,CL 1M,CL 6M', '2024-01-22,70,72', '2024-01-23,71,73'), { market });
    expect((await call('markets.nearbys', { market })).nearbys).toEqual([
      { rank: 1, settles: [70, 71] },
      { rank: 2, settles: [72, 73] },
    ]);
    expect((await call('markets.nearbys', { market })).fronts).toEqual(['2024-02', '2024-02']);
    expect((await call('markets.curve', { market })).quotes.map(({ change }) => change)).toEqual([1, 1]);
  });
});

describe('the catalogue', () => {
  it('gives a year’s listed contracts with their options’ expiries, and none without a rule', async () => {
    const { call } = importBench();
    const corn = await call('markets.expiries', { ...testMarket({ id: 'ZC' }), year: 2024 });
    expect(corn.map(({ contract }) => contract.slice(5))).toEqual(['03', '05', '07', '09', '12']);
    expect(corn.at(-1)).toMatchObject({ expiry: '2024-12-13', optionExpiry: '2024-11-22' });
    expect(await call('markets.expiries', { ...testMarket({ id: 'XY' }), year: 2024 })).toEqual([]);
  });

  it('starts a new market from another’s terms, and deletes it', async () => {
    const { call } = importBench();
    const made = await call('markets.change', { market: 'xy', like: 'NG', fields: { lotSize: 5 } });
    expect(made).toMatchObject({
      id: 'XY',
      name: 'XY',
      unit: 'MMBtu',
      lotSize: 5,
      priceRange: null,
      optionSymbols: [],
    });
    await expect(call('markets.change', { market: 'XY', like: 'CL', fields: {} })).rejects.toThrow('XY already exists');
    await call('markets.delete', { market: 'XY', withPortfolios: false });
    await expect(call('markets.specification', { market: 'XY' })).rejects.toThrow('There is no market');
  });

  it('reads a child before its parent in one file, and says why a link cannot be', async () => {
    const { call } = importBench();
    const load = (text) => call('markets.import', { name: 'm.json', text });
    const markets = await load(
      `\uFEFF${JSON.stringify([{ id: 'KID', parent: 'TOP' }, { id: 'MINI', pricesFrom: 'TOP' }, { id: 'TOP' }])}`,
    );
    expect(markets.map(({ id }) => id)).toEqual(['TOP', 'KID', 'MINI']);
    await expect(load('{"id":"XY","parent":"XY"}')).rejects.toThrow(
      'XY cannot be a differential to XY: there is no other',
    );
    await expect(load('{"id":"XY","pricesFrom":"MINI"}')).rejects.toThrow('XY cannot take its prices from MINI');
    await expect(load('{')).rejects.toThrow('m.json is not JSON');
  });

  it('keeps the sample simulated, and never puts it over a market of the user’s', async () => {
    const [taken, free] = [importBench(), importBench()];
    await taken.call('markets.change', { market: 'SIM', fields: {} });
    await expect(taken.call('markets.addSample', {})).rejects.toThrow('which one of your markets has');
    await free.call('markets.addSample', {});
    const specification = await free.call('markets.specification', { market: 'SIM' });
    await free.call('markets.save', { ...specification, simulated: false, isNew: false });
    expect((await free.call('markets.specification', { market: 'SIM' })).simulated).toBe(true);
  });
});

describe('rates', () => {
  it('refuse a currency against itself', async () => {
    await expect(importBench().call('rates.setExchange', { from: 'USD', to: 'USD', rate: 1 })).rejects.toThrow(
      'two currencies',
    );
  });

  it('show the zero curve of a date, the first before any, and none once deleted', async () => {
    const { run, call } = importBench();
    await run(lines('Date,3M,2Y', '2024-01-22,5%,4%', '2024-01-23,5%,4%', '2024-01-24,5%,4%'));
    const shown = async (date) => (await call('rates.read', { date })).zeroCurves?.shown.date;
    expect([await shown('2020-01-01'), await shown('2024-01-23'), await shown()]).toEqual([
      '2024-01-22',
      '2024-01-23',
      '2024-01-24',
    ]);
    await call('rates.deleteZeroCurves', {});
    expect(await shown()).toBeUndefined();
  });
});
