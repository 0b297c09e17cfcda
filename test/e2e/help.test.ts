import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectManual } from '../support/manual.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

describeInChromium('Help', () => {
  it('shows the manual and the licences', async () => {
    using folder = temporaryFolder();
    await using app = await openInChromium(join(folder.path, 'Desk.cantilever'));
    const { page } = app;
    async function choose(name) {
      await page.getByRole('button', { name: 'Help' }).click();
      await page.getByRole('menuitem', { name }).click();
    }

    await choose('Manual');
    await expectManual(page);
    await page.getByLabel('Find pages that mention').fill('HTTPS_PROXY');
    await page.locator('.manual nav a').click();
    await page.locator('.manual article a[href^="workspaces.md#"]').first().click();
    await expect.poll(() => page.locator('.manual h1').innerText()).toMatch(/^Workspaces/);
    await page.keyboard.press('Escape');

    await choose('Licences');
    const shown = () => page.getByRole('dialog').innerText();
    await expect.poll(shown).toMatch(/SIL Open Font License/i);
    const text = await shown();
    for (const name of ['react', 'better-sqlite3', 'pdfkit', '@fontsource-variable/inter', '@expo-google-fonts/inter'])
      expect(text).toMatch(new RegExp(`^${name} \\d`, 'm'));
    expect(text).not.toMatch(/^eslint /m);
    expect(app.errors).toEqual([]);
  });
});
