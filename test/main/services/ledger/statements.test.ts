import { describe, expect, it } from 'vitest';
import { PNL_CAUSES } from '../../../../shared/domain/risk/run.ts';
import { FRIDAY_BEFORE, ledgerBench, MON, THU, TUE, WED } from '../../../support/ledger.ts';

const totals = ({ days }) => days.map(({ total }) => total);

describe('dated files of positions', () => {
  it('say what was held on each day, and list what changed', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10,60', 'Oil,future,CLF26,-2');
    const wednesday = await desk.state(
      WED,
      'Oil,future,CLZ25,6,60',
      'Oil,future,CLZ25,4,60,62.1',
      'Gas,future,CLH26,1',
    );
    expect(wednesday.changes.map(({ kind, detail }) => `${kind} ${detail}`)).toEqual([
      'changed was 10, closed at 62.10',
      'closed no closing price',
      'new ',
    ]);
    const quantities = async (date) => (await desk.held(date)).map(({ quantity }) => quantity);
    expect([await quantities(FRIDAY_BEFORE), await quantities(TUE), await quantities(THU)]).toEqual([
      [],
      [10, -2],
      [6, 1],
    ]);
    await desk.state(TUE, 'Oil,future,CLZ25,7,60');
    expect([await quantities(TUE), await quantities(undefined)]).toEqual([[7], [6, 1]]);
    expect((await desk.state(TUE, 'Oil,future,CLZ25,7,60')).outcome).toBe('unchanged');
    expect(await desk.ask('ledger.entries')).toHaveLength(3);
  });

  it('realise at the closing price, once, and start from the first day’s settlement', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10,60');
    for (const day of [WED, THU]) await desk.state(day, 'Oil,future,CLZ25,6,60', 'Oil,future,CLZ25,4,60,62.1');
    const pnl = await desk.pnl();
    expect(totals(pnl)).toEqual([0, 5000, 400 - 900, -5700, 3000]);
    expect(pnl.realised).toBe(8400);
  });

  it('report the day on which everything is closed', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10,60');
    await desk.state(TUE, 'Oil,future,CLZ25,10,60,61.2');
    const { portfolios } = await desk.call('evening.run', { asOf: TUE, formats: ['html'] });
    expect(portfolios).toMatchObject([{ outcome: { value: { var: 0, pnl: -3000 } } }]);
  });

  it('take the settlement where they give no price, and say so', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10,60');
    await desk.state(TUE, 'Oil,future,CLZ25,12,63');
    const pnl = await desk.pnl(TUE, WED);
    expect(totals(pnl)).toEqual([5000, -1800]);
    expect(pnl.notices).toMatchObject([{ code: 'settlement-assumed', count: 1 }]);
  });

  it('move a renamed book’s positions at cost, with no P&L of their own', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10,50');
    await desk.state(TUE, 'Crude,future,CLZ25,10,50');
    expect(await desk.pnl()).toMatchObject({
      realised: 0,
      parts: [
        { name: 'Crude', total: -6000 },
        { name: 'Oil', total: 5000 },
      ],
    });
  });

  it.each([
    [
      'the option on its last day, then the future',
      [
        [TUE, `Oil,call,CLZ25,5,7,,54,${TUE},30%`],
        [WED, 'Oil,future,CLZ25,5,54'],
      ],
    ],
    ['the future from the last day', [[TUE, 'Oil,future,CLZ25,5,54']]],
    ['the future with no price', [[THU, 'Oil,future,CLZ25,5']]],
    ['nothing more', []],
  ])('count an exercise once when they list %s', async (_, files) => {
    const desk = await ledgerBench();
    await desk.state(FRIDAY_BEFORE, 'Oil,future,CLH26,0');
    await desk.state(MON, `Oil,call,CLZ25,5,7,,54,${TUE},30%`);
    for (const [day, row] of files) await desk.state(day, row);
    expect((await desk.pnl()).total).toBe(5000 * 7.4 - 35_000);
    expect(totals(await desk.pnl(WED))).toEqual([-750, -4750, 2500]);
  });

  it('follow undated positions, which still stand for the days before', async () => {
    const desk = await ledgerBench();
    await desk.state(undefined, 'Oil,future,CLZ25,10');
    expect(totals(await desk.pnl(MON, TUE))).toEqual([5000, 5000]);
    const positions = [{ portfolio: 'Desk', file: desk.fileOf('book,type,contract,quantity\nOil,future,CLZ25,30') }];
    const { run, pnl } = await desk.evening(THU, { positions });
    const { change, var: valueAtRisk } = (await desk.call('risk.get', run)).result;
    expect([pnl, change.positions.var]).toEqual([-9500, expect.closeTo((2 / 3) * valueAtRisk, 4)]);
    expect(await desk.held(TUE)).toMatchObject([{ quantity: 10 }]);
  });

  it('record an edit by hand for the day of the next evening run', async () => {
    const desk = await ledgerBench();
    await desk.state(MON, 'Oil,future,CLZ25,10');
    expect((await desk.state(undefined, 'Oil,future,CLZ25,20')).notices).toMatchObject([{ code: 'replaces-latest' }]);
    expect((await desk.evening(WED)).pnl).toBe(-1500);
    expect([await desk.held(TUE), await desk.held(WED)]).toMatchObject([[{ quantity: 10 }], [{ quantity: 20 }]]);
  });

  it('explain the day of options and rolling positions with nothing left over', async () => {
    const [dated, undated] = [await ledgerBench(), await ledgerBench()];
    const rows = (volatility) => [`Oil,call,CLZ25,50,,,62,,${volatility}`, 'Oil,future,CL2,-7'];
    await dated.state(WED, ...rows('30%'));
    await dated.state(THU, ...rows('33%'));
    await undated.state(undefined, ...rows('30%'));
    await undated.evening(WED);
    await undated.state(undefined, ...rows('33%'));
    const [booked, plain] = await Promise.all(
      [dated, undated].map(async (desk) => (await desk.ask('risk.run', { asOf: THU })).result.dayPnl),
    );
    expect(plain.causes.volatility).toBeGreaterThan(10_000);
    for (const cause of PNL_CAUSES) expect(booked.causes[cause]).toBeCloseTo(plain.causes[cause], 1);
  });
});
