import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { sum } from '../../../main/quant/numerics/statistics.ts';
import { acceptFlags } from '../../../main/store/accepted-flags.ts';
import { saveMarket } from '../../../main/store/markets.ts';
import { createPortfolio, replacePositions } from '../../../main/store/portfolios.ts';
import { editQuotes } from '../../../main/store/quote-edits.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { future, wanderingHistory } from '../../support/risk.ts';
import { testWorkspace } from '../../support/workspace.ts';

const history = wanderingHistory();
const POSITIONS = [future('2024-12', 10, { book: 'Paper' }), future('2025-06', -4)];
const HS250 = { scheme: 'HS250' };
let workspace, call, book;

const revise = (date, settle) =>
  editQuotes(workspace.db, 'CL', [{ day: toDay(date), month: toMonth('2024-12'), settle }], '2024-06-28T19:00:00Z');

beforeEach(async () => {
  workspace = testWorkspace();
  ({ call } = workspace);
  storeHistory(workspace.db, history, { name: 'prices', importedAt: '2024-06-28T18:00:00Z' });
  book = { portfolioId: createPortfolio(workspace.db, 'Book', POSITIONS) };
  await call('risk.saveSettings', { ...book, settings: HS250 });
});
afterEach(() => workspace.remove());

describe('a risk run', () => {
  it('uses the saved settings, and is saved once however often it is asked for', async () => {
    const run = await call('risk.run', book);
    expect(run).toMatchObject({ asOf: '2024-06-28', title: 'HS250, 99%, 1 day' });
    expect(await call('risk.run', { ...book, asOf: '2024-06-30', settings: { scheme: 'hs250' } })).toEqual(run);
    expect(await call('risk.current', book)).toEqual({ run });
  });

  it.each([
    ['a price is revised', () => revise('2024-06-28', 70)],
    [
      'a position is added',
      () => call('portfolios.append', { id: book.portfolioId, positions: [future('2024-09', 1)] }),
    ],
    ['a limit is set', () => call('limits.set', { ...book, limit: { measure: 'var', amount: 5 } })],
    ['a stress test is deleted', () => call('stress.delete', { id: 1 })],
    ['the interest rate moves', () => call('rates.setFlat', { rate: 0.04 })],
    ['the lot size changes', () => saveMarket(workspace.db, { ...history.market, lotSize: 500 })],
    ['a flag is accepted', () => acceptFlags(workspace.db, 'CL', ['spike'], '2024-06-28T19:00:00Z')],
    ['the day before is made official', () => call('evening.run', { asOf: '2024-06-27', formats: ['html'] })],
    ['the settings change', () => call('risk.saveSettings', { ...book, settings: { ...HS250, window: 100 } })],
  ])('is no longer current once %s', async (_, change) => {
    const run = await call('risk.run', book);
    await change();
    expect(await call('risk.current', book)).toEqual({ missing: expect.any(String) });
    expect((await call('risk.latest', book)).id).toBe(run.id);
  });

  it('says that a flagged price is in its window, and only then', async () => {
    revise('2024-05-15', 400);
    const warningsOver = async (window) =>
      (await call('risk.run', { ...book, settings: { ...HS250, window, level: 0.9 } })).result.warnings.join();
    expect(await warningsOver(40)).toMatch(/prices behind this result.*2024-05-15/);
    expect(await warningsOver(20)).not.toMatch(/prices behind this result.*2024-05-15/);
  });

  it('takes the previous positions from the official day, and not from a later look back', async () => {
    await call('evening.run', { asOf: '2024-06-27', formats: ['html'] });
    const [evening] = await call('days.list', book);
    replacePositions(workspace.db, book.portfolioId, [...POSITIONS, ...POSITIONS]);
    await call('risk.run', { ...book, asOf: '2024-06-27' });
    const { id, result } = await call('risk.run', book);
    expect(result.change.previous.var).toBe(evening.var);
    expect(result.change.positions.var).toBeCloseTo(result.var / 2, 6);
    await call('risk.run', { ...book, asOf: '2024-06-27' });
    expect((await call('risk.run', book)).id).toBe(id);
  });

  it('opens its scenarios on the prices that still stand', async () => {
    const { id, result } = await call('risk.run', book);
    expect((await call('risk.scenario', { id, scenario: 7 })).pnl).toBeCloseTo(result.scenarios.pnl[6], 6);
  });

  it('opens its scenarios and stress tests as they were, after prices and positions have changed', async () => {
    const { id, result } = await call('risk.run', book);
    revise('2024-06-28', 70);
    replacePositions(workspace.db, book.portfolioId, [future('2024-09', 1)]);
    const { scenario } = result.scenarios.behind[0];
    const detail = await call('risk.scenario', { id, scenario });
    expect(detail.pnl).toBeCloseTo(result.scenarios.pnl[scenario - 1], 6);
    const { price, scenarioPrice } = detail.curves[0].contracts.find(({ month }) => month === '2024-12');
    expect(detail.positions[0]).toMatchObject({
      book: 'Paper',
      pnl: expect.closeTo(10_000 * (scenarioPrice - price), 6),
    });
    expect((await call('risk.stressDetail', { id, name: 'crash' })).pnl).toBe(result.stress[0].pnl);
    expect(sum((await call('risk.positions', { id })).map((row) => row.var))).toBeCloseTo(result.var, 6);
    await expect(call('risk.scenario', { id, scenario: 251 })).rejects.toThrow('the run has 250 scenarios');
  });
});

