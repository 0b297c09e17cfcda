import { describe, expect, it } from 'vitest';
import { tradedBooks } from '../../../../main/services/ledger/holdings.ts';
import { heldMarkets, ledgerMarkets, tradedMarkets } from '../../../../main/services/ledger/markets.ts';
import { breachLog } from '../../../../main/services/official/breaches.ts';
import { makeOfficial } from '../../../../main/services/official/days.ts';
import { summaryOf } from '../../../../main/services/portfolios/catalogue.ts';
import { runRisk } from '../../../../main/services/risk/run-risk.ts';
import { recordReport } from '../../../../main/store/reports.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { lineKey } from '../../../../shared/domain/ledger/lines.ts';
import { NO_BOOK } from '../../../../shared/domain/risk/run.ts';
import { lines } from '../../../support/imports.ts';
import {
  FRI,
  FRIDAY_BEFORE,
  ledgerBench,
  MON,
  THU,
  tradesFile,
  TUE,
  WED,
  weekPrices,
} from '../../../support/ledger.ts';
import { future } from '../../../support/risk.ts';

const codesOf = ({ notices }) => notices.map(({ code }) => code);
const bought = (id, date, lots, price = 61, book = 'Oil') => `${id},${date},${book},future,CLZ25,${lots},${price}`;
/** Enough prices for P&L, and quicker to import than those that VaR needs. */
const recent = weekPrices((date) => date >= '2025-05-27');
const byHand = (reference, more = {}) => future('2025-12', 2, { reference, tradeDate: MON, tradePrice: 61, ...more });

describe('a trade entered by hand', () => {
  it('takes a new id, is amended under it, and is cancelled and brought back', async () => {
    const { ask, held } = await ledgerBench(recent);
    const changes = async (method, request) =>
      (await ask(method, request)).changes.map(({ kind, detail }) => `${kind}: ${detail}`);
    expect(await changes('trades.enter', { trade: byHand('A') })).toEqual([`new: at 61 on ${MON}`]);
    await expect(ask('trades.enter', { trade: byHand('A') })).rejects.toThrow('already a trade A');
    await expect(ask('trades.enter', { trade: byHand('B'), amends: 'A' })).rejects.toThrow('keeps its id');
    await expect(
      ask('trades.enter', { trade: byHand('B', { contract: { kind: 'nearby', rank: 2 } }) }),
    ).rejects.toThrow('not a rank');
    const inBarrels = byHand('A', { quantity: 3000, quantityIn: 'units', book: 'Oil' });
    expect((await changes('trades.enter', { trade: inBarrels, amends: 'A' }))[0]).toMatch(
      /^changed: .*Quantity 2 to 3/,
    );
    expect(await held()).toMatchObject([{ quantity: 3, quantityIn: 'lots' }]);
    await expect(ask('trades.cancel', { trade: 'B' })).rejects.toThrow('There is no trade B');
    for (let round = 0; round < 2; round++) {
      expect((await changes('trades.cancel', { trade: 'A' }))[0]).toBe(`cancelled: at 61 on ${MON}`);
      expect(await changes('trades.cancel', { trade: 'A' })).toEqual([]);
      expect(await changes('trades.enter', { trade: byHand('A'), amends: 'A' })).toEqual([
        'changed: no longer cancelled',
      ]);
    }
  });
});

