import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openServices } from '../../../main/services/index.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { listPortfolios } from '../../../main/store/portfolios.ts';
import { insertStartedJob, listStartedJobs } from '../../../main/store/started-jobs.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { testWorkspace } from '../../support/workspace.ts';

describe('upkeep', () => {
  it('lists the jobs of processes that have ended, until they are dismissed', async () => {
    const { db, call } = await riskBench([], []);
    const { pid: processId } = spawnSync(process.execPath, ['--version']);
    insertStartedJob(db, { id: 'a', title: 'Backtest', startedAt: '2024-06-28T18:00:00.000Z', processId });
    await call('upkeep.jobStarted', { id: 'b', title: 'Running' });
    expect(await call('workspace.interruptedJobs', {})).toEqual([
      { title: 'Backtest', startedAt: '2024-06-28T18:00:00.000Z' },
    ]);
    await call('workspace.dismissInterruptedJobs', {});
    expect(listStartedJobs(db).map(({ id }) => id)).toEqual(['b']);
    await call('upkeep.jobEnded', { id: 'b' });
    expect(listStartedJobs(db)).toEqual([]);
  });

  it('backs up to a new file only', async () => {
    const { call, folder } = await riskBench([], []);
    const destination = join(folder, 'copy.cantilever');
    await call('upkeep.backUp', { destination });
    const copy = openDatabase(destination);
    expect(listPortfolios(copy)).toMatchObject([{ name: 'Book' }]);
    copy.close();
    await expect(call('upkeep.backUp', { destination })).rejects.toThrow('never replaces a file');
  });

  it.each([true, false])(
    'finds a damaged page in a small workspace (thorough: %s), and backs none of it up',
    async (thorough) => {
      const { db, call, path, folder } = await riskBench([], []);
      expect(await call('upkeep.check', { thorough })).toBeNull();
      const page = db.prepare("SELECT rootpage FROM sqlite_master WHERE name = 'runs'").pluck().get();
      const size = db.pragma('page_size', { simple: true });
      const damaged = join(folder, 'damaged.cantilever');
      db.pragma('wal_checkpoint(TRUNCATE)');
      writeFileSync(damaged, readFileSync(path).fill(255, (page - 1) * size, page * size));
      const services = openServices(damaged);
      const ask = (name, request) => services.call(name, request, { progress: noProgress, pathOf: () => '' });
      await expect(ask('upkeep.check', { thorough })).rejects.toThrow('damaged');
      await expect(ask('upkeep.backUp', { destination: join(folder, 'copy') })).rejects.toThrow('damaged');
      services.close();
    },
  );
});

it('opens on a sample that is partly hedged, within its limits, calibrated and backtested over a year', async () => {
  using workspace = testWorkspace();
  const { call } = workspace;
  await call('upkeep.addSample', {});
  const { result } = (await call('risk.current', { portfolioId: 1 })).run;
  const lots = Object.fromEntries(result.tree.map(({ book, delta }) => [book, delta.SIM]));
  expect(lots).toMatchObject({ Physical: expect.closeTo(75, -1), Hedges: -30, Spreads: 0 });
  expect(result.limits.map(({ utilisation }) => utilisation > 0.25 && utilisation < 1)).toEqual([true, true, true]);
  expect(result.notices.filter(({ severity }) => severity === 'blocks')).toEqual([]);
  const { positions } = await call('portfolios.named', { name: 'Sample book' });
  expect(
    positions
      .filter(({ book }) => book === 'Options')
      .map(({ right, moneyness, quantity }) => [right, moneyness, quantity]),
  ).toEqual([
    ['put', 0.9, 20],
    ['call', 1.1, -10],
    ['call', 1, 15],
  ]);
  const { trafficLight } = await call('backtests.latest', { portfolioId: 1, scheme: 'FHS' });
  expect([trafficLight.days, (await call('models.list', {})).length]).toEqual([250, 1]);
  expect(await call('backtests.latest', { portfolioId: 1, scheme: 'HS250' })).toMatchObject({
    trafficLight: { days: 250 },
  });
});