describe('a what-if', () => {
  it('saves nothing, and follows the prices and positions from one question to the next', async () => {
    const before = async () => (await call('risk.whatIf', { ...book, trades: [future('2024-09', 1)] })).before.var;
    const first = await before();
    expect(await call('risk.latest', book)).toBeNull();
    replacePositions(workspace.db, book.portfolioId, [...POSITIONS, ...POSITIONS]);
    expect(await before()).toBeCloseTo(2 * first, 6);
    revise('2024-06-28', 20);
    expect(await before()).toBe((await call('risk.run', book)).result.var);
  });
});

describe('the controls', () => {
  it('keep one limit on each thing, under the market’s own id', async () => {
    await call('limits.set', { ...book, limit: { measure: 'lots', market: 'wti', amount: 5 } });
    await call('limits.set', { ...book, limit: { measure: 'lots', market: 'CL', amount: 8 } });
    expect(await call('limits.list', book)).toEqual([{ id: 1, limit: { measure: 'lots', market: 'CL', amount: 8 } }]);
  });

  it.each([
    [{ measure: 'var', book: 'Papr', amount: 1 }, 'no book named "Papr"'],
    [{ measure: 'lots', amount: 1 }, 'must be given for a limit on lots'],
    [{ measure: 'var', amount: 0 }, 'must be more than 0'],
  ])('refuse the limit %o', async (limit, reason) => {
    await expect(call('limits.set', { ...book, limit })).rejects.toThrow(reason);
  });

  it.each([
    [{ kind: 'flip', name: 'CRASH' }, 'already a stress test named'],
    [{ kind: 'curve', name: 'Dollars', unit: 'price', level: -5 }, 'must be given for a shock in price units'],
    [{ kind: 'replay', name: 'Backwards', from: '2020-04-21', to: '2020-04-20' }, 'must be after'],
  ])('refuse the stress test %o', async (test, reason) => {
    const before = await call('stress.list', {});
    await expect(call('stress.save', { test })).rejects.toThrow(reason);
    expect(await call('stress.list', {})).toEqual(before);
  });

  it('refuse settings past their limits before any work', async () => {
    await expect(call('risk.run', { ...book, settings: { draws: 1e9 } })).rejects.toThrow('at most 200,000');
  });
});
