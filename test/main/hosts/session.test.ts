import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { commandLine } from '../../support/cli.ts';
import { startServer } from '../../support/window.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const PATIENCE = { timeout: 60_000 };

describe('a session', () => {
  let folder, path, server;
  beforeAll(async () => {
    folder = temporaryFolder();
    path = join(folder.path, 'Desk.cantilever');
    server = await startServer(path);
  });
  afterAll(async () => {
    await server.stop();
    folder[Symbol.dispose]();
  });

  async function call(method, request = {}) {
    const outcome = await server.request(method, request);
    expect(outcome.problem).toBeUndefined();
    return outcome.value;
  }
  const portfolioNames = async () => (await call('portfolios.list')).map(({ name }) => name);

  async function upload(name, bytes) {
    const id = crypto.randomUUID();
    await call('session.upload', { id, base64: bytes.toString('base64') });
    return { id, name };
  }

  /** A job that would take minutes, once it has reported some progress. */
  async function startLongJob() {
    const outcome = server.request('backtests.run', {
      portfolioId: 1,
      settings: { schemes: ['MRGN'], draws: 100_000 },
    });
    await expect.poll(async () => (await call('session.state')).jobs[0]?.fraction, PATIENCE).toBeGreaterThan(0);
    return { outcome, id: (await call('session.state')).jobs[0].id };
  }

  it('starts with a finished risk run and backtest on simulated prices', async () => {
    const runs = await call('audit.runs');
    expect(runs.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['risk', 'backtest']));
    expect(runs.every(({ simulated }) => simulated)).toBe(true);
  });

  it('answers during a job, cancels it, and saves nothing of it', async () => {
    const before = await call('audit.runs');
    const { outcome, id } = await startLongJob();
    expect(await portfolioNames()).toEqual(['Sample book']);
    expect((await server.request('session.newWorkspace', { name: 'Other' })).problem.message).toContain(
      'still running',
    );
    await call('session.cancelJob', { id });
    expect((await outcome).problem.code).toBe('cancelled');
    expect(await call('audit.runs')).toEqual(before);
  });

  it.each(['SIGTERM', 'SIGKILL'])(
    'shows a job that was cut off by %s as interrupted, until dismissed',
    async (signal) => {
      const { outcome } = await startLongJob();
      await Promise.allSettled([outcome, server.stop(signal)]);
      server = await startServer(path);
      expect(await call('workspace.interruptedJobs')).toMatchObject([{ title: 'Backtest' }]);
      await call('workspace.dismissInterruptedJobs');
      expect(await call('workspace.interruptedJobs')).toEqual([]);
    },
  );

  it('announces what a command writes while the workspace is open', async () => {
    const events = await fetch(server.url.replace('/?', '/events?'));
    commandLine(path).json('portfolio', 'add', 'From a script', '--market', 'SIM', '--forward', '90:1000');
    const reader = events.body.pipeThrough(new TextDecoderStream()).getReader();
    expect((await reader.read()).value).toBe('data: {"type":"changed","byJob":false}\n\n');
    await reader.cancel();
    expect(await portfolioNames()).toContain('From a script');
  });

  it('restores a backup beside the workspace, which keeps its later changes', async () => {
    const { workspace } = await call('session.state');
    const backup = await call('session.backUp');
    await call('portfolios.create', { name: 'After the backup' });
    const restored = await call('session.restore', {
      backup: await upload('Monday.cantilever', readFileSync(backup.path)),
    });
    expect(restored.name).toBe('Monday (restored)');
    expect(await portfolioNames()).not.toContain('After the backup');
    await call('session.openWorkspace', { key: workspace.key });
    expect(await portfolioNames()).toContain('After the backup');
  });

  it('stays in its workspace when a backup is not one', async () => {
    const { problem } = await server.request('session.restore', {
      backup: await upload('notes.txt', Buffer.from('notes')),
    });
    expect(problem.message).toBe('notes.txt is not a Cantilever workspace.');
    expect((await call('session.state')).workspace.path).toBe(path);
  });

  it('makes an empty workspace, lists the last as recent, and never makes one over another', async () => {
    await call('session.newWorkspace', { name: 'Gas desk' });
    expect(await portfolioNames()).toEqual([]);
    expect((await call('session.state')).recent.map(({ name }) => name)).toEqual([
      'Gas desk',
      'Desk',
      'Monday (restored)',
    ]);
    expect((await server.request('session.newWorkspace', { name: 'Gas desk' })).problem.code).toBe('conflict');
  });
});
