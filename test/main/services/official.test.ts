import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { openServices } from '../../../main/services/index.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { parseTypedAmount } from '../../../shared/domain/typed-number.ts';
import { PROJECT } from '../../support/cli.ts';
import { FRI, ledgerBench, MON, THU, tradesFile, TUE, WED, weekPrices } from '../../support/ledger.ts';
import { future } from '../../support/risk.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const BOOKS = [
  `A,${MON},Oil/Flat,future,CLZ25,10,61`,
  `B,${MON},Oil/Options/Calls,call,CLZ25,20,4,62,,30%`,
  `C,${MON},Hedges,future,CLH26,-5,60`,
];
const codes = ({ notices }) => notices.map(({ code }) => code);
const badPrice = (date = WED, contract = 'CLZ25') =>
  weekPrices(
    (day) => day <= date,
    (day, code, settle) => (day === date && code === contract ? 6.19 : settle),
  );

describe('an official day', () => {
  it('is changed by no order of looking, trying and rerunning', async () => {
    const day = fc.constantFrom(MON, TUE, WED, THU);
    const step = fc.oneof(
      day.map((asOf) => (desk) => desk.ask('risk.run', { asOf })),
      fc.tuple(day, fc.constantFrom('EP250', 'HS250'), fc.constantFrom(20, 100)).map(
        ([asOf, scheme, window]) =>
          (desk) =>
            desk.ask('risk.run', { asOf, settings: { scheme, window } }),
      ),
      day.map((asOf) => (desk) => desk.ask('risk.whatIf', { asOf, trades: [future('2025-12', 500)] })),
      day.map(
        (asOf) => async (desk) =>
          desk.call('reports.write', {
            runId: (await desk.ask('reports.prepare', { kind: 'risk', asOf, recompute: true })).id,
            format: 'html',
          }),
      ),
      fc.constant((desk) => desk.ask('backtests.run', { settings: { schemes: ['HS250'], window: 20, from: MON } })),
      fc.constant((desk) => desk.call('audit.clear', {})),
      fc.nat(3).map((index) => (desk, made) => made.length > 0 && desk.evening(made[index % made.length])),
    );
    async function live(isTraded: boolean, steps) {
      const desk = await ledgerBench();
      const made = [];
      for (const [i, asOf] of [MON, TUE, WED, THU].entries()) {
        await (isTraded
          ? desk.trade(`T${i},${asOf},Oil,future,CLZ25,${7 - 3 * i},61`)
          : desk.state(asOf, `Oil,future,CLZ25,${7 - 3 * i}`));
        for (const act of steps[i]) await act(desk, made);
        await desk.evening(asOf);
        made.push(asOf);
      }
      for (const act of steps[4]) await act(desk, made);
      const days = await desk.ask('days.list', { all: true });
      const results = await Promise.all(
        days.map(async ({ runId }) => (await desk.call('risk.get', { id: runId })).result),
      );
      return [
        days.map((one) => ({ ...one, runId: 0, recordedAt: '' })),
        results,
        await desk.ask('days.backtest'),
        await desk.call('backtests.latest', { portfolioId: desk.portfolioId, scheme: 'HS250' }),
      ];
    }
    const untouched = [await live(false, Array(5).fill([])), await live(true, Array(5).fill([]))];
    const property = fc.asyncProperty(
      fc.boolean(),
      fc.array(fc.array(step, { maxLength: 4 }), { minLength: 5, maxLength: 5 }),
      async (isTraded, steps) => {
        expect(await live(isTraded, steps)).toEqual(untouched[Number(isTraded)]);
      },
    );
    await fc.assert(property, { numRuns: 12, seed: 14 });
  });

  it('stands through a late amendment, and is superseded by a rerun with a reason', async () => {
    const desk = await ledgerBench();
    await desk.trade(BOOKS[0]);
    const tuesday = await desk.evening(TUE);
    expect(codes(await desk.trade(`A,${MON},Oil/Flat,future,CLZ25,20,61`))).toEqual(['official-days-restated']);
    const look = await desk.ask('risk.run', { asOf: TUE });
    expect(await desk.call('days.standing', { runId: look.id })).toMatchObject({
      relation: 'recomputed',
      day: { var: tuesday.var },
    });
    expect((await desk.ask('reports.prepare', { kind: 'risk', asOf: TUE })).id).toBe(tuesday.run.id);
    expect((await desk.pnl(TUE, TUE)).days).toMatchObject([{ total: 10_000, reported: 5000 }]);

    const { change, var: wednesday } = (await desk.ask('risk.run', { asOf: WED })).result;
    expect(change.previous.var).toBe(tuesday.var);
    expect(change.positions.var).toBeCloseTo(tuesday.var, 6);
    expect(change.previous.var + change.market.var + change.positions.var).toBeCloseTo(wednesday, 6);

    await desk.evening(TUE);
    expect(await desk.ask('days.list', { all: true })).toMatchObject([
      { status: 'superseded', var: tuesday.var },
      {
        status: 'official',
        var: expect.closeTo(2 * tuesday.var, 6),
        supersedes: tuesday.run.id,
        reason: expect.stringContaining('positions'),
      },
    ]);
    await desk.call('audit.clear', {});
    const kept = await desk.call('audit.runs', {});
    expect(kept).toHaveLength(2);
    for (const { id } of kept) expect((await desk.call('audit.recompute', { id })).matches).toBe(true);
  });

  it('is provisional on a suspect price that it depends on, until that is mended or accepted', async () => {
    const desk = await ledgerBench(badPrice());
    await desk.trade(BOOKS[0]);
    await desk.evening(TUE);
    const bad = await desk.evening(WED);
    expect(bad.status).toBe('provisional');
    expect(bad.notices.slice(0, 2)).toMatchObject([
      { code: 'suspect-price', month: '2025-12', price: 6.19 },
      { code: 'pnl-beyond-var', pnl: -558_100 },
    ]);
    expect(await desk.call('reports.preview', { runId: bad.run.id })).toMatch(
      /Provisional[^]*6\.19 for CL Dec 25[^]*VaR 99%/,
    );
    expect(codes(await desk.ask('days.backtest'))).toEqual(['provisional-days']);
    await desk.run(weekPrices((day) => day === WED));
    expect(await desk.evening(WED)).toMatchObject({ status: 'official', pnl: -1500 });
    expect((await desk.ask('days.backtest')).daily).toMatchObject([{ hypothetical: -1500, actual: -1500 }]);

    await desk.run(badPrice());
    await desk.evening(WED);
    expect(await desk.ask('days.accept', { asOf: WED, comment: 'It traded there' })).toMatchObject({
      status: 'official',
    });
    expect((await desk.evening(WED)).status).toBe('official');
  });

  it('is not provisional for a price that it does not read, but is for a slip in a trade’s', async () => {
    const desk = await ledgerBench(badPrice(WED, 'CLM26'));
    await desk.trade(BOOKS[0]);
    expect((await desk.evening(WED)).status).toBe('official');
    await desk.trade(`D,${WED},Oil,future,CLZ25,5,618.5`);
    expect(await desk.evening(WED)).toMatchObject({
      status: 'provisional',
      notices: expect.arrayContaining([expect.objectContaining({ code: 'pnl-beyond-var' })]),
    });
  });

  it('comes from a released workspace only when its reported runs are adopted', async () => {
    using folder = temporaryFolder();
    const path = join(folder.path, 'old.cantilever');
    copyFileSync(join(PROJECT, 'test/fixtures/format-7.cantilever'), path);
    const services = openServices(path);
    const ask = (name, request = {}) =>
      services.call(name, { portfolioId: 2, ...request }, { progress: noProgress, pathOf: () => '' });
    expect([await ask('days.list'), await ask('audit.clear')]).toEqual([[], { cleared: 0 }]);
    const [{ id, figures }] = await ask('days.adoptable');
    expect(await ask('days.adopt')).toMatchObject([{ runId: id, asOf: '2025-06-30', var: figures[0].value }]);
    services.close();
  });
});

