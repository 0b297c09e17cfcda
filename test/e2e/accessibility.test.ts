import { join } from 'node:path';
import axe from 'axe-core';
import { expect, it } from 'vitest';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

/** What axe finds serious, and what a reader would wince at. */
async function faultsOf(page) {
  // A report's preview runs no script, so axe cannot enter it.
  const { violations } = await page.evaluate(() =>
    window.axe.run({ exclude: ['iframe'] }, { resultTypes: ['violations'] }),
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const visual = await page.evaluate(() => {
    const main = document.querySelector('main');
    const clipped = [
      ...document.querySelectorAll('.ag-cell, .ag-header-cell-text, .stat, .button, .tabs, .top-bar, main'),
    ]
      .filter((element) => element.checkVisibility() && element.scrollWidth > element.clientWidth + 1)
      .map((element) => `clipped: ${element.textContent.slice(0, 60)}`);
    return [...clipped, ...(main.innerText.match(/\bNaN\b|undefined|Infinity|\[object|\d\.\d{9}/g) ?? [])];
  });
  return [...serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 160)}`), ...visual];
}

describeInChromium('every screen and tab', () => {
  it.each([
    { dark: false, width: 1280, height: 720 },
    { dark: true, width: 1920, height: 1080 },
  ])('has no serious accessibility fault, clipped text or raw number with %o', async (view) => {
    using folder = temporaryFolder();
    await using app = await openInChromium(join(folder.path, 'Desk.cantilever'), view);
    const { page } = app;
    await page.evaluate(axe.source);
    const faults = [];
    const inspect = async (place) => faults.push(...(await faultsOf(page)).map((fault) => `${place}: ${fault}`));

    const screens = (await page.getByRole('navigation').getByRole('button').allInnerTexts()).slice(0, -1);
    expect(screens).toHaveLength(10);
    for (const screen of screens) {
      await app.go(screen);
      await inspect(screen);
      for (const tab of (await page.getByRole('tab').all()).slice(1)) {
        await tab.click();
        await app.settle();
        await inspect(`${screen}, ${await tab.innerText()}`);
      }
    }
    expect(faults).toEqual([]);
    expect(app.errors).toEqual([]);
  });
});

describeInChromium('a fault in one screen', () => {
  it('is logged, and leaves the others working', async () => {
    using folder = temporaryFolder();
    await using app = await openInChromium(join(folder.path, 'Desk.cantilever'));
    await app.page.route('**/api/audit.runs', (route) => route.fulfill({ json: { ok: true, value: [null] } }));
    await app.go('Audit');
    await app.page.getByRole('alert').getByText('met a fault of its own').waitFor();
    await app.go('Portfolios');
    await app.page.getByRole('group', { name: 'Delta in SIM' }).waitFor();
    expect((await app.server.request('session.readLog')).value.text).toContain('Window: TypeError');
  });
});
