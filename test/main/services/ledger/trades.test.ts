import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { saveMarket } from '../../../../main/store/markets.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { lineKey } from '../../../../shared/domain/ledger/lines.ts';
import { PNL_BREAKDOWNS } from '../../../../shared/domain/ledger/pnl.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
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

const totals = ({ days }) => days.map(({ total }) => total);
const cents = (amounts: number[]) => amounts.reduce((all, amount) => all + Math.round(100 * amount), 0);

describe('trades', () => {
  it('close first in, first out', async () => {
    const desk = await ledgerBench();
    await desk.trade(
      `A,${MON},Oil,future,CLZ25,10,61`,
      `B,${TUE},Oil,future,CLZ25,5,62.5`,
      `C,${THU},Oil,future,CLZ25,-12,61.2`,
    );
    const pnl = await desk.pnl();
    // Ten from 61 and two from 62.5 go at 61.2, and three from 62.5 end at 61.4.
    expect(pnl).toMatchObject({
      realised: 2000 - 2600,
      unrealised: -3300,
      total: -3900,
      day: 1500,
      monthToDate: -3900,
    });
    expect(totals(pnl)).toEqual([5000, 2500, -2250, -10_650, 1500]);
    expect(await desk.held(WED)).toMatchObject([{ quantity: 15, tradePrice: 61.5 }]);
    const line = lineKey((await desk.held(FRI))[0]);
    expect(await desk.ask('trades.open', { asOf: FRI, line })).toMatchObject([
      { reference: 'B', quantity: 3, tradePrice: 62.5 },
    ]);
    expect(await desk.held(FRIDAY_BEFORE)).toEqual([]);
  });

  it('are amended and cancelled from their trade date, with every version kept', async () => {
    const desk = await ledgerBench();
    const monday = [`A,${MON},Oil,future,CLZ25,10,61`, `B,${MON},Oil,future,CLZ25,10,62`];
    await desk.trade(...monday);
    expect((await desk.trade(`C,${TUE},Oil,future,CLZ25,-10,63`)).counts).toMatchObject({ new: 1, closed: 0 });
    const amended = await desk.trade(`A,${MON},Oil,future,CLZ25,10,60`);
    expect(amended.changes).toMatchObject([{ kind: 'changed', trade: 'A', detail: 'Trade price 61 to 60' }]);
    // A keeps its place ahead of B.
    expect((await desk.pnl()).realised).toBe(30_000);
    expect((await desk.trade(...monday)).notices).toMatchObject([{ code: 'already-imported', count: 1 }]);
    await desk.trade('A,,,,,,,,,,cancelled');
    expect(await desk.pnl()).toMatchObject({ realised: 10_000, unrealised: 0 });
    expect((await desk.ask('trades.history', { trade: 'A' })).map(({ kind }) => kind)).toEqual([
      'open',
      'amend',
      'cancel',
    ]);
    expect(() => desk.db.exec("UPDATE trade_events SET kind = 'open'")).toThrow('The record never changes');
  });

  it('leave a closed book its P&L and a VaR of zero', async () => {
    const desk = await ledgerBench();
    await desk.trade(`A,${MON},Oil,future,CLZ25,10,62.5`);
    await desk.ask('limits.set', { limit: { measure: 'var', book: 'Oil', amount: 1e6 } });
    expect((await desk.trade(`B,${TUE},Oil,future,CLZ25,-10,61.178`)).counts.closed).toBe(1);
    expect((await desk.pnl()).total).toBe(-13_220);
    expect(await desk.evening(TUE)).toMatchObject({ var: 0, pnl: -3220, limits: [{ status: 'within' }] });
    expect(await desk.evening(THU)).toMatchObject({ var: 0, pnl: 0 });
    expect((await desk.call('portfolios.value', { id: desk.portfolioId })).valuation.value.total).toBe(0);
  });

  it.each([
    [[`,${MON},Oil,future,CLZ25,1,61`], 'Row 2: A trade needs its trade id'],
    [['A,,Oil,future,CLZ25,1'], 'trade date and trade price'],
    [[`A,${MON},Oil,future,CLZ25,1,61`, `A,${MON},Oil,future,CLF26,-1,61`], 'also in row 2'],
  ])('are refused whole when %j', async (rows, reason) => {
    const desk = await ledgerBench(weekPrices((date) => date >= MON));
    await expect(desk.trade(...rows)).rejects.toThrow(reason);
    expect(await desk.ask('trades.list')).toEqual([]);
  });

  it('are entered, amended and cancelled by hand, and an id is never used twice', async () => {
    const desk = await ledgerBench();
    const trade = future('2025-12', 2, { reference: 'A', tradeDate: MON, tradePrice: 61 });
    await desk.ask('trades.enter', { trade });
    await expect(desk.ask('trades.enter', { trade })).rejects.toThrow('already a trade A');
    await desk.ask('trades.enter', { trade: { ...trade, quantity: 3000, quantityIn: 'units' }, amends: 'A' });
    expect(await desk.held()).toMatchObject([{ quantity: 3, quantityIn: 'lots' }]);
    await desk.ask('trades.cancel', { trade: 'A' });
    expect([await desk.held(), await desk.ask('trades.list')]).toMatchObject([[], [{ kind: 'cancel' }]]);
  });

  it('pass over a cancelled row that names no trade', async () => {
    const { trade } = await ledgerBench();
    const { notices, unchanged } = await trade(
      `A,${MON},Oil,future,CLZ25,1,61`,
      `,${MON},Oil,future,CLZ25,5,61,,,,cancelled`,
    );
    expect([unchanged, notices.map(({ code }) => code)]).toEqual([0, ['cancelled-trade']]);
  });

  it('do not mix with files of positions', async () => {
    const [traded, stated] = [await ledgerBench(), await ledgerBench()];
    await traded.trade(`A,${MON},Oil,future,CLZ25,1,61`);
    await expect(traded.state(undefined, 'Oil,future,CLZ25,1')).rejects.toThrow('follow from its trades');
    await stated.state(undefined, 'Oil,future,CLZ25,1');
    await expect(stated.trade(`A,${MON},Oil,future,CLZ25,1,61`)).rejects.toThrow('kept as positions');
  });
});

