import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { lines } from '../support/imports.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

it('imports, prints and undoes on the command line', () => {
  using workspace = testWorkspace();
  const cli = commandLine(workspace.path);
  mkdirSync(join(workspace.folder, 'drop'));
  workspace.write('drop/prices.csv', lines('Date;M1;M2', '03.04.2020;-1,5;30,9'));
  const table = workspace.write('table.csv', lines('contract,expiry', 'CLK20,2020-04-20'));
  const request = ['import', join(workspace.folder, 'drop'), '--market', 'CL', '--expiries', table];

  const asked = cli.run(...request);
  expect([asked.status, asked.stderr]).toEqual([1, expect.stringContaining('--date-order dmy or --date-order mdy')]);
  expect(cli.json(...request, '--date-order', 'dmy')).toMatchObject({ importId: 1, added: 2, revised: 0 });
  const history = lines(
    'date,contract,expiry,settle',
    '2020-04-03,CLK20,2020-04-20,-1.5',
    '2020-04-03,CLM20,2020-05-19,30.9',
  );
  expect(cli.run('history', '--market', 'CL').stdout).toBe(history);

  const revised = cli.run('import', workspace.write('revised.csv', history.replace('30.9', '31')));
  expect(revised.stdout).toMatch(/1 revised price[^]*Jun 20 +30\.90 +31\.00 +\+0\.10/);
  cli.json('imports', 'undo', '2');
  expect(cli.json('imports').map(({ undoneAt }) => undoneAt !== null)).toEqual([true, false]);
  expect(cli.run('history', '--market', 'CL').stdout).toBe(history);
});

describeInChromium('the import dialog', () => {
  it('asks what it cannot know, remembers the answers, shows revisions first, and undoes', async () => {
    using workspace = testWorkspace();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    const button = (name) => dialog.getByRole('button', { name, exact: true });
    const settles = async () => (await workspace.call('imports.history', { market: 'HO' })).map(({ settle }) => settle);

    await app.go('Market data');
    const first = workspace.write('feed 1002.csv', lines('Date;M1;M2', '02.10.2023;322,25;314,1'));
    await page.getByRole('button', { name: 'Import prices' }).first().click();
    await app.chooseFiles(() => button('Choose files').click(), [first]);
    await button('Day first').click();
    await dialog.getByText('does not say which market').waitFor();
    await dialog.getByLabel('Market', { exact: true }).selectOption({ label: 'HO · Heating oil' });
    await button('Yes, cents/gal').waitFor();
    expect(await button('Import').isDisabled()).toBe(true);
    await button('Yes, cents/gal').click();
    await button('Import').click();
    await dialog.waitFor({ state: 'hidden' });
    expect(await settles()).toEqual([322.25, 314.1]);

    await page.evaluate(
      (text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], 'feed 1003.csv'));
        window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
      },
      lines('Date;M1;M2', '02.10.2023;322,5;314,1'),
    );
    await dialog.getByText('As chosen for the last file of this shape').waitFor();
    await dialog.getByRole('row', { name: /Nov 23 322\.25 322\.50 \+0\.25/ }).waitFor();
    expect(await settles()).toEqual([322.25, 314.1]);
    await button('Import and replace').click();
    await dialog.waitFor({ state: 'hidden' });
    expect(await settles()).toEqual([322.5, 314.1]);

    await page.getByRole('tab', { name: 'Imports' }).click();
    await page.getByRole('button', { name: 'Undo import 2' }).click();
    await button('Undo import').click();
    await dialog.waitFor({ state: 'hidden' });
    expect(await settles()).toEqual([322.25, 314.1]);
    expect(app.errors).toEqual([]);
  });
});
