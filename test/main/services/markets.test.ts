import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { buildHistory, historyUpTo } from '../../../main/quant/market/history.ts';
import { quotesOn } from '../../../main/quant/market/quality/scan.ts';
import { sampleHistory } from '../../../main/quant/market/sample-market.ts';
import { marketSummaries } from '../../../main/services/markets/catalogue.ts';
import { dataNotices } from '../../../main/services/markets/flags.ts';
import { findMarket, findOrDraftMarket, readMarket } from '../../../main/store/markets.ts';
import { readHistory, storeHistory } from '../../../main/store/quotes.ts';
import { readRates, saveZeroCurves } from '../../../main/store/rates.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { standardPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import { testMarket } from '../../support/markets.ts';
import { testWorkspace } from '../../support/workspace.ts';

const market = 'CL';
const months = historyUpTo(sampleHistory(), toDay('2019-10-31'));
const clean = quotesOn(months, 0, months.days.length - 1);

let workspace, db, call;
beforeEach(() => void ({ db, call } = workspace = testWorkspace()));
afterEach(() => workspace.remove());

const store = (quotes) =>
  storeHistory(db, buildHistory(testMarket(), quotes), { name: 'prices.csv', importedAt: workspace.context.now() });
const storeWith = (test, settle) =>
  store(clean.map((quote) => (test(quote) ? { ...quote, settle: settle(quote.settle) } : quote)));

describe('specifications', () => {
  it.each([
    ['corn', 'ZC'],
    ['C ', 'ZC'],
    ['co', 'BRN'],
    ['XB', 'RB'],
    ['Heating-Oil', 'HO'],
  ])('know "%s" as %s', (name, id) => expect(readMarket(db, name).id).toBe(id));

  it('draft a market for an unknown id, and refuse what cannot be one', () => {
    expect(findOrDraftMarket(db, 'peg')).toMatchObject({ id: 'PEG', expiryRules: [] });
    expect(() => readMarket(db, 'peg')).toThrow('There is no market "peg"');
    expect(() => findOrDraftMarket(db, 'a/b')).toThrow('cannot be');
  });

  it('keep a change to a built-in market under its aliases too', async () => {
    await call('markets.save', { ...testMarket({ id: 'HO', quotedIn: 'cents' }), isNew: false });
    expect(readMarket(db, 'ULSD')).toEqual(testMarket({ id: 'HO', quotedIn: 'cents' }));
  });

  it.each([
    [{ id: 'CO' }, /CO already stands for Brent/],
    [{ listedMonths: 'ZH' }, /in that order/],
    [{ lotSize: 0 }, /lot ?size/i],
    [{ priceRange: [5, 1] }, /low/],
    [{ expiryRules: [{ from: '2020-01', monthsBefore: 1, day: 5, businessDaysBefore: 0 }] }, /later contract/],
    [{ expiryExceptions: { '2024-12': '2042-11-20' } }, /Dec 24/],
  ])('refuse a new market with %j', async (fault, message) => {
    const specification = { ...testMarket({ id: 'PEG' }), ...fault };
    await expect(call('markets.save', { ...specification, isNew: true })).rejects.toThrow(message);
    expect(findMarket(db, 'PEG')).toBeUndefined();
  });

  it('redate the contracts whose expiry came from the rule, and no other', async () => {
    store([{ day: toDay('2024-06-28'), month: toMonth('2024-11'), expiry: toDay('2024-10-22'), settle: 79 }]);
    const path = workspace.write('prices.csv', 'date,contract,settle\n2024-06-28,CLZ24,78\n');
    await call('imports.run', { files: [workspace.file(path)] });
    const expiryRules = [{ monthsBefore: 1, day: 15, businessDaysBefore: 0 }];
    await call('markets.save', { ...testMarket({ expiryRules }), isNew: false });
    const { quotes } = await call('markets.curve', { market });
    expect(quotes.map(({ expiry }) => expiry)).toEqual(['2024-10-22', '2024-11-15']);
  });

  it('say where each expiry comes from', async () => {
    store([{ day: toDay('2012-01-03'), month: toMonth('2012-11'), expiry: toDay('2012-10-23'), settle: 99 }]);
    const dates = await call('markets.expiries', { ...testMarket(), year: 2012 });
    expect(dates.slice(-3).map(({ expiry, source }) => `${expiry} ${source}`)).toEqual([
      '2012-09-20 rule',
      '2012-10-23 imported',
      '2012-11-16 exception',
    ]);
  });
});

