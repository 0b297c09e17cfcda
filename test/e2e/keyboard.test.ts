import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

const MOST_TABS = 60;

/** Works a window with keys alone. Elements are looked up only to tell when the focus has reached them. */
function keyboardOf({ page, settle }) {
  const shown = (role, name) => page.getByRole(role, { name, exact: true }).filter({ visible: true }).first();

  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
    await settle();
  }

  /** Presses `key` until the focus is on or within `target`. */
  async function reach(target, key = 'Tab') {
    const element = await target.elementHandle();
    for (let presses = 0; presses < MOST_TABS; presses++) {
      if (await element.evaluate((node) => node.contains(document.activeElement))) return;
      await page.keyboard.press(key, { delay: key === 'Tab' ? 0 : 50 });
    }
    throw new Error(`${key} never reaches ${target}`);
  }

  async function use(role, name, key = 'Tab') {
    await reach(shown(role, name), key);
    await press('Enter');
  }

  async function type(name, text) {
    await reach(shown('textbox', name));
    await page.keyboard.type(text);
  }

  async function openTab(name) {
    await reach(page.getByRole('tablist'));
    await use('tab', name, 'ArrowRight');
  }

  return { shown, press, reach, use, type, openTab };
}

describeInChromium('the keyboard alone', () => {
  it('imports prices, builds a book, reads its VaR, sets a limit, backtests, exports the grid and saves a report', async () => {
    using folder = temporaryFolder();
    await using app = await openInChromium(join(folder.path, 'Desk.cantilever'));
    const { page } = app;
    const { shown, press, reach, use, type, openTab } = keyboardOf(app);
    const textOf = (role, name) => expect.poll(() => shown(role, name).innerText(), { timeout: 30_000 });

    const prices = join(folder.path, 'prices.csv');
    writeFileSync(prices, 'date,contract,settle\n2024-06-27,CLZ24,80\n2024-06-28,CLZ24,81\n');
    await use('button', 'Import prices');
    await app.chooseFiles(() => use('button', 'Choose files'), [prices]);
    await textOf('group', 'New prices').toContain('2');
    await use('button', 'Import');
    await page.getByText('Imported 2 new prices').waitFor();

    await press('Alt+3');
    await use('button', 'New portfolio');
    await use('menuitem', '90/120/250 book on SIM', 'ArrowDown');
    await textOf('group', 'Delta in SIM').toContain('+3.00 lots');
    await use('button', 'Add position');
    await type('Contract', 'nearby 2');
    await press('Enter');
    await textOf('group', 'Delta in SIM').toContain('+4.00 lots');

    await press('Alt+4');
    await textOf('group', 'VaR 99%').toMatch(/\$[\d,]{5,}/);
    await openTab('Limits');
    await use('button', 'New limit');
    await type('Amount', '1,000');
    await press('Enter');
    await page.getByRole('alert').getByText('$1,000').waitFor();

    await press('Alt+5');
    await type('First as-of date', '2025-06-02');
    await use('button', 'Run backtest');
    await reach(shown('region', 'Coverage ratios').getByLabel('Export as CSV'));
    const grid = await app.download(() => press('Enter'));
    expect(grid.toString().trim().split('\n')).toHaveLength(13);
    // Tab leads through a grid and out again.
    await reach(page.getByLabel('Scheme', { exact: true }).filter({ visible: true }));

    await press('Alt+8');
    await reach(shown('button', 'Save PDF'));
    expect((await app.download(() => press('Enter'))).subarray(0, 5).toString()).toBe('%PDF-');

    await press('Alt+9');
    await reach(shown('region', 'Saved runs').getByRole('grid'));
    await press('ArrowDown', 'Enter');
    await use('button', 'Recompute');
    await page.getByText('every figure is the same').waitFor();
    expect(app.errors).toEqual([]);
  });
});
