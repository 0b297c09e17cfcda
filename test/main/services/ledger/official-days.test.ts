import { describe, expect, it } from 'vitest';
import { black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { breachLog } from '../../../../main/services/official/breaches.ts';
import { makeOfficial } from '../../../../main/services/official/days.ts';
import { runRisk } from '../../../../main/services/risk/run-risk.ts';
import { recordReport } from '../../../../main/store/reports.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { DECEMBER, FRI, FRIDAY_BEFORE, ledgerBench, MON, THU, TUE, WED, weekPrices } from '../../../support/ledger.ts';

const bought = (id, date, lots, price = 61, book = 'Oil') => `${id},${date},${book},future,CLZ25,${lots},${price}`;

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

  it('say nothing of a backtest that ends on one', async () => {
    const { close, ask, call } = await desk();
    for (const day of [THU, FRI]) await close(day);
    const { id } = await ask('backtests.run', { settings: { schemes: ['HS250'], window: 20, from: MON } });
    expect(await call('days.standing', { runId: id })).toEqual({ day: null, relation: 'unofficial' });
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
    expect((await trade(bought('E', MON, 1), bought('F', WED, 1))).notices).toMatchObject([{ date: MON, count: 3 }]);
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

  it('record their own outcome when a later day is official already, and nothing for no positions', async () => {
    const { close, ask, call } = await desk();
    for (const day of [TUE, MON, FRIDAY_BEFORE]) await close(day);
    await call('quality.edit', { market: 'CL', quote: { date: TUE, contract: '2025-12' }, settle: 62.1 });
    expect((await ask('days.backtest')).daily).toMatchObject([
      { asOf: FRIDAY_BEFORE, var: 0, hypothetical: 0, actual: 5000 },
      { asOf: MON, hypothetical: 5000, actual: 5000 },
    ]);
  });

  it('give an option the next day’s mark in its hypothetical P&L, whether that day is official or not', async () => {
    for (const next of [THU, FRI]) {
      const { close, ask, trade } = await desk();
      const calls = (id, date, volatility) => `${id},${date},Oil,call,CLZ25,2,4,62,2025-11-17,${volatility}%`;
      await trade(calls('B', WED, 30), calls('C', THU, 35));
      for (const day of [WED, next]) await close(day);
      const premium = (date, volatility) =>
        black76(1, DECEMBER[date], 62, volatility * Math.sqrt((toDay('2025-11-17') - toDay(date)) / 365));
      const [{ hypothetical }] = (await ask('days.backtest')).daily;
      expect(hypothetical).toBeCloseTo(-9500 + 2000 * (premium(THU, 0.35) - premium(WED, 0.3)), 1);
    }
  });
});