describe('an option at expiry', () => {
  it.each([
    ['call', 54, 100, 100],
    ['put', 70, 100, -100],
    ['call', 54, -100, -100],
    ['call', 70, 100, 0],
  ])('a %s at %d, %d lots, leaves %d futures', async (right, strike, lots, futures) => {
    const desk = await ledgerBench();
    await desk.trade(`A,${MON},Oil,${right},CLZ25,${lots},7,${strike},${TUE},30%`);
    expect(await desk.held(TUE)).toMatchObject(
      futures ? [{ type: 'future', quantity: futures, tradePrice: strike }] : [],
    );
    expect(await desk.pnl()).toMatchObject({
      realised: -7000 * lots,
      unrealised: Math.round(1000 * futures * (61.4 - strike)) + 0,
    });
  });

  it('has its future’s VaR on its last day, however the portfolio is kept', async () => {
    const [traded, stated, undated, plain] = [
      await ledgerBench(),
      await ledgerBench(),
      await ledgerBench(),
      await ledgerBench(),
    ];
    await traded.trade(`A,${MON},Oil,call,CLZ25,100,7,54,${TUE},30%`);
    await stated.state(MON, `Oil,call,CLZ25,100,7,,54,${TUE},30%`);
    await undated.state(undefined, `Oil,call,CLZ25,100,7,,54,${TUE},30%`);
    await plain.state(undefined, 'Oil,future,CLZ25,100');
    const riskOf = async (desk, asOf) => (await desk.ask('risk.run', { asOf })).result;
    for (const desk of [traded, stated, undated])
      expect((await riskOf(desk, TUE)).var).toBeCloseTo((await riskOf(plain, TUE)).var, 4);
    for (const desk of [traded, stated]) {
      const { var: valueAtRisk, dayPnl } = await riskOf(desk, WED);
      expect([valueAtRisk, dayPnl.total]).toEqual([expect.closeTo((await riskOf(plain, WED)).var, 4), -15_000]);
      expect(dayPnl.causes.newTrades).toBe(0);
    }
    expect((await riskOf(undated, WED)).notices).toContainEqual(expect.objectContaining({ code: 'exercise-not-held' }));
  });

  it('is not exercised twice when the trades book the exercise', async () => {
    const desk = await ledgerBench();
    await desk.trade(
      `A,${MON},Oil,call,CLZ25,5,7,54,${TUE},30%`,
      `B,${TUE},Oil,call,CLZ25,-5,0,54,${TUE},30%`,
      `C,${TUE},Oil,future,CLZ25,5,54`,
    );
    expect(await desk.held(FRI)).toMatchObject([{ quantity: 5 }]);
    expect((await desk.pnl()).total).toBe(2000);
  });
});

