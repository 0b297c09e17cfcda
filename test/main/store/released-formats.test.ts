import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../../main/store/migrations/index.ts';
import { commandLine, PROJECT } from '../../support/cli.ts';
import { temporaryFolder } from '../../support/workspace.ts';

const FIXTURES = join(PROJECT, 'test/fixtures');
const workspaces = readdirSync(FIXTURES).filter((name) => name.endsWith('.cantilever'));

describe('workspaces of released formats', () => {
  it('include today’s', () => {
    expect(workspaces).toContain(`format-${MIGRATIONS.length}.cantilever`);
  });

  it.each(workspaces)('open whole: %s', (name) => {
    using folder = temporaryFolder();
    copyFileSync(join(FIXTURES, name), join(folder.path, name));
    const { json } = commandLine(join(folder.path, name));

    // One of the 275 × 24 quotes is excluded.
    expect(json('history', '--market', 'CL')).toHaveLength(6599);
    expect(json('value', '--portfolio', 'Desk').positions).toHaveLength(3);
    const runs = json('runs', 'list');
    expect(runs.map(({ kind }) => kind)).toEqual(['risk', 'backtest', 'calibration']);
    for (const { id } of runs) expect(json('runs', 'recompute', String(id)).matches).toBe(true);

    const risk = json('var', '--portfolio', 'Desk');
    expect(risk).toMatchObject({ scheme: 'HS250', level: 0.95, limits: [{ status: 'within' }] });
    expect(risk.var).toBeCloseTo(runs[0].figures[0].value, 6);
    expect(JSON.stringify(json('stress', 'list'))).toContain('Squeeze');
  });
});