describe('the reported backtest', () => {
  it('holds the reported positions still for hypothetical P&L, and counts trading in the actual', async () => {
    const desk = await ledgerBench();
    await desk.trade(BOOKS[0], `D,${TUE},Oil/Flat,future,CLZ25,-10,55`);
    for (const day of [MON, TUE, WED]) await desk.evening(day);
    await desk.ask('days.comment', { asOf: MON, comment: 'A stop was hit' });
    expect(await desk.ask('days.backtest')).toMatchObject({
      days: 2,
      exceedances: { hypothetical: 0, actual: 1 },
      trafficLight: { exceedances: 1 },
      daily: [
        { hypothetical: 5000, actual: -65_000, exceeded: ['actual'], comments: [{ comment: 'A stop was hit' }] },
        { hypothetical: 0, actual: 0, exceeded: [] },
      ],
    });
    await expect(desk.ask('days.comment', { asOf: TUE, comment: 'None' })).rejects.toThrow('was not exceeded');
  });
});

describe('books and their limits', () => {
  it('nest, each measured as a portfolio of its own', async () => {
    const [desk, oil] = [await ledgerBench(), await ledgerBench()];
    await desk.trade(...BOOKS);
    await oil.trade(...BOOKS.slice(0, 2));
    await desk.ask('limits.set', { limit: { measure: 'var', book: 'Oil', amount: 1e6 } });
    const [{ tree, limits }, alone] = [(await desk.ask('risk.run')).result, (await oil.ask('risk.run')).result];
    expect(tree.map(({ book }) => book)).toEqual([
      null,
      'Hedges',
      'Oil',
      'Oil/Flat',
      'Oil/Options',
      'Oil/Options/Calls',
    ]);
    expect(tree[2]).toEqual({
      ...alone.tree[0],
      book: 'Oil',
      stress: { name: alone.stress[0].name, pnl: expect.closeTo(alone.stress[0].pnl, 4) },
    });
    expect(tree[2].vega).toBeCloseTo(
      (await oil.call('portfolios.value', { id: oil.portfolioId })).valuation.value.vega,
      6,
    );
    expect([limits[0].used, tree[3].pnl, tree[3].monthToDate]).toEqual([alone.var, 5000, 4000]);
    expect(tree[1].pnl + tree[2].pnl).toBeCloseTo(tree[0].pnl, 6);
  });

  it('log a breach through a renaming, and keep one that a rerun withdraws', async () => {
    const desk = await ledgerBench();
    await desk.trade(BOOKS[0]);
    const limit = { measure: 'lots', market: 'CL', book: 'Oil', amount: 8, owner: 'Head of oil' };
    await desk.ask('limits.set', { limit });
    await desk.evening(MON);
    await desk.trade(`D,${TUE},Oil/Flat,future,CLZ25,3,62`);
    await desk.evening(TUE);
    await desk.trade(`A,${MON},Crude,future,CLZ25,10,61`, `D,${TUE},Crude,future,CLZ25,3,62`);
    const renamed = await desk.evening(WED);
    expect(renamed.limits).toMatchObject([{ status: 'unmeasured' }]);
    expect(codes(renamed)).toEqual(expect.arrayContaining(['limit-unmeasured', 'book-without-limit']));
    const [breach] = await desk.ask('breaches.list');
    expect(breach).toMatchObject({ limit, from: MON, days: 2, excess: 5, status: 'open' });
    await expect(desk.ask('breaches.comment', { id: breach.id, comment: 'Fine', signOff: true })).rejects.toThrow(
      'needs the name',
    );
    await desk.ask('breaches.comment', { id: breach.id, comment: 'Agreed', by: 'Risk', signOff: true });
    await desk.evening(MON);
    expect(await desk.ask('breaches.list')).toMatchObject([
      { from: TUE },
      { id: breach.id, status: 'withdrawn', signOff: { by: 'Risk' } },
    ]);
  });

  it('are in force between their dates, a temporary one over a standing one', async () => {
    const desk = await ledgerBench();
    await desk.trade(BOOKS[0]);
    for (const terms of [
      { amount: 5, to: THU },
      { amount: 20, from: TUE, to: WED },
    ])
      await desk.ask('limits.set', { limit: { measure: 'lots', market: 'CL', ...terms } });
    const statuses = [];
    for (const asOf of [MON, TUE, WED, THU]) statuses.push((await desk.evening(asOf)).limits[0].status);
    expect(statuses).toEqual(['breached', 'within', 'within', 'breached']);
    expect(codes(await desk.evening(FRI))).toContain('limit-lapsed');
    expect((await desk.ask('breaches.list')).map(({ from, status }) => [from, status])).toEqual([
      [THU, 'ended'],
      [MON, 'ended'],
    ]);
  });

  it('show a purchase and its sale as one flat position', async () => {
    const desk = await ledgerBench();
    await desk.state(undefined, 'Oil,future,CLZ25,500,60', 'Oil,future,CLZ25,-500,61', 'Oil,future,CLH26,1');
    const { contributions } = (await desk.ask('risk.run')).result;
    expect(contributions.position).toMatchObject([
      { name: 'Long 1 lot CL Mar 26 future' },
      { name: 'Flat in CL Dec 25 future (2 trades)', var: expect.closeTo(0, 4) },
    ]);
  });

  it.each([
    ['1.2m', 1_200_000],
    ['250K', 250_000],
    ['1,500', 1500],
    ['0.07bn', 70_000_000],
    ['m', undefined],
    ['1,2m', undefined],
  ])('take %s', (text, amount) => {
    expect(parseTypedAmount(text)).toBe(amount);
  });
});

it('recognises the evening’s files by their headings and names, and then as they were last used', async () => {
  const desk = await ledgerBench();
  await desk.call('portfolios.create', { name: 'Gas' });
  const positions = 'type,contract,quantity\nfuture,CLZ25,1';
  const files = [
    desk.fileOf(
      weekPrices((day) => day === FRI),
      'a.csv',
    ),
    desk.fileOf(tradesFile(BOOKS[0]), 'gas_trades.csv'),
    desk.fileOf(positions, 'pos 2025-06-26.csv'),
  ];
  expect(await desk.call('evening.recognise', { files })).toEqual([
    { kind: 'prices' },
    { kind: 'trades', portfolio: 'Gas' },
    { kind: 'positions' },
  ]);
  await desk.evening(THU, { positions: [{ file: files[2], portfolio: 'Desk' }] });
  expect(await desk.call('evening.recognise', { files: [desk.fileOf(positions, 'pos 2025-06-27.csv')] })).toEqual([
    { kind: 'positions', portfolio: 'Desk' },
  ]);
});