describe('P&L', () => {
  const settles = new Map(
    weekPrices()
      .split('\n')
      .map((line) => line.split(','))
      .map(([date, contract, , settle]) => [date + contract, Number(settle)]),
  );

  it('realises a future at its last settlement, and stops there', async () => {
    const desk = await ledgerBench();
    await desk.trade('A,2025-06-16,Oil,future,CLN25,3,60');
    const pnl = await desk.pnl('2025-06-16', FRI);
    expect(pnl).toMatchObject({ realised: Math.round(3000 * (settles.get('2025-06-20CLN25') - 60)), unrealised: 0 });
    expect(totals(pnl).slice(-5)).toEqual([0, 0, 0, 0, 0]);
    await desk.trade(`B,${TUE},Oil,future,CLN25,1,60`);
    expect((await desk.pnl()).notices).toMatchObject([{ code: 'traded-after-expiry' }]);
  });

  it('of a forward that was closed early comes to its cash by delivery', async () => {
    const desk = await ledgerBench();
    await desk.call('rates.setFlat', { rate: 0.1 });
    await desk.trade('A,2025-03-03,Oil,forward,CLN25,10,60', 'B,2025-03-10,Oil,forward,CLN25,-10,65');
    expect((await desk.pnl('2025-03-03', '2025-03-10')).realised).toBeCloseTo(50_000 * Math.exp((-0.1 * 102) / 365), 1);
    expect(await desk.pnl('2025-03-03', FRI)).toMatchObject({ realised: 50_000, unrealised: 0 });
  });

  it('is in one currency, and stays in it when a market is closed out', async () => {
    const desk = await ledgerBench();
    saveMarket(desk.db, {
      ...builtInMarket('CL'),
      id: 'EURO',
      name: 'Euro crude',
      currency: 'EUR',
      aliases: [],
      optionSymbols: [],
    });
    await desk.run(weekPrices().replaceAll('CL', 'EURO'), { market: 'EURO' });
    await desk.call('rates.setExchange', { from: 'EUR', to: 'USD', rate: 1.2 });
    await desk.trade(
      `A,${MON},Oil,future,CLZ25,1,61`,
      `B,${TUE},Oil,future,CLZ25,-1,62`,
      `C,${MON},Oil,future,EUROZ25,1,61`,
    );
    expect(await desk.pnl(MON, FRI, 'market')).toMatchObject({
      currency: 'USD',
      total: 1480,
      parts: [{ total: 1000 }, { total: 480 }],
    });
    expect(await desk.evening(FRI)).toMatchObject({ currency: 'USD', pnl: 600 });
  });

  it('converts a gain for good when it is realised, and what is open at each day’s rate', async () => {
    const desk = await ledgerBench();
    const pounds = { [FRIDAY_BEFORE]: 0.7, [MON]: 0.8, [TUE]: 0.75, [WED]: 0.7, [THU]: 0.9, [FRI]: 0.85 };
    await desk.run(['date,USDGBP', ...Object.entries(pounds).map((row) => row.join())].join('\n'));
    await desk.trade(`A,${MON},Oil,future,CLZ25,3,61`, `B,${TUE},Oil,future,CLZ25,-1,62.2`);
    // Three lots gain $1,500 on Monday. One realises $1,200, and two stand at $2,000, $1,700, −$200 and $800.
    const open = [1500 * 0.8, 2000 * 0.75, 1700 * 0.7, -200 * 0.9, 800 * 0.85];
    const days = open.map((gain, i) => ({
      realised: i === 1 ? 900 : 0,
      unrealised: expect.closeTo(gain - (open[i - 1] ?? 0), 6),
    }));
    const inPounds = (from) => desk.ask('pnl.period', { from, to: FRI, by: 'book', currency: 'GBP' });
    expect(await inPounds(MON)).toMatchObject({ currency: 'GBP', total: 1580, realised: 900, days });
    expect(await inPounds(THU)).toMatchObject({ total: -510, realised: 0 });

    const { dayPnl } = (await desk.ask('risk.run', { asOf: THU, currency: 'GBP' })).result;
    // The price falls $1,900 at Wednesday's rate, and then the loss of $200 is converted at Thursday's.
    expect(dayPnl).toMatchObject({ total: expect.closeTo(-1370, 6), causes: { currency: expect.closeTo(-40, 6) } });
  });

  it('converts the premium of an open option at the day’s rate too, so that only its gain is exposed', async () => {
    const desk = await ledgerBench();
    await desk.run(['date,USDGBP', `${FRIDAY_BEFORE},0.8`, `${WED},0.7`, `${FRI},0.9`].join('\n'));
    await desk.trade(`A,${MON},Oil,call,CLZ25,2,3,62,,30%`, `B,${WED},Oil,call,CLZ25,-1,3.5,62,,30%`);
    const inPounds = await desk.ask('pnl.period', { from: MON, to: FRI, by: 'book', currency: 'GBP' });
    const inDollars = await desk.pnl();
    expect(inDollars.realised).toBe(500);
    expect(inPounds).toMatchObject({ realised: 350, unrealised: expect.closeTo(0.9 * inDollars.unrealised, 1) });
  });

  it('adds up to the cent by day, by part and across periods, and equals each trade valued alone', async () => {
    const desk = await ledgerBench();
    await desk.call('rates.setFlat', { rate: 0.05 });
    const dates = ['2025-05-27', '2025-05-30', '2025-06-02', '2025-06-07', '2025-06-18', MON, TUE, WED, FRI];
    const kinds = [
      'future,CLZ25,#,@',
      'future,CLQ25,#,@',
      'forward,CLF26,#,@',
      'swap,CLU25,#,@',
      'call,CLZ25,#,3.17,62,,31%',
      'put,CLH26,#,4.05,60,,28%',
    ];
    const trade = fc.record({
      date: fc.constantFrom(...dates),
      book: fc.constantFrom('Oil/Flat', 'Oil/Options', 'Other'),
      kind: fc.constantFrom(...kinds),
      lots: fc.integer({ min: -90, max: 90 }).map((tenths) => tenths / 10),
      price: fc.integer({ min: 58_000, max: 66_000 }).map((price) => price / 1000),
    });
    let count = 0;
    const property = fc.asyncProperty(
      fc.array(trade, { minLength: 1, maxLength: 25 }),
      fc.constantFrom(...dates.slice(0, -1)),
      async (trades, cut) => {
        const name = `Desk ${count++}`;
        const rows = trades.map(
          ({ date, book, kind, lots, price }, i) =>
            `T${i},${date},${book},${kind.replace('#', `${lots || 1}`).replace('@', `${price}`)}`,
        );
        const { portfolio } = await desk.call('trades.import', { name, from: { text: tradesFile(...rows) } });
        const pnl = (from, to, by = 'book') => desk.call('pnl.period', { portfolioId: portfolio.id, from, to, by });
        const whole = await pnl(dates[0], FRI);
        expect(cents(totals(whole))).toBe(cents([whole.total]));
        expect(cents([whole.realised, whole.unrealised])).toBe(cents([whole.total]));
        for (const by of PNL_BREAKDOWNS)
          expect(cents((await pnl(dates[0], FRI, by)).parts.map(({ total }) => total))).toBe(cents([whole.total]));
        expect([...(await pnl(dates[0], cut)).days, ...(await pnl(toIso(toDay(cut) + 1), FRI)).days]).toEqual(
          whole.days,
        );

        const { portfolio: apart } = await desk.call('portfolios.import', {
          name: `${name} apart`,
          from: { text: tradesFile(...rows) },
        });
        const { valuation } = await desk.call('portfolios.value', { id: apart.id });
        expect(Math.abs(whole.total - valuation.value.pnl)).toBeLessThan(0.01 * trades.length + 0.01);
      },
    );
    await fc.assert(property, { numRuns: 15, seed: 14 });
  });
});
