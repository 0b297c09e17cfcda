import { expect, it } from 'vitest';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

/** Two years of a front-month series, on weekdays. */
function frontMonthCsv() {
  const dates = Array.from({ length: 730 }, (_, day) => new Date(Date.UTC(2022, 0, 3 + day)));
  const lines = dates
    .filter((date) => date.getUTCDay() % 6 !== 0)
    .map((date, day) => `${date.toISOString().slice(0, 10)},${(80 + 2 * Math.sin(day ** 2)).toFixed(2)}`);
  return ['date,CL1', ...lines].join('\n');
}

describeInChromium('an empty workspace given one nearby', () => {
  it('offers a book that it can price, and a backtest that it can run', async () => {
    using workspace = testWorkspace();
    await using app = await openInChromium(workspace.path);
    const shown = (role, name) => app.page.getByRole(role, { name, exact: true }).filter({ visible: true });
    await shown('button', 'Add a simulated market').waitFor();
    await shown('button', 'Import prices').click();
    await app.chooseFiles(
      () => shown('button', 'Choose files').click(),
      [workspace.write('front.csv', frontMonthCsv())],
    );
    await shown('button', 'Import').click();
    await app.page.getByRole('dialog').waitFor({ state: 'hidden' });

    await app.go('Portfolios');
    await shown('button', 'Front future on CL').click();
    await expect.poll(() => shown('group', 'Delta in CL').innerText()).toContain('+1.00 lots');
    await app.go('Backtests');
    await shown('button', 'Run backtest').click();
    const grid = shown('region', 'Coverage ratios');
    await grid.getByText('HS250').waitFor();
    expect(await grid.innerText()).not.toContain('EP250');
    expect(app.errors).toEqual([]);
  });
});
