import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { deskBench } from '../support/desk.ts';
import { lines } from '../support/imports.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

it('sets, exports and imports a specification from the command line', () => {
  using workspace = testWorkspace();
  using other = testWorkspace();
  const { json, run } = commandLine(workspace.path);
  const saved = json('markets', 'set', 'frb', '--like', 'DEB', '--lot-size', '5', '--currency', 'chf');
  expect(saved).toMatchObject({ id: 'FRB', lotSize: 5, currency: 'CHF', delivery: { profile: 'base' } });
  const file = join(workspace.folder, 'frb.json');
  run('markets', 'export', 'FRB', '--out', file);
  expect(commandLine(other.path).json('markets', 'import', file)).toEqual([saved]);
  expect(run('markets', 'show', 'FRB').stdout).toMatch(/Lot +5 MW/);
  expect(run('markets', 'set', 'FRB', '--lot-size', '0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('lotSize'),
  });
});

describeInChromium('contracts on the screens', () => {
  it('offers an old swap its convention, corrects a quarter, and moves a specification', async () => {
    const desk = deskBench();
    await desk.quote('DEB', '2024-06-28', { 'Oct-2024': 80, 'Nov-2024': 80, 'Dec-2024': 80, 'Q4-2024': 88 });
    await desk.run(lines('date,NGH25,NGJ25,NGK25', '2024-06-28,3.2,3,3.1'));
    const old = { ...desk.typed('NG', 'swap', 'Mar 25'), settlement: undefined };
    await desk.call('portfolios.create', { name: 'Gas', positions: [old] });
    await using app = await openInChromium(desk.path);
    const { page } = app;
    const button = (name) => page.getByRole('button', { name, exact: true });

    await app.go('Portfolios');
    await button('Follow the market').click();
    await button('Follow the market').waitFor({ state: 'hidden' });
    await page.getByRole('gridcell', { name: 'contract', exact: true }).waitFor();

    await app.go('Market data');
    await page.getByRole('tab', { name: 'Specification' }).click();
    const file = desk.write('deb.json', JSON.stringify({ id: 'DEB', name: 'Power' }));
    await app.chooseFiles(() => button('Import file').click(), [file]);
    await page.getByRole('heading', { name: 'DEB · Power' }).waitFor();
    expect(JSON.parse(String(await app.download(() => button('Export').click())))).toMatchObject({
      name: 'Power',
      unit: 'MWh',
    });

    await page.getByRole('tab', { name: 'Curve' }).click();
    await page.getByText('Disagrees with shorter products').dblclick();
    await page.getByRole('textbox', { name: 'Settlement (EUR/MWh)' }).fill('80');
    await button('Correct').click();
    await page.getByText('Disagrees with shorter products').waitFor({ state: 'hidden' });
    expect(app.errors).toEqual([]);
  });
});
