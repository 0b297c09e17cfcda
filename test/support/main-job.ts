import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { formatNumber, money } from '../../shared/domain/format.ts';
import { dataFile } from './reference-data.ts';

export const WTI_FILES = ['wti-daily-2007-2025-nearby.csv', 'wti-expiries-2003-2026.csv'].map(dataFile);

/** The independent figures for the 90/120/250 book: VaR on 2020-04-20, and backtests of 18 years and of 2020. */
export function expectedFigures() {
  const { days, backtests } = JSON.parse(readFileSync(dataFile('expected-var.json'), 'utf8'));
  return { day: days.find(({ asOf }) => asOf === '2020-04-20'), whole: backtests[0], year: backtests[1] };
}

/** Checks an exported coverage grid against the expected exceedances. A tie may move a count by one. */
export function expectGrid(csv: string, expected) {
  const [header, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  expect(header).toEqual(expect.arrayContaining(['FHS', 'EP250', 'ND250', 'MRGN', 'MRGEP', 'HS250']));
  expect(rows).toHaveLength(12);
  for (const scheme of ['EP250', 'HS250']) {
    rows.forEach((row, i) => {
      const place = i >> 1;
      const count = row[header.indexOf(scheme)] * expected.days * (1 - expected.levels[place]);
      expect(Math.abs(count - expected[scheme][i % 2 ? 'left' : 'right'][place])).toBeLessThan(1.001);
    });
  }
}

/** From a first launch: import WTI, build the book, read its VaR, backtest it, export the grid and save a report. */
export async function doMainJob(app, backtest) {
  const { page } = app;
  const shown = (role, name) => page.getByRole(role, { name, exact: true }).filter({ visible: true });
  await page.getByText('These prices are simulated').waitFor();
  await expect.poll(() => shown('group', 'VaR 99%').innerText()).toMatch(/\$[\d,]+/);

  await shown('button', 'Import prices').first().click();
  await app.chooseFiles(() => shown('button', 'Choose files').click(), WTI_FILES);
  await page.getByRole('dialog').getByText('169,596').first().waitFor();
  await shown('button', 'Import').click();
  await page.getByRole('dialog').waitFor({ state: 'hidden' });

  await app.go('Portfolios');
  await shown('button', 'New portfolio').click();
  await shown('menuitem', '90/120/250 book on CL').click();
  await expect.poll(() => shown('group', 'Delta in CL').innerText()).toContain('+3.00 lots');

  const { day } = expectedFigures();
  await page.getByLabel('As of', { exact: true }).fill(day.asOf);
  await app.go('Risk');
  const schemes = () => shown('region', 'Every scheme, side by side').innerText();
  for (const scheme of ['EP250', 'HS250'])
    await expect.poll(schemes).toContain(formatNumber(day[scheme].var99, money('USD')));
  await expect.poll(async () => (await schemes()).match(/\$[\d,]{5,}/g)).toHaveLength(18);

  await app.go('Backtests');
  await page.getByLabel('First as-of date').fill(backtest.from);
  await page.getByLabel('Last as-of date').fill(backtest.to);
  await shown('button', 'Run backtest').first().click();
  await shown('button', 'Cancel').waitFor();
  const exportGrid = shown('region', 'Coverage ratios').getByLabel('Export as CSV');
  await exportGrid.waitFor({ timeout: 200_000 });
  expectGrid((await app.download(() => exportGrid.click())).toString(), backtest);

  await app.go('Reports');
  const pdf = await app.download(() => shown('button', 'Save PDF').click());
  expect(pdf.subarray(0, 5).toString()).toBe('%PDF-');
  expect(app.errors).toEqual([]);
}