describe('a file of trades', () => {
  it('is booked in the order of its rows, and counts what it left alone', async () => {
    const { trade, held, ask } = await ledgerBench(recent);
    await trade(bought('A', MON, 1), bought('B', TUE, 2));
    const cancelled = (id) => `${id},,,,,,,,,,cancelled`;
    const report = await trade(
      bought('A', MON, 1),
      cancelled('B'),
      bought('B', TUE, 4),
      cancelled('X'),
      cancelled('Y'),
      bought('C', '2025-07-02', 8),
    );
    expect(report).toMatchObject({
      unchanged: 1,
      counts: { new: 1, changed: 1 },
      notices: [{ code: 'unknown-cancellations', first: 'X', count: 2 }, { code: 'cancelled-trade' }],
    });
    expect([await held(FRI), await held()]).toMatchObject([[{ quantity: 5 }], [{ quantity: 13 }]]);
    expect(await ask('trades.list', { from: TUE, to: FRI })).toHaveLength(1);
    expect(codesOf(await trade(bought('A', MON, 1), bought('B', TUE, 4)))).toEqual([]);
  });

  it('skips its bad rows only when asked, and lists them in order', async () => {
    const { call } = await ledgerBench(recent);
    const text = tradesFile(bought('', MON, 1), bought('B', MON, 'many'), bought('C', MON, 1));
    const { skipped, counts } = await call('trades.import', { name: 'Desk', from: { text }, skipBadRows: true });
    expect([skipped.map(({ row }) => row), counts.new]).toEqual([[2, 3], 1]);
  });

  it('marks an option in every book at its latest trade', async () => {
    const { trade, held } = await ledgerBench(recent);
    const call = (id, date, book, volatility) => `${id},${date},${book},call,CLZ25,1,4,62,,${volatility}%`;
    await trade(call('A', WED, 'One', 35), call('B', MON, 'Two', 30), call('C', MON, 'One', 32));
    const marks = async (date) => (await held(date)).map(({ volatility }) => volatility.value);
    expect([await marks(TUE), await marks(WED)]).toEqual([
      [0.32, 0.32],
      [0.35, 0.35],
    ]);
  });
});

describe('P&L over a period', () => {
  it('is for the month to the latest prices unless dates are given, with the year beside it', async () => {
    const { trade, ask, pnl } = await ledgerBench(recent);
    await trade(bought('A', '2025-05-28', 1, 50));
    const [june, may] = [await ask('pnl.period', { by: 'book' }), await pnl('2025-05-01', '2025-05-31')];
    expect(june).toMatchObject({
      from: '2025-06-01',
      to: FRI,
      day: 500,
      monthToDate: june.total,
      yearToDate: 11_400,
      notices: [],
    });
    expect([may.to, may.days.at(-1).date, may.total + june.total]).toEqual(['2025-05-31', '2025-05-30', 11_400]);
    expect(await pnl(FRI, '2025-07-04')).toMatchObject({
      to: FRI,
      total: 500,
      notices: [{ code: 'earlier-as-of', asOf: FRI }],
    });
    expect(await pnl('2025-06-21', '2025-06-22')).toMatchObject({ total: 0, days: [] });
    await expect(pnl(TUE, MON)).rejects.toThrow('after it ends');
  });

  it('lists positions by size and books in order, and leaves out those with no P&L', async () => {
    const { trade, pnl } = await ledgerBench(recent);
    await trade(
      bought('A', MON, 1, 61, 'Z'),
      bought('B', MON, -5, 61, 'M'),
      bought('C', MON, 2, 61, ''),
      bought('D', MON, 1, 61, 'Flat'),
      bought('E', MON, -1, 61, 'Flat'),
    );
    expect((await pnl(MON, FRI, 'position')).parts.map(({ book, total }) => [book, total])).toEqual([
      ['M', -2000],
      [undefined, 800],
      ['Z', 400],
    ]);
    const names = (await pnl()).parts.map(({ name }) => name);
    expect([names.length, names.filter((name) => name !== NO_BOOK)]).toEqual([3, ['M', 'Z']]);
  });

  it('puts a day’s trading apart from the market’s move', async () => {
    const { trade, pnl } = await ledgerBench(recent);
    await trade(bought('A', MON, 10), bought('B', TUE, 1, 60));
    const traded = async (from, to) =>
      (await pnl(from, to, 'cause')).parts.find(({ name }) => /trad/i.test(name))?.total ?? 0;
    expect([await traded(TUE, TUE), await traded(MON, TUE), await traded(WED, FRI)]).toEqual([2000, 7000, 0]);
  });

  it('says when an open market’s prices have stopped', async () => {
    const { trade, pnl, run } = await ledgerBench(recent);
    await run(lines('date,NGZ25', `${MON},4`, `${TUE},4.1`));
    await trade(bought('A', MON, 1), `B,${MON},Gas,future,NGZ25,1,4`);
    expect([codesOf(await pnl(MON, TUE)), (await pnl()).notices]).toMatchObject([
      [],
      [{ code: 'market-behind', market: 'NG', asOf: TUE }],
    ]);
    await trade(`C,${TUE},Gas,future,NGZ25,-1,4`);
    expect(codesOf(await pnl())).toEqual([]);
  });

  it('says on the first file’s day, and no other, that positions were brought forward', async () => {
    const { state, pnl } = await ledgerBench(recent);
    await state(TUE, 'Oil,future,CLZ25,10,60');
    const isSaid = async (day) => codesOf(await pnl(day, day)).includes('brought-forward');
    expect([await isSaid(MON), await isSaid(TUE), await isSaid(WED)]).toEqual([false, true, false]);
  });
});

