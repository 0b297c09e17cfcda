import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { lines } from '../support/imports.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { simulatedPrices } from '../support/simulated-files.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

const prices = (day) => lines('Tag;Ware;Kurs;Umsatz', `${day}.06.2024;CLZ24;72,5;900`, `${day}.06.2024;CLF25;72,1;400`);
const positions = (lots) => lines('Papier,Menge,Art,Buch', `CLZ24,${lots},Abgabe,Öl`, 'CLF25,1,Zugang,Öl');

it('maps columns on the command line, and writes CSV that Excel reads', () => {
  using workspace = testWorkspace();
  const cli = commandLine(workspace.path);
  cli.json('import', workspace.write('a.csv', prices(13)), '--map', 'Kurs=settle', '--save-mapping', 'Kurse');
  expect(cli.json('import', workspace.write('b.csv', prices(14)))).toMatchObject({ added: 2 });

  const load = ['portfolio', 'import', workspace.write('c.csv', positions(3)), '--name', 'Desk'];
  expect(cli.run(...load)).toMatchObject({ status: 1, stderr: expect.stringContaining('--map') });
  const roles = ['Menge=quantity', 'Art=side', 'Buch=book', 'Art:Abgabe=sell', 'Art:Zugang=buy'];
  cli.json(...load, ...roles.flatMap((role) => ['--map', role]), '--save-mapping', 'Bestand');
  cli.json(...load, '--mapping', 'bestand');
  expect(cli.json('mappings').map(({ name }) => name)).toEqual(['Bestand', 'Kurse']);

  const out = join(workspace.folder, 'out.csv');
  cli.json('portfolio', 'export', 'Desk', '--out', out);
  expect(readFileSync(out, 'utf8')).toMatch(/^\ufeff[^]*-3,.*Öl/);

  cli.json('portfolio', 'import', workspace.write('d.csv', 'contract,quantity\nCLZ30,1'), '--name', 'Desk', '--append');
  expect(cli.run('value', '--portfolio', 'Desk').status).toBe(1);
  expect(cli.json('value', '--portfolio', 'Desk', '--skip-unpriced').notices[0]).toMatchObject({ severity: 'blocks' });
});

describeInChromium('the mapping dialog', () => {
  it('maps prices and positions with a live preview, and the evening run then knows the files', async () => {
    using workspace = testWorkspace();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    const button = (name) => dialog.getByRole('button', { name, exact: true });
    const map = (column, label) => dialog.getByLabel(`${column} holds`).selectOption({ label });
    const saveAs = (name) => dialog.getByLabel('Save the mapping as', { exact: true }).fill(name);

    await app.go('Market data');
    await page.getByRole('button', { name: 'Import prices' }).first().click();
    await app.chooseFiles(() => button('Choose files').click(), [workspace.write('a.csv', prices(13))]);
    await dialog.getByText('Say below what each column holds').waitFor();
    await map('Tag', 'Trading day');
    await map('Kurs', 'Settlement');
    await dialog.getByText('New prices').waitFor();
    await saveAs('Kurse');
    await button('Import').click();
    await dialog.waitFor({ state: 'hidden' });

    await app.go('Portfolios');
    await page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], 'Desk.csv'));
        window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
      },
      [...iconv.encode(positions(3), 'windows-1252')],
    );
    await map('Menge', 'Quantity');
    await dialog.getByText('every position is long').waitFor();
    await map('Buch', 'Book');
    await map('Art', 'Side');
    await dialog.getByText('2 rows that cannot be read').waitFor();
    await button('Translate values').click();
    await dialog.getByLabel('Read Abgabe as').fill('sell');
    await dialog.getByLabel('Read Zugang as').fill('buy');
    await dialog.getByRole('row', { name: /Short 3 lots CL Dec 24 future Öl/ }).waitFor();
    await dialog.getByLabel('Encoding').selectOption({ label: 'Western European' });
    await saveAs('Bestand');
    await button('Import 2 positions').click();
    await dialog.waitFor({ state: 'hidden' });

    const file = (name, content) => workspace.file(workspace.write(name, content));
    await workspace.call('evening.run', {
      prices: [{ file: file('next.csv', prices(14)) }],
      positions: [{ file: file('held.csv', iconv.encode(positions(5), 'windows-1252')), portfolio: 'Desk' }],
    });
    expect(await workspace.call('imports.history', { market: 'CL' })).toHaveLength(4);
    const held = await workspace.call('portfolios.named', { name: 'Desk' });
    expect(held.positions).toMatchObject([{ quantity: -5, book: 'Öl' }, { quantity: 1 }]);
  });
});

describeInChromium('a position that cannot be priced', () => {
  it('leaves the rest to be measured, as an incomplete result', async () => {
    using workspace = testWorkspace();
    await workspace.call('imports.run', { files: [workspace.file(workspace.write('a.csv', simulatedPrices(300)))] });
    const from = { text: lines('type,contract,quantity', 'future,CL2,1', 'future,CLZ35,1') };
    await workspace.call('portfolios.import', { name: 'Desk', from });
    await using app = await openInChromium(workspace.path);
    await app.go('Risk');
    await app.page.getByRole('button', { name: 'Measure the rest' }).click();
    await app.page.getByText('Incomplete: these figures leave out 1 position').waitFor();
    await expect.poll(() => app.page.getByText('1 day (incomplete)').count()).toBeGreaterThan(0);
  });
});
