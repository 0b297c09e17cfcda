import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { loadMarketData } from '../../../main/services/market-data.ts';
import { snapshotOf } from '../../../main/services/runs/snapshot.ts';
import { saveMarket } from '../../../main/store/markets.ts';
import { createPortfolio, replacePositions } from '../../../main/store/portfolios.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { tenorForwards } from '../../../shared/domain/portfolios/portfolio.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { wanderingHistory } from '../../support/risk.ts';
import { testWorkspace } from '../../support/workspace.ts';

const program = vi.hoisted(() => ({ PROGRAM_VERSION: '1.0.0' }));
vi.mock('../../../shared/domain/version.ts', () => program);

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const CRUDE = tenorForwards('CL', [{ days: 90, units: 1000 }]);
const HEATING_OIL = tenorForwards('HO', [{ days: 40, units: -3000 }]);
const HS250 = { scheme: 'HS250' };
let workspace, call, book;

async function portfolio(name, positions) {
  const made = { portfolioId: createPortfolio(workspace.db, name, positions) };
  await call('risk.saveSettings', { ...made, settings: HS250 });
  return made;
}

beforeEach(async () => {
  program.PROGRAM_VERSION = '1.0.0';
  workspace = testWorkspace();
  ({ call } = workspace);
  for (const history of histories) {
    storeHistory(workspace.db, history, { name: 'prices', importedAt: '2024-06-28T18:00:00Z' });
  }
  book = await portfolio('Both', [...CRUDE, ...HEATING_OIL]);
});
afterEach(() => workspace.remove());

it.each([0.9, 0.99])('takes Basel’s shortfall at 0.975 when the run’s level is %d', async (level) => {
  const { result } = await call('risk.run', { ...book, settings: { ...HS250, level } });
  const losses = result.scenarios.pnl.map((pnl) => -pnl).sort((a, b) => b - a);
  // 2.5% of 250 scenarios is six and a quarter.
  expect(result.es975).toBeCloseTo((losses.slice(0, 6).reduce((a, b) => a + b) + losses[6] / 4) / 6.25, 6);
});

it('measures a limit on one market by that market’s positions alone', async () => {
  for (const market of ['CL', 'HO', undefined]) {
    await call('limits.set', { ...book, limit: { measure: 'var', market, amount: 1e6 } });
  }
  const { result } = await call('risk.run', book);
  const used = (market) => result.limits.find(({ limit }) => limit.market === market).used;
  const alone = async (name, positions) => (await call('risk.run', await portfolio(name, positions))).result.var;
  expect(used('CL')).toBeCloseTo(await alone('Crude', CRUDE), 6);
  expect(used('HO')).toBeCloseTo(await alone('Heating oil', HEATING_OIL), 6);
  expect(used(undefined)).toBe(result.var);
});

it('needs no prices for a proxy that it does not use', async () => {
  const { result } = await call('risk.run', book);
  await call('markets.change', { market: 'HO', fields: { proxy: 'RB' } });
  expect((await call('risk.run', book)).result.var).toBe(result.var);
});

it('calculates afresh under a new version, and keeps the old run', async () => {
  const old = await call('risk.run', book);
  program.PROGRAM_VERSION = '1.1.0';
  expect(await call('risk.current', book)).toEqual({ missing: expect.any(String) });
  const renewed = await call('risk.run', book);
  expect([renewed.id, renewed.programVersion]).toEqual([old.id + 1, '1.1.0']);
  expect((await call('risk.get', { id: old.id })).programVersion).toBe('1.0.0');
});

describe('the latest run', () => {
  it.each([{ scheme: 'EP250' }, { level: 0.95 }, { horizon: 2, draws: 100 }])(
    'is not an experiment with %o',
    async (other) => {
      const { id } = await call('risk.run', { ...book, asOf: '2024-06-27' });
      await call('risk.run', { ...book, settings: { ...HS250, ...other } });
      expect((await call('risk.latest', book)).id).toBe(id);
    },
  );

  it('is that of the latest date, or of the date asked for, in whatever order they were made', async () => {
    const ids = [];
    for (const asOf of ['2024-06-26', '2024-06-28', '2024-06-27'])
      ids.push((await call('risk.run', { ...book, asOf })).id);
    expect((await call('risk.latest', book)).id).toBe(ids[1]);
    expect((await call('risk.latest', { ...book, asOf: '2024-06-26' })).id).toBe(ids[0]);
    expect(await call('risk.latest', { ...book, asOf: '2024-06-25' })).toBeNull();
  });
});

it('measures a portfolio whose last official day was in a market that has since been deleted', async () => {
  const other = wanderingHistory('XY');
  const gone = tenorForwards('XY', [{ days: 90, units: 1000 }]);
  const { ask, call, db, portfolioId } = await riskBench([histories[0], other], gone);
  saveMarket(db, other.market);
  await call('evening.run', { asOf: '2024-06-27', formats: ['html'] });
  expect(await ask('days.list')).toMatchObject([{ asOf: '2024-06-27' }]);
  replacePositions(db, portfolioId, CRUDE);
  await call('markets.delete', { market: 'XY', withPortfolios: false });
  const { result } = await ask('risk.run');
  expect([result.var > 0, result.change.positions.var]).toEqual([true, 0]);
});

it('gives the same prices one fingerprint, in whatever order the markets are held', () => {
  const fingerprintOf = (markets) => snapshotOf(loadMarketData(workspace.db, { markets })).fingerprint;
  expect(fingerprintOf(['HO', 'CL'])).toBe(fingerprintOf(['CL', 'HO']));
  expect(fingerprintOf(['HO'])).not.toBe(fingerprintOf(['CL']));
});
