import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { openDatabase } from '../../../main/store/open.ts';
import { listPortfolios } from '../../../main/store/portfolios.ts';
import { insertStartedJob, listStartedJobs } from '../../../main/store/started-jobs.ts';
import { riskBench } from '../../support/risk-bench.ts';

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
});
