import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { editQuotes } from '../../main/store/quote-edits.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { formatNumber, money } from '../../shared/domain/format.ts';
import { toMonth } from '../../shared/domain/months.ts';
import { STANDARD_SCHEMES } from '../../shared/domain/schemes.ts';
import { commandLine } from '../support/cli.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { future, wanderingHistory } from '../support/risk.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

const BOOK = ['--portfolio', 'Book'];
const dollars = (amount) => formatNumber(amount, money('USD'));

function deskWorkspace() {
  const workspace = testWorkspace();
  storeHistory(workspace.db, wanderingHistory(), { name: 'prices', importedAt: '2024-06-28T18:00:00Z' });
  createPortfolio(workspace.db, 'Book', [future('2024-12', 10), future('2025-06', -4)]);
  return workspace;
}

describe('the risk commands', () => {
  it('give VaR under every scheme, or under one named in any case, with its scenarios', () => {
    using workspace = deskWorkspace();
    const { json } = commandLine(workspace.path);
    const all = json('var', ...BOOK, '--level', '95%');
    expect(all.schemes.map(({ scheme }) => scheme)).toEqual(STANDARD_SCHEMES);
    expect(all.es).toBeGreaterThan(all.var);

    const file = join(workspace.folder, 'scenarios.csv');
    const one = json('var', ...BOOK, '--scheme', 'hs250', '--level', '0.95', '--window', '99', '--scenarios', file);
    const fifthWorst = readFileSync(file, 'utf8').split('\n')[5].split(',');
    expect(one.var).toBeCloseTo(-fifthWorst[2], 6);
  });

  it('exit with 3 on a breach, and with 2 on wrong usage', () => {
    using workspace = deskWorkspace();
    const { json, run } = commandLine(workspace.path);
    json('stress', 'add', 'Squeeze', '--contract', 'CLZ24:-50', '--unit', 'price');
    json('limits', 'set', 'stress', '400000', ...BOOK);
    const breach = run('var', ...BOOK, '--scheme', 'FHS', '--json');
    expect(breach).toMatchObject({ status: 3, stderr: expect.stringContaining('$500,000 against $400,000') });
    expect(JSON.parse(breach.stdout).var).toBeGreaterThan(0);
    expect(run('limits', ...BOOK).status).toBe(3);
    expect(run('stress', ...BOOK, '--test', 'Squeeze').status).toBe(3);
    expect(json('what-if', ...BOOK, '--future', 'CLZ24:-3').limits[0].used).toBeCloseTo(350_000, 6);
    expect(json('hedge', ...BOOK, '--contracts', 'CLZ24,CLM25').legs.map(({ lots }) => lots)).toEqual([-10, 4]);
    expect(run('var', ...BOOK, '--level', '99').status).toBe(2);
    json('limits', 'set', 'lots', '50', '--market', 'wti', ...BOOK);
    expect(json('limits', 'remove', 'lots', '--market', 'wti', ...BOOK).limit.market).toBe('CL');
  });

  it.each([
    ['what-if', '--future', 'CLZ24:1'],
    ['hedge', '--contracts', 'CLZ24'],
    ['stress', 'episodes'],
    ['explain', '--scenario', '1'],
  ])('say when %s %s is as of an earlier day than was asked', (...command) => {
    using workspace = deskWorkspace();
    const { stderr } = commandLine(workspace.path).run(...command, ...BOOK, '--as-of', '2024-06-30');
    expect(stderr).toContain('There are no prices on 2024-06-30, so the figures are as of 2024-06-28.');
  });
});

