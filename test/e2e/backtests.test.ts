import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { addSampleMarket } from '../../main/services/markets/sample.ts';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { commandLine } from '../support/cli.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

function desk() {
  const workspace = testWorkspace();
  createPortfolio(workspace.db, 'Crude', standardPortfolio(addSampleMarket(workspace.context).id));
  return { ...workspace, ...commandLine(workspace.path) };
}

it('backtests from the command line, with daily forecasts that equal that day’s VaR', () => {
  using workspace = desk();
  const { json, run } = workspace;
  const daily = join(workspace.folder, 'daily.csv');
  const dates = ['--from', '2025-06-02', '--to', '2025-06-06'];
  const { days, cells } = json('backtest', '--portfolio', 'Crude', '--scheme', 'fhs,EP250', ...dates, '--daily', daily);
  expect([days, cells.length]).toEqual([5, 24]);
  expect(cells[0]).toMatchObject({ scheme: 'FHS', level: 0.6, tail: 'left', ratio: cells[0].exceedances / 2 });

  const [header, first, ...rest] = readFileSync(daily, 'utf8').trim().split('\n');
  expect(header).toBe('date,scheme,pnl,q0.01,q0.05,q0.1,q0.2,q0.3,q0.4,q0.6,q0.7,q0.8,q0.9,q0.95,q0.99');
  expect(rest).toHaveLength(9);
  expect(-first.split(',')[3]).toBeCloseTo(
    json('var', '--portfolio', 'Crude', '--scheme', 'FHS', '--as-of', '2025-06-02').var,
    6,
  );

  expect(run('backtest', '--portfolio', 'Crude', ...dates, '--tests').stdout).toMatch(
    /Too few days[^]*Coverage ratios[^]*Kupiec/,
  );
  const rolled = json('backtest', '--portfolio', 'Crude', '--scheme', 'FHS', ...dates, '--roll', '--floor', '2');
  expect(rolled).toMatchObject({ days: 5, tooFewDays: true, settings: { rolled: true, volatilityFloor: 2 } });
  expect(rolled.notices.map(({ code }) => code)).toEqual(expect.arrayContaining(['rolled', 'volatility-floored']));
  expect(run('backtest', '--portfolio', 'Crude', '--scheme', 'EP500')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('must be one of'),
  });
});

describeInChromium('the Backtests screen', () => {
  it('runs a backtest, exports the grid that the command gives, and reopens an earlier run', async () => {
    using workspace = desk();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    async function backtestFrom(date: string) {
      await page.getByLabel('First as-of date').fill(date);
      await page.getByRole('button', { name: 'Run backtest' }).click();
      await app.settle();
    }
    await app.go('Backtests');
    await page.getByText('Crude has not been backtested').waitFor();
    await backtestFrom('2025-01-02');
    const grid = page.getByRole('region', { name: 'Coverage ratios' });
    const exported = await app.download(() => grid.getByRole('button', { name: 'Export as CSV' }).click());
    const file = join(workspace.folder, 'grid.csv');
    const { days, runId } = workspace.json('backtest', '--portfolio', 'Crude', '--from', '2025-01-02', '--grid', file);
    expect(exported.toString()).toBe(readFileSync(file, 'utf8'));

    await backtestFrom('2031-01-01');
    await page.getByRole('alert').getByText('No as-of date in that range').waitFor();
    await page.getByRole('radio', { name: 'Rolled' }).click();
    await backtestFrom('2025-06-27');
    await page.getByText('is rolled through the history').waitFor();
    await page.getByText('Too few days to judge these').waitFor();
    await page.getByText('1 day from 2025-06-27 to 2025-06-27').first().waitFor();
    for (const tab of ['Tests', 'Distribution', 'Traffic light', 'Exceedances', 'Left out']) {
      await page.getByRole('tab', { name: tab }).click();
      await app.settle();
    }
    await page.getByRole('button', { name: 'Saved' }).click();
    await page.getByRole('menuitem').nth(1).click();
    await page.getByText(`Crude · ${days} days from 2025-01-02`).waitFor();
    const { id } = (await workspace.call('backtests.list', { portfolioId: 1 }))[1];
    expect([id, await page.getByLabel('First as-of date').inputValue()]).toEqual([runId, '2025-01-02']);
    expect(app.errors).toEqual([]);
  });
});
