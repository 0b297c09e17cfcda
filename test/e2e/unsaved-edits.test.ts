import { expect, it } from 'vitest';
import { storeHistory } from '../../main/store/quotes.ts';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { walkingHistory } from '../support/books.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

describeInChromium('an edit that is not saved', () => {
  it('is never dropped silently', async () => {
    using workspace = testWorkspace();
    storeHistory(workspace.db, walkingHistory('CL'), { name: 'test', importedAt: '2024-08-01T00:00:00.000Z' });
    await workspace.call('portfolios.create', { name: 'Crude', positions: standardPortfolio('CL') });
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const dialog = page.getByRole('dialog');
    const contract = dialog.getByRole('textbox', { name: 'Contract' });
    const warning = dialog.getByText('Your changes are not saved');
    const click = (name: string) => page.getByRole('button', { name, exact: true }).click();
    const quantities = async () =>
      (await workspace.call('portfolios.named', { name: 'Crude' })).positions.map(({ quantity }) => quantity);
    async function typeInCell(text: string) {
      await page.getByRole('gridcell', { name: '1,000', exact: true }).first().dblclick();
      await page.getByRole('gridcell').getByRole('textbox').fill(text);
    }
    await app.go('Portfolios');

    // An untouched form closes at once.
    await click('Add position');
    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'hidden' });

    // One that was typed in outlasts a stray click, a reload and Escape, even after it was refused.
    await click('Add position');
    await contract.fill('no such month');
    await page.mouse.click(5, 5);
    const [question] = await Promise.all([
      page.waitForEvent('dialog').then(async (asked) => (await asked.dismiss(), asked.type())),
      page.evaluate(() => location.reload()),
    ]);
    expect(question).toBe('beforeunload');
    await click('Add');
    await dialog.getByRole('alert').waitFor();
    await page.keyboard.press('Escape');
    await warning.waitFor();
    expect(await contract.inputValue()).toBe('no such month');
    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'hidden' });

    // Leaving the screen in the middle of a cell asks first, and the cell is saved.
    await typeInCell('2500');
    await page.keyboard.press('Alt+2');
    await dialog.getByText('Some edits are not saved').waitFor();
    await click('Cancel');
    await expect.poll(quantities).toEqual([2500, 1000, 1000]);

    // A cell that cannot be read comes back in a form, with what was typed.
    await typeInCell('ten');
    await page.keyboard.press('Enter');
    expect(await dialog.getByRole('textbox', { name: 'Quantity' }).inputValue()).toBe('ten');
    await page.keyboard.press('Escape');
    await warning.waitFor();
    await expect.poll(() => quantities()).toEqual([2500, 1000, 1000]);
  });
});