describe('the list of markets', () => {
  it('puts real prices first and counts the business days they lack', async () => {
    await call('markets.addSample', {});
    store([{ day: toDay('2024-06-18'), month: toMonth('2024-12'), expiry: toDay('2024-11-20'), settle: 78 }]);
    const [first, second, third] = marketSummaries(workspace.context);
    // The 20th to the 27th: the 19th is a holiday, and the 28th is today.
    expect(first).toMatchObject({ market: { id: 'CL' }, prices: { daysBehind: 6 } });
    expect(second).toMatchObject({ market: { id: 'SIM' }, builtIn: false, prices: { daysBehind: null } });
    expect(third.prices).toBeNull();
  });

  it.each([true, false])('loses a deleted market, with its portfolios: %s', async (withPortfolios) => {
    await call('markets.addSample', {});
    await call('portfolios.create', { name: 'Book', positions: standardPortfolio('SIM') });
    await call('markets.delete', { market: 'SIM', withPortfolios });
    expect((await call('markets.list', {})).filter(({ prices }) => prices)).toEqual([]);
    expect(await call('portfolios.list', {})).toHaveLength(withPortfolios ? 0 : 1);
    expect(findMarket(db, 'SIM') === undefined).toBe(withPortfolios);
  });
});

describe('curves', () => {
  const parabola = (date, level, daysAway) =>
    daysAway.map((days, i) => {
      const years = (toDay('2024-06-28') + days - toDay(date)) / 365;
      const settle = level + 4 * years - 2 * years ** 2;
      return { day: toDay(date), month: toMonth('2024-07') + i, expiry: toDay('2024-06-28') + days, settle };
    });

  it('give the last trading day before a weekend, fitted without the expiring contract', async () => {
    const days = [2, 40, 100, 200];
    store([...parabola('2024-06-27', 59, days), ...parabola('2024-06-28', 60, days)]);
    const curve = await call('markets.curve', { market, date: '2024-06-30' });
    expect(curve).toMatchObject({ date: '2024-06-28', previous: '2024-06-27', next: null, lacking: 0 });
    expect(Object.values(curve.fit)).toEqual([60, 4, -2, 1].map((value) => expect.closeTo(value, 8)));
    expect(curve.quotes.map(({ fitted }) => fitted !== null)).toEqual([false, true, true, true]);
    expect(curve.quotes[1].change).toBeCloseTo(1, 1);
  });

  it('say how many contracts a thin market lacks', async () => {
    store(parabola('2024-06-28', 60, [40]));
    expect(await call('markets.curve', { market })).toMatchObject({ fit: null, lacking: 2 });
    expect(await call('markets.factors', { market })).toMatchObject({ level: [null], unfitted: 1, lacking: 2 });
  });

  it('leave a gap among the nearbys where a price is missing', async () => {
    store([...parabola('2024-06-27', 59, [40, 100]), ...parabola('2024-06-28', 60, [40, 100]).slice(1)]);
    const { fronts, nearbys } = await call('markets.nearbys', { market });
    expect(fronts).toEqual(['2024-07', '2024-07']);
    expect(nearbys.map(({ settles }) => settles.map((settle) => settle && Math.round(settle)))).toEqual([
      [59, null],
      [60, 61],
    ]);
  });

  it('never show a roll as a change', async () => {
    store(clean);
    const [before, after] = await Promise.all(
      ['2019-07-22', '2019-07-23'].map((date) => call('markets.curve', { market, date })),
    );
    expect(after.quotes[0].change).toBe(after.quotes[0].settle - before.quotes[1].settle);
    expect(after.quotes.at(-1).change).toBeNull();
  });
});

