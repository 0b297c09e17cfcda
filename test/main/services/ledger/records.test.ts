import { describe, expect, it } from 'vitest';
import { tradedBooks } from '../../../../main/services/ledger/holdings.ts';
import { heldMarkets, ledgerMarkets, tradedMarkets } from '../../../../main/services/ledger/markets.ts';
import { summaryOf } from '../../../../main/services/portfolios/catalogue.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { lineKey } from '../../../../shared/domain/ledger/lines.ts';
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
    expect(await changes('trades.enter', { trade: byHand('A') })).toEqual([`new: at 61.00 on ${MON}`]);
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
      expect((await changes('trades.cancel', { trade: 'A' }))[0]).toBe(`cancelled: at 61.00 on ${MON}`);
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

  it('takes no closing price, which has no date', async () => {
    const { call } = await ledgerBench(recent);
    const text = lines('trade id,trade date,contract,quantity,trade price,closing price', `A,${MON},CLZ25,1,61,62`);
    await expect(call('trades.import', { name: 'Desk', from: { text } })).rejects.toThrow(
      'Row 2: A closing price has no date',
    );
  });

  it('names each field that an amendment gives or takes away', async () => {
    const { trade } = await ledgerBench(recent);
    await trade(bought('A', MON, 1));
    const amended = async (book) => (await trade(bought('A', MON, 1, 61, book))).changes[0].detail;
    expect([await amended(''), await amended('Gas')]).toEqual(['Book Oil to none', 'Book none to Gas']);
  });

  it('lists an exercise among the trades that make up a position', async () => {
    const { trade, ask, held } = await ledgerBench(recent);
    await trade(bought('A', MON, 1), `B,${MON},Oil,call,CLZ25,5,7,54,${TUE},30%`);
    expect(await ask('trades.open', { asOf: WED, line: lineKey((await held(WED))[0]) })).toMatchObject([
      { reference: 'A', quantity: 1, tradePrice: 61, tradeDate: MON, book: 'Oil' },
      { reference: 'Exercise', quantity: 5, tradePrice: 54, tradeDate: TUE },
    ]);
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

  it('of trades leave out one whose only contract expired long ago', async () => {
    const { trade, db, portfolioId } = await ledgerBench(recent);
    await trade('A,2025-06-16,Oil,future,CLN25,3,60', 'B,2025-06-13,Gas,future,NGZ27,1,4');
    expect([FRIDAY_BEFORE, '2026-09-01'].map((date) => tradedMarkets(db, portfolioId, date).join())).toEqual([
      'CL,NG',
      'NG',
    ]);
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
    'closed: Long 2 lots CL Jan 26 future, closed at 61.00',
    'new: Short 3 lots CL Mar 26 future, at −1,234.50',
  ]);
  await state(WED, 'Oil,future,CLZ25,7');
  await load(4, { name: 'Desk', asOf: TUE, append: true });
  expect(await held(TUE)).toMatchObject([{ quantity: -3 }, { quantity: 4 }]);
  expect(await ask('trades.open', { asOf: TUE, line: lineKey((await held(TUE))[1]) })).toMatchObject([{ quantity: 4 }]);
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
