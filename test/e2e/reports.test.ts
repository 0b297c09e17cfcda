import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandLine } from '../support/cli.ts';
import { openInElectron } from '../support/desktop.ts';
import { nextDayPrices, positionsFile } from '../support/evening.ts';
import { describeInElectron } from '../support/prerequisites.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeInElectron('the Reports screen', () => {
  it('shows an evening run made beside it, saves the same PDF as the command, and makes a run of its own', async () => {
    using folder = temporaryFolder();
    const at = (name) => join(folder.path, name);
    writeFileSync(at('day.csv'), nextDayPrices());
    writeFileSync(at('book.csv'), positionsFile(10));
    await using app = await openInElectron(at('desk.cantilever'));
    const { page } = app;
    const { run, json } = commandLine(at('desk.cantilever'));
    await app.go('Reports');

    json('limits', 'set', 'var', '1', '--portfolio', 'Sample book');
    const evening = run('evening', '--prices', `SIM=${at('day.csv')}`, '--out', at('reports'), '--json');
    expect(evening.status).toBe(3);
    const [{ files }] = JSON.parse(evening.stdout).portfolios;
    expect(files.map(existsSync)).toEqual([true, true]);
    const preview = page.frameLocator('iframe').locator('body');
    await expect.poll(() => preview.innerText()).toMatch(/As of 2025-07-01[^]*Limit breached/);

    json('report', '--portfolio', 'Sample book', '--out', at('risk.pdf'));
    const saved = await app.download(() => page.getByRole('button', { name: 'Save PDF' }).click());
    expect(saved.equals(readFileSync(at('risk.pdf')))).toBe(true);

    await page.getByRole('button', { name: 'Evening run' }).click();
    await app.chooseFiles(() => page.getByRole('button', { name: 'Add the day’s files' }).click(), [at('book.csv')]);
    await page.getByLabel('book.csv', { exact: true }).selectOption({ label: 'Positions of Sample book' });
    await page.getByRole('button', { name: 'Run', exact: true }).click();
    await page.getByText('1 portfolio breached a limit.').waitFor();
    await page.getByRole('button', { name: 'Close', exact: true }).click();
    await page.getByRole('tab', { name: 'Earlier reports' }).click();
    await expect.poll(() => preview.innerText()).toContain('Long 10 lots SIM Dec 25 future');
    expect(app.errors).toEqual([]);
  });
});

it('refuses a report in a format that it cannot write', () => {
  using folder = temporaryFolder();
  const { status, stderr } = commandLine(join(folder.path, 'desk.cantilever')).run(
    'report',
    '--portfolio',
    'A',
    '--out',
    'a.docx',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('.pdf, .xlsx or .html')]);
});