describe('the markets of a ledger', () => {
  it('of trades are those open on a day, or else those last traded', async () => {
    const { trade, db, portfolioId } = await ledgerBench(recent);
    await trade(
      bought('A', MON, 1),
      bought('B', WED, -1),
      `C,${TUE},Gas,future,NGZ25,1,4`,
      `D,${THU},Gas,future,NGZ25,-1,4`,
    );
    const on = (date) => tradedMarkets(db, portfolioId, date).join();
    expect([FRIDAY_BEFORE, MON, TUE, WED, THU, FRI, undefined].map(on)).toEqual([
      'CL,NG',
      'CL',
      'CL,NG',
      'CL,NG',
      'NG',
      'NG',
      'NG',
    ]);
    expect([MON, TUE].map((date) => tradedBooks(db, portfolioId, toDay(date)))).toEqual([['Oil'], ['Gas', 'Oil']]);
  });

  it('may have no prices yet, and what is held in them is still listed', async () => {
    const { trade, held } = await ledgerBench(recent);
    await trade(bought('A', MON, 1), `B,${MON},Gas,future,NGZ25,1,4`);
    expect((await held(TUE)).map(({ market }) => market).sort()).toEqual(['CL', 'NG']);
  });

  it('of files are those of the file that stands, and all so far for its P&L', async () => {
    const { state, db, portfolioId } = await ledgerBench(recent);
    await state(MON, 'Gas,future,NGZ25,1');
    await state(WED, 'Oil,future,CLZ25,1');
    const summary = summaryOf(db, portfolioId);
    expect([FRIDAY_BEFORE, TUE, WED, undefined].map((date) => heldMarkets(db, summary, date).join())).toEqual([
      'NG',
      'NG',
      'CL',
      'CL',
    ]);
    expect([TUE, WED].map((date) => ledgerMarkets(db, summary, toDay(date)).join())).toEqual(['NG', 'CL,NG']);
  });
});

it('says what a file of positions did, dated or not', async () => {
  const { call, state, ask, held } = await ledgerBench(recent);
  const load = (lots, more = {}) =>
    call('portfolios.import', { name: 'New', from: { text: `type,contract,quantity\nfuture,CLZ25,${lots}` }, ...more });
  const outcomes = [await load(1), await load(1), await load(2), await load(3, { append: true })];
  expect(outcomes.map(({ outcome, before }) => `${outcome} ${before}`)).toEqual([
    'created 0',
    'unchanged 1',
    'replaced 1',
    'appended 1',
  ]);
  expect(outcomes[3]).toMatchObject({
    portfolio: { count: 2 },
    notices: [],
    changes: [{ position: 'Long 5 lots CL Dec 25 future', detail: 'was 2' }],
  });

  expect(codesOf(await state(undefined, 'Oil,future,CLZ25,1,60', 'Oil,future,CLF26,2,60,61'))).toEqual(['closed-rows']);
  const { changes } = await state(MON, 'Oil,future,CLH26,-3,-1234.5', 'Oil,future,CLF26,2,60,61');
  expect(changes.map(({ kind, position, detail }) => `${kind}: ${position}, ${detail}`).sort()).toEqual([
    'closed: Long 1 lot CL Dec 25 future, no closing price',
    'closed: Long 2 lots CL Jan 26 future, closed at 61',
    'new: Short 3 lots CL Mar 26 future, at −1,234.5',
  ]);
  await state(WED, 'Oil,future,CLZ25,7');
  await load(4, { name: 'Desk', asOf: TUE, append: true });
  expect(await held(TUE)).toMatchObject([{ quantity: -3 }, { quantity: 4 }]);
  expect(await ask('trades.open', { asOf: TUE, line: lineKey((await held(TUE))[1]) })).toMatchObject([{ quantity: 4 }]);
});

