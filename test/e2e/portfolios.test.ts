import { expect, it } from 'vitest';
import { storeHistory } from '../../main/store/quotes.ts';
import { describePosition } from '../../shared/domain/portfolios/describe.ts';
import { quotedHistory, walkingHistory } from '../support/books.ts';
import { commandLine } from '../support/cli.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

const SOURCE = { name: 'test', importedAt: '2024-08-01T00:00:00.000Z' };
const HEADER = 'market,type,contract,quantity,strike,expiry,volatility';

it('the command line imports a book and values it', () => {
  using workspace = testWorkspace();
  storeHistory(
    workspace.db,
    quotedHistory('ZC', { '2024-06-27': { '2024-12': 450 }, '2024-06-28': { '2024-12': 451 } }),
    SOURCE,
  );
  const { run, json } = commandLine(workspace.path);
  json('portfolio', 'import', workspace.write('book.csv', `${HEADER}\ncorn,future,ZCZ24,10,450,,`), '--name', 'Corn');
  expect(json('value', '--portfolio', 'Corn', '--rate', '0.05')).toMatchObject({
    total: 500,
    positions: [{ value: 500, delta: 10 }],
  });

  const bad = run(
    'portfolio',
    'import',
    workspace.write('bad.csv', `${HEADER}\nZC,future,ZCZ24,ten,,,`),
    '--name',
    'Corn',
  );
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringContaining('bad.csv, row 2, column D') });

  json('portfolio', 'add', 'Far', '--market', 'ZC', '--forward', '90:1000', '250:-1000');
  expect(run('value', '--portfolio', 'Far')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('250 weekdays'),
  });
});

describeInChromium('the Portfolios screen', () => {
  it('builds, edits, pastes, undoes and imports', async () => {
    using workspace = testWorkspace();
    storeHistory(workspace.db, walkingHistory('CL'), SOURCE);
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const button = (name: string) => page.getByRole('button', { name, exact: true });
    const dialog = page.getByRole('dialog');
    const cell = (text: string) => page.getByRole('gridcell', { name: text, exact: true }).first();
    const saved = async (name = 'CL 90/120/250') =>
      (await workspace.call('portfolios.named', { name })).positions.map(describePosition);
    const paste = (text: string) =>
      page.evaluate((pasted) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData('text/plain', pasted);
        document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
      }, text);

    await app.go('Portfolios');
    await button('90/120/250 book on CL').click();
    const delta = page.getByRole('group', { name: 'Delta in CL' });
    await expect.poll(() => delta.textContent()).toContain('+3.00 lots');

    // Enter moves down, so a column is typed without waiting for each save.
    await cell('1,000').click();
    await page.keyboard.type('2000\n-500\n', { delay: 40 });
    await expect.poll(() => delta.textContent()).toContain('+2.50 lots');
    await page.keyboard.press('Control+z');
    await expect.poll(() => delta.textContent()).toContain('+4.00 lots');
    await button('Redo').click();
    await expect.poll(() => delta.textContent()).toContain('+2.50 lots');

    // A grid comes back from another screen with its latest rows, not its first.
    await app.go('Market data');
    await app.go('Portfolios');
    await cell('2,000').waitFor();

    await cell('Long').dblclick();
    await page.getByRole('gridcell').getByRole('combobox').click();
    await page.getByRole('listbox').getByRole('option', { name: 'Short' }).click();
    await expect.poll(() => delta.textContent()).toContain('−1.50 lots');
    await button('Undo').click();
    await expect.poll(() => delta.textContent()).toContain('+2.50 lots');

    // What cannot be read is kept, in the form.
    await cell('90 weekdays').click();
    await page.keyboard.type('soon\n', { delay: 40 });
    await expect.poll(() => dialog.getByRole('alert').textContent()).toContain('"soon" is not understood');
    expect(await dialog.getByLabel('Contract').inputValue()).toBe('soon');
    await dialog.getByLabel('Contract').fill('2024-12-02');
    await button('Save').click();
    await dialog.waitFor({ state: 'hidden' });

    await cell('120 weekdays').click();
    await paste('Dec 24\tShort\t300\r\nJan 25\tLong\t400\r\n');
    await expect
      .poll(() => saved())
      .toEqual([
        'Long 2,000 units CL forward, 2024-12-02',
        'Short 300 units CL forward, Dec 24',
        'Long 400 units CL forward, Jan 25',
      ]);

    await page.getByRole('columnheader').getByRole('checkbox').check();
    await button('Remove the ticked positions').click();
    await expect.poll(() => saved()).toEqual([]);
    await button('Undo').and(page.locator('.button')).click();
    await expect.poll(() => saved()).toHaveLength(3);

    await button('Import').click();
    const file = workspace.write(
      'Options.csv',
      `${HEADER}\nCL,call,CLZ24,-10,80,,35%\nCL,put,CLZ24,5,,,35%\nCL,future,CLN24,1,80,,`,
    );
    await app.chooseFiles(() => button('Choose a file').click(), [file]);
    await dialog.getByText('row 3, column E (strike)').waitFor();
    expect(await button('Import 2 positions').isDisabled()).toBe(true);
    await dialog.getByLabel('Skip 1 bad row').check();
    await button('Import 2 positions').click();
    await page.locator('.badge', { hasText: 'expired' }).waitFor();

    await paste('Type\tContract\tLots\nfuture\tCLF25\t4');
    await button('Import 1 position').click();
    await expect
      .poll(() => saved('Options'))
      .toEqual(['Short 10 lots CL Dec 24 80 call', 'Long 1 lot CL Jul 24 future', 'Long 4 lots CL Jan 25 future']);
    expect(app.errors).toEqual([]);
  });
});
