import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Pool } from '../../../main/jobs/pool.ts';
import { testWorkspace } from '../../support/workspace.ts';

function faultyPool(most = 1, takesFrom = undefined) {
  const workspace = testWorkspace();
  const script = join(import.meta.dirname, 'faulty-worker.ts');
  const pool = new Pool(
    { script, workspace: workspace.path, uploadFolder: '', heapMegabytes: 64 },
    { most, ready: 0, takesFrom },
  );
  onTestFinished(() => pool.close().then(workspace.remove));
  return { pool, run: (name, options) => pool.run({ name, json: '{}' }, options), db: workspace.db };
}

const ANSWER = { type: 'done', json: '42' };

describe('a pool of threads', () => {
  it.each([
    ['crash', 'stopped unexpectedly'],
    ['throw', 'stopped unexpectedly'],
    ['hoard', 'ran out of memory'],
  ])('fails the one task whose thread meets "%s", and goes on to the next', async (fault, message) => {
    const { run } = faultyPool();
    const [before, faulty, after] = await Promise.all([run('answer'), run(fault), run('answer')]);
    expect(faulty.problem.message).toContain(message);
    expect([before, after]).toEqual([ANSWER, ANSWER]);
  });

  it('stops a task that ignores Cancel, and rolls back what it wrote', async () => {
    const { run, db } = faultyPool();
    const abort = new AbortController();
    const progress = (fraction) => fraction > 0 && abort.abort();
    expect((await run('ignoreCancel', { signal: abort.signal, progress })).problem.code).toBe('cancelled');
    expect(await run('answer')).toEqual(ANSWER);
    // Writing waits for the stopped thread to let go of its lock.
    db.exec("INSERT INTO settings VALUES ('next', 'done')");
    expect(db.prepare('SELECT key FROM settings').pluck().all()).toEqual(['next']);
  });

  it('starts another thread for a task while the first is busy', async () => {
    const { run } = faultyPool(2);
    const endless = run('ignoreCancel');
    expect(await Promise.race([endless, run('answer')])).toEqual(ANSWER);
  });

  it('takes over another pool’s idle thread, and never its busy one', async () => {
    const other = faultyPool();
    const [taker, latecomer] = [faultyPool(1, () => other.pool), faultyPool(1, () => other.pool)];
    const first = await other.run('threadId');
    expect(await taker.run('threadId')).toEqual(first);
    expect(await other.run('threadId')).not.toEqual(first);
    const endless = other.run('ignoreCancel');
    expect(await Promise.race([endless, latecomer.run('answer')])).toEqual(ANSWER);
  });

  it('drops a cancelled task from the queue without starting it', async () => {
    const { run } = faultyPool();
    const abort = new AbortController();
    const ends = Promise.all([run('answer'), run('crash', { signal: abort.signal })]);
    abort.abort();
    expect(await ends).toMatchObject([ANSWER, { problem: { code: 'cancelled' } }]);
  });
});
