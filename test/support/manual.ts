import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { PROJECT } from './cli.ts';

/** Visits each page of the open manual, and checks that it shows and that its pictures load. */
export async function expectManual(page) {
  const links = page.getByRole('navigation', { name: 'Pages of the manual' }).getByRole('link');
  const files = readdirSync(join(PROJECT, 'docs')).filter((file) => file.endsWith('.md'));
  await expect.poll(() => links.count()).toBe(files.length);
  const widths = [];
  for (const link of await links.all()) {
    await link.click();
    await expect.poll(() => page.locator('.manual h1').innerText()).toBe(await link.innerText());
    const loaded = (images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth)));
    widths.push(...(await page.locator('.manual img').evaluateAll(loaded)));
  }
  expect(widths.length).toBeGreaterThan(0);
}