describeInChromium('the Overview and Risk screens', () => {
  it('explain a VaR, hedge it, and never keep an old figure', async () => {
    using workspace = deskWorkspace();
    const varUnder = async (settings) =>
      dollars((await workspace.call('risk.run', { portfolioId: 1, settings })).result.var);
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const shown = (role, name) => page.getByRole(role, { name, exact: true }).filter({ visible: true });
    const textOf = (role, name) => expect.poll(() => shown(role, name).innerText());
    const openTab = (name) => shown('tab', name).click();

    await textOf('group', 'VaR 99%').toContain(await varUnder());
    await shown('button', 'Set a limit').click();
    await shown('button', 'New limit').click();
    await page.getByLabel('Amount').fill('1000');
    await page.keyboard.press('Enter');
    await expect.poll(() => page.getByRole('alert').filter({ visible: true }).innerText()).toContain('breached');

    await page.getByLabel('Scheme', { exact: true }).selectOption({ label: 'HS250 · Historical simulation' });
    await textOf('group', 'VaR 99%').toContain(await varUnder({ scheme: 'HS250' }));
    await shown('button', 'Save settings').click();
    await openTab('Scenarios');
    const csv = await app.download(() => shown('region', 'Scenarios').getByLabel('Export as CSV').click());
    expect(csv.toString().trim().split('\n')).toHaveLength(251);
    await textOf('region', 'P&L by position').toContain('Long 10 lots CL Dec 24 future');

    await openTab('Stress tests');
    await shown('button', 'New stress test').click();
    await page.getByLabel('Name').fill('Down a dollar');
    await shown('radio', 'Price').click();
    await page.getByLabel('Level', { exact: true }).last().fill('-1');
    await page.keyboard.press('Enter');
    await textOf('region', 'Stress tests').toMatch(/Down a dollar\s+−\$6,000/);

    await openTab('Best hedge');
    await shown('button', 'Jun 25').click();
    await textOf('region', 'Best hedge').toContain('100.0% of the variance');
    await shown('button', 'Add to portfolio').click();
    await app.go('Overview');
    await textOf('group', 'VaR 99%').toMatch(/\$0\n/);
    expect(app.errors).toEqual([]);
  });

  it('keep what is on trial through a look at another portfolio', async () => {
    using workspace = deskWorkspace();
    createPortfolio(workspace.db, 'Other', [future('2024-12', 1)]);
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const level = page.getByLabel('Level', { exact: true });
    const choose = (label) => page.getByLabel('Portfolio', { exact: true }).selectOption({ label });
    await app.go('Risk');
    await level.fill('95');
    await page.getByRole('tab', { name: 'What-if' }).click();
    await page.getByRole('button', { name: 'Try a trade' }).click();
    await page.getByRole('dialog').getByRole('textbox', { name: 'Contract' }).fill('Mar 25');
    await page.keyboard.press('Enter');
    const trade = page.getByRole('button', { name: 'Drop Long 1 lot CL Mar 25 future' });
    await trade.waitFor();

    await choose('Other');
    await page.getByText('What would a trade do?').waitFor();
    expect(await level.inputValue()).toBe('99');
    await choose('Book');
    await trade.waitFor();
    expect(await level.inputValue()).toBe('95');
  });

  it('lead from a warning to the flag behind it', async () => {
    using workspace = deskWorkspace();
    const spike = { day: toDay('2024-05-15'), month: toMonth('2024-12'), settle: 400 };
    editQuotes(workspace.db, 'CL', [spike], '2024-06-28T19:00:00Z');
    await using app = await openInChromium(workspace.path);
    await app.page.getByRole('button', { name: 'See Market data, Quality' }).first().click();
    await expect.poll(() => app.page.getByRole('tabpanel', { name: 'Quality' }).innerText()).toContain('2024-05-15');
  });

  it('are followed by Portfolios and Reports, whose figures are read ahead and kept current', async () => {
    using workspace = deskWorkspace();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const previewed = page.waitForResponse(/reports\.preview/);
    await workspace.call('portfolios.append', { id: 1, positions: [future('2025-03', 100)] });
    await page.getByRole('region', { name: 'Top contributors' }).getByText('Mar 25').waitFor();
    await previewed;
    await app.go('Portfolios');
    await expect.poll(() => page.getByRole('group', { name: 'Delta in CL' }).innerText()).toContain('+106.00 lots');
    await app.go('Reports');
    expect(await page.locator('iframe').getAttribute('srcdoc')).toContain('Long 100 lots CL Mar 25 future');
  });
});
