import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../../main/store/migrations/index.ts';
import { commandLine, PROJECT } from '../../support/cli.ts';
import { digestOf } from '../../support/digest.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const FIXTURES = join(PROJECT, 'test/fixtures');
const workspaces = readdirSync(FIXTURES).filter((name) => name.endsWith('.cantilever'));

describe('workspaces of released formats', () => {
  it('include today’s', () => {
    expect(workspaces).toContain(`format-${MIGRATIONS.length}.cantilever`);
  });

  describe.each(workspaces)('%s', (name) => {
    const folder = temporaryFolder();
    const path = join(folder.path, name);
    copyFileSync(join(FIXTURES, name), path);
    afterAll(folder[Symbol.dispose]);
    const { json, run } = commandLine(path);

    it('opens whole', () => {
      // One of the 275 × 24 quotes is excluded.
      expect(json('history', '--market', 'CL')).toHaveLength(6599);
      expect(json('value', '--portfolio', 'Desk').positions).toHaveLength(3);
      expect(JSON.stringify(json('stress', 'list'))).toContain('Squeeze');
      expect(json('runs', 'list').length).toBeGreaterThanOrEqual(3);
    });

    it('shows each run as its release showed it', () => {
      // What that release printed for `runs show`, as a digest.
      const shown = JSON.parse(readFileSync(join(FIXTURES, name.replace('.cantilever', '.runs.json')), 'utf8'));
      expect(shown.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['risk', 'backtest', 'calibration']));
      for (const saved of shown) {
        expect(digestOf(json('runs', 'show', String(saved.id)))).toMatchObject(saved);
        expect(run('report', '--run', String(saved.id), '--out', join(folder.path, 'run.html')).status).toBe(0);
      }
    });

    it('recomputes each run without failing an audit, and measures afresh by the saved settings', () => {
      for (const { id } of json('runs', 'list')) {
        const { failed, matches, differences } = json('runs', 'recompute', String(id));
        expect([failed, matches]).toEqual([false, differences.length === 0]);
      }
      expect(json('var', '--portfolio', 'Desk')).toMatchObject({
        scheme: 'HS250',
        level: 0.95,
        limits: [{ status: 'within' }],
      });
    });
  });
});