describe('official days', () => {
  async function desk() {
    const bench = await ledgerBench(weekPrices((date) => date >= '2025-05-01'));
    const setSettings = (more = {}) =>
      bench.ask('risk.saveSettings', { settings: { scheme: 'HS250', window: 20, ...more } });
    await setSettings();
    await bench.trade(bought('A', MON, 10));
    const close = async (asOf) =>
      makeOfficial(bench.context, runRisk(bench.context, { portfolioId: bench.portfolioId, asOf }));
    return { ...bench, close, setSettings };
  }
  const lots = (amount) => ({ limit: { measure: 'lots', market: 'CL', amount } });

  it('give each run its standing, and each rerun its reason', async () => {
    const { close, ask, call, setSettings } = await desk();
    const relationOf = async (runId) => (await call('days.standing', { runId })).relation;
    const first = await close(TUE);
    expect([first.reason, await relationOf(first.runId), await relationOf((await ask('risk.run')).id)]).toEqual([
      null,
      'reported',
      'unofficial',
    ]);
    await call('stress.delete', { id: 1 });
    expect(await relationOf((await ask('risk.run', { asOf: TUE })).id)).toBe('same');
    expect((await close(TUE)).reason).toBe('Rerun after a change in settings.');
    await ask('limits.set', lots(50));
    expect((await close(TUE)).reason).toMatch(/in limits/);
    await setSettings({ level: 0.9 });
    await call('rates.setFlat', { rate: 0.01 });
    expect((await close(TUE)).reason).toMatch(/settings, rates/);
    expect([await relationOf(first.runId), (await ask('days.list')).length]).toEqual(['superseded', 1]);
    await expect(ask('days.accept', { asOf: TUE, comment: 'Fine' })).rejects.toThrow('not a provisional day');
  });

  it('stand for a past date, and for the weekend after it, but not for the latest', async () => {
    const { close, ask } = await desk();
    for (const day of [FRIDAY_BEFORE, FRI]) await close(day);
    const past = async (asOf) => (await ask('days.past', { asOf }))?.asOf;
    expect([await past('2025-06-22'), await past(MON), await past(FRI)]).toEqual([FRIDAY_BEFORE, undefined, undefined]);
  });

  it('keep the outcomes and the books’ VaR that were reported, whatever is revised later', async () => {
    const { close, ask, call, trade } = await desk();
    await close(MON);
    const tuesday = await close(TUE);
    await call('quality.edit', { market: 'CL', quote: { date: MON, contract: '2025-12' }, settle: 61.4 });
    await trade(bought('A', MON, 20), bought('B', MON, 1, 61, 'Other'));
    const { result } = await call('risk.get', { id: (await close(WED)).runId });
    expect(result.tree[1]).toMatchObject({ book: 'Oil', previousVar: tuesday.var });
    expect((await ask('days.backtest')).daily[0].hypothetical).toBe(5000);
  });

  it('are counted when a change reaches back to them', async () => {
    const { close, trade } = await desk();
    for (const day of [MON, TUE, WED]) await close(day);
    expect((await trade(bought('B', THU, 1), bought('C', TUE, 1))).notices).toMatchObject([{ date: TUE, count: 2 }]);
    expect((await trade(bought('C', THU, 1))).notices).toMatchObject([{ date: TUE, count: 2 }]);
    expect((await trade(bought('D', THU, 1))).notices).toEqual([]);
  });

  it('are backtested between two dates, over a gap, and only at one day and in the light at 0.99', async () => {
    const { close, ask, setSettings } = await desk();
    await close(MON);
    await setSettings({ level: 0.9 });
    await close(WED);
    await setSettings({ horizon: 2, draws: 100 });
    for (const day of [THU, FRI]) await close(day);
    expect(await ask('days.backtest')).toMatchObject({
      daily: [
        { asOf: MON, date: TUE, hypothetical: 5000, actual: 5000 },
        { asOf: WED, hypothetical: -9500, actual: -9500 },
      ],
      trafficLight: { days: 1 },
      notices: [{ code: 'days-not-backtested', date: THU, count: 1 }],
    });
    expect(await ask('days.backtest', { from: WED, to: WED })).toMatchObject({
      days: 1,
      trafficLight: null,
      notices: [],
    });
  });

  it('log a breach at its worst, with the comments that are about it', async () => {
    const { close, ask, trade, db, portfolioId } = await desk();
    await ask('limits.set', lots(8));
    await trade(bought('B', TUE, 5), bought('C', WED, -4), bought('D', THU, -9), bought('E', FRI, 7));
    for (const day of [MON, TUE, WED, THU, FRI]) await close(day);
    const [latest, first] = await ask('breaches.list');
    expect([first, latest]).toMatchObject([
      { from: MON, to: WED, days: 3, used: 15, excess: 7, status: 'ended' },
      { from: FRI, used: 9, status: 'open' },
    ]);
    await ask('breaches.comment', { id: first.id, comment: 'First' });
    await ask('breaches.comment', { id: latest.id, comment: 'Latest' });
    expect(await ask('breaches.list')).toMatchObject([
      { comments: [{ comment: 'Latest' }], signOff: null },
      { comments: [{ comment: 'First' }] },
    ]);
    expect(breachLog(db, portfolioId, TUE)).toMatchObject([{ to: TUE, status: 'open' }]);
    await expect(ask('breaches.comment', { id: 'none', comment: 'X' })).rejects.toThrow('There is no breach');
  });

  it('are adopted only from reported runs by the saved settings that were no look back', async () => {
    const { close, ask, db, context } = await desk();
    async function reported(asOf, settings = undefined) {
      const { id } = await ask('risk.run', { asOf, settings });
      recordReport(db, id, 'html', context.now());
      return id;
    }
    await ask('risk.run', { asOf: FRIDAY_BEFORE });
    const [tuesday, , trial] = [
      await reported(TUE),
      await reported(MON),
      await reported(WED, { scheme: 'EP250', window: 20 }),
    ];
    await reported(THU);
    await close(THU);
    expect((await ask('days.adoptable')).map(({ id }) => id)).toEqual([tuesday]);
    await expect(ask('days.adopt', { runIds: [trial] })).rejects.toThrow('tried other settings');
    await expect(ask('days.adopt', { portfolioId: 2, runIds: [tuesday] })).rejects.toThrow('another portfolio');
  });
});

it.each([
  ['oil_options 2025.csv', { kind: 'positions', portfolio: 'Oil options' }],
  ['oil.csv', { kind: 'positions', portfolio: 'Oil' }],
  ['boil.csv', { kind: 'positions' }],
  ['oil fills.csv', { kind: 'trades' }],
  ['desk.csv', { kind: 'trades', portfolio: 'Desk' }],
  ['desk holdings.csv', { kind: 'trades' }],
])('takes the evening’s %s for %o', async (name, use) => {
  const { call, trade, fileOf } = await ledgerBench(weekPrices((date) => date === FRI));
  await trade(bought('A', MON, 1));
  for (const portfolio of ['Oil', 'Oil options'])
    await call('portfolios.create', { name: portfolio, positions: [future('2025-12', 1)] });
  expect(await call('evening.recognise', { files: [fileOf('type,contract,quantity\nfuture,CLZ25,1', name)] })).toEqual([
    use,
  ]);
});
