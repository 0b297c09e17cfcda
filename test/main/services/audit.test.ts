import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { jsonBlob, storeBlobs } from '../../../main/store/blobs.ts';
import { insertRun, readRun } from '../../../main/store/runs.ts';
import { commandLine } from '../../support/cli.ts';
import { simulatedPrices } from '../../support/simulated-files.ts';
import { testWorkspace } from '../../support/workspace.ts';

describe('saved runs', () => {
  let workspace, cli;
  const AS_OF = ['--portfolio', 'Book', '--scheme', 'HS250', '--as-of', '2025-06-27'];
  const runs = () => workspace.call('audit.runs', {});

  /** Runs 1 to 3 are one of each kind. Then a price is revised and the book edited, and run 4 repeats run 1. */
  beforeAll(async () => {
    workspace = testWorkspace();
    cli = commandLine(workspace.path);
    cli.json('import', workspace.write('prices.csv', simulatedPrices(330)));
    cli.json('portfolio', 'add', 'Book', '--market', 'CL', '--forward', '90:1000');
    cli.json('var', ...AS_OF);
    cli.json('backtest', '--portfolio', 'Book', '--scheme', 'ND250,HS250');
    cli.json('calibrate', '--market', 'CL', '--model', 'schwartz-smith', '--from', '2025-01-01');

    const revised = simulatedPrices(330, (date, contract, settle) =>
      date === '2025-06-02' && contract === 'CLX25' ? 12.5 : settle,
    );
    cli.json('import', workspace.write('revised.csv', revised));
    await workspace.call('portfolios.append', {
      id: 1,
      positions: [{ type: 'future', market: 'CL', contract: { kind: 'month', month: '2025-12' }, quantity: -2 }],
    });
    cli.json('var', ...AS_OF, '--level', '0.95');
  });
  afterAll(() => workspace.remove());

  it.each([1, 2, 3])('give the same figures after prices were revised and the portfolio edited: run %i', (id) => {
    const { matches, figures } = cli.json('runs', 'recompute', String(id));
    expect(matches).toBe(true);
    expect(figures.length).toBeGreaterThan(0);
    for (const { first, second } of figures) expect(second).toBe(first);
  });

  it('are compared by the inputs that differ', () => {
    const { differences, first, second } = cli.json('runs', 'compare', '1', '4');
    expect(first.fingerprint).not.toBe(second.fingerprint);
    expect(differences.filter(({ item }) => !item.startsWith('data warnings'))).toEqual([
      { area: 'Settings', item: 'level', first: '0.99', second: '0.95' },
      { area: 'Positions', item: 'Short 2 lots CL Dec 25 future', first: null, second: 'held' },
      { area: 'Prices', item: 'CL Nov 25 on 2025-06-02', first: expect.stringMatching(/^\d\d\.\d/), second: '12.5' },
    ]);
    expect(cli.run('runs', 'compare', '1', '2').stderr).toContain('Compare two of one kind');
  });

  it('are not repeated, even after later days are imported', async () => {
    cli.json('import', workspace.write('next.csv', 'date,contract,settle\n2025-07-01,CLZ25,70\n2025-07-01,CLF26,70.1'));
    cli.json('var', ...AS_OF, '--level', '0.95');
    expect((await runs()).map(({ id }) => id)).toEqual([4, 3, 2, 1]);
  });

  it('that another version calculated differently stand as saved, with the differences listed', () => {
    const { db } = workspace;
    const { result } = cli.json('runs', 'show', '4');
    const scenarios = { ...result.scenarios, pnl: result.scenarios.pnl.map((pnl) => 2 * pnl) };
    const older = jsonBlob({
      ...result,
      var: 1234,
      scenarios,
      notices: undefined,
      warnings: ['As it was worded then.'],
    });
    storeBlobs(db, [older]);
    const { header, body } = readRun(db, 4);
    const id = String(
      insertRun(
        db,
        'older',
        { ...header, id: undefined, programVersion: '0.0.1' },
        { inputs: body.inputs, marketData: body.marketData, result: older.hash },
      ),
    );

    expect(cli.json('runs', 'show', id).result).toMatchObject({ var: 1234, warnings: ['As it was worded then.'] });
    const { matches, failed, differences } = cli.json('runs', 'recompute', id);
    expect([matches, failed, differences[0].first]).toEqual([false, false, '1234']);
    expect(cli.run('runs', 'recompute', id).stdout).toContain('Cantilever 0.0.1, whose calculations differ');
    return expect(workspace.call('risk.scenario', { id: Number(id), scenario: 1 })).rejects.toThrow(
      'calculated this differently',
    );
  });

  it('cannot be edited, and one whose result was swapped fails to recompute', () => {
    const { db } = workspace;
    expect(() => db.exec("UPDATE runs SET as_of = '2020-01-01'")).toThrow('never changes');
    const forged = jsonBlob({ ...cli.json('runs', 'show', '1').result, currency: 'EUR' });
    storeBlobs(db, [forged]);
    db.exec('DROP TRIGGER run_bodies_never_change');
    db.prepare('UPDATE run_bodies SET result = ? WHERE run_id = 1').run(forged.hash);
    expect(cli.run('runs', 'recompute', '1')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/currency +EUR +USD/),
    });
  });
});