describe('flags', () => {
  const quote = { date: '2019-09-04', contract: '2020-03' };
  const isSuspect = ({ day, month }) => day === toDay(quote.date) && month === toMonth(quote.contract);
  const flags = () => call('quality.flags', { market });
  const resolve = async (action) => call('quality.resolve', { market, flags: [(await flags())[0].id], action });
  const warnings = (from, to) => dataNotices(db, { market: testMarket() }, toDay(from), toDay(to)).map(describeNotice);

  it('warn of a window that holds them until they are accepted, and again once the price is revised', async () => {
    storeWith(isSuspect, () => 99);
    expect(warnings('2019-09-05', '2019-10-31')).toEqual([]);
    expect(warnings('2019-07-01', '2019-09-04')).toEqual([expect.stringContaining('1 open flag: spike on 2019-09-04')]);
    await resolve('accept');
    expect(warnings('2019-07-01', '2019-10-31')).toEqual([]);
    storeWith(isSuspect, () => 120);
    expect(warnings('2019-07-01', '2019-10-31')).toHaveLength(1);
  });

  it('open on the suspect contract and its neighbours', async () => {
    storeWith(isSuspect, () => 99);
    const detail = await call('quality.detail', { market, flag: (await flags())[0].id });
    expect(detail).toMatchObject({ suspect: { ...quote, settle: 99 }, flagged: [[quote.date, 99]] });
    expect(detail.lines.map(({ name }) => name)).toEqual(['Mar 20', 'Feb 20', 'Apr 20']);
  });

  it('go when the price is corrected, and come back when it is restored', async () => {
    storeWith(isSuspect, () => 99);
    const { settle } = clean.find(isSuspect);
    await call('quality.edit', { market, quote, settle });
    expect(await flags()).toEqual([]);
    expect(await call('quality.edits', { market })).toMatchObject([{ ...quote, original: 99, settle }]);
    await call('quality.restore', { market, quotes: [quote] });
    expect(await flags()).toMatchObject([{ kind: 'spike' }]);
  });

  it('do not report the gap that excluding a day leaves', async () => {
    storeWith(
      ({ day }) => day === toDay(quote.date),
      () => 0,
    );
    await resolve('exclude');
    expect(await flags()).toEqual([]);
    expect(readHistory(db, testMarket()).days).not.toContain(toDay(quote.date));
  });

  it('rescale a stretch in cents to the very prices', async () => {
    storeWith(
      ({ day }) => day >= toDay(quote.date),
      (settle) => Math.round(100 * settle),
    );
    await resolve('rescale');
    expect(readHistory(db, testMarket()).settles).toEqual(months.settles);
  });

  it('refuse an action that does not suit them, an unknown id, and a market with no prices', async () => {
    await expect(flags()).rejects.toThrow('CL has no prices');
    storeWith(isSuspect, () => 99);
    await expect(resolve('rescale')).rejects.toThrow(/cannot rescale/);
    await expect(call('quality.resolve', { market, flags: ['x'], action: 'accept' })).rejects.toThrow('no flag x');
  });
});

describe('rates', () => {
  it('refuse per cent typed as a fraction', async () => {
    await expect(call('rates.setFlat', { rate: 4.5 })).rejects.toThrow('4.5% is 0.045');
  });

  it('keep one rate for a pair, whichever way round', async () => {
    await call('rates.setExchange', { from: 'EUR', to: 'USD', rate: 1.1 });
    await call('rates.setExchange', { from: 'GBP', to: 'USD', rate: 1.3 });
    await call('rates.setExchange', { from: 'USD', to: 'EUR', rate: 0.8 });
    await call('rates.setExchange', { from: 'USD', to: 'GBP', rate: null });
    expect(readRates(db).exchange).toEqual([{ from: 'USD', to: 'EUR', rate: 0.8 }]);
  });

  it('replace a date’s zero curve whole, and show the one in force', async () => {
    const curve = (date, ...years) => ({ date, years, rates: years.map((year) => year / 100) });
    saveZeroCurves(db, [curve('2024-02-01', 1, 2), curve('2024-01-02', 1, 5)]);
    saveZeroCurves(db, [curve('2024-01-02', 3)]);
    const { zeroCurves } = await call('rates.read', { date: '2024-01-31' });
    expect(zeroCurves).toMatchObject({ count: 2, lastDate: '2024-02-01', shown: curve('2024-01-02', 3) });
  });
});
