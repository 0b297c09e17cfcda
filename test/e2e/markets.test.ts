import { expect, it } from 'vitest';
import { historyUpTo } from '../../main/quant/market/history.ts';
import { sampleHistory } from '../../main/quant/market/sample-market.ts';
import { readMarket } from '../../main/store/markets.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { readRates } from '../../main/store/rates.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { commandLine } from '../support/cli.ts';
import { testMarket } from '../support/markets.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

/** Four months of CL, in which the Jan 20 contract is 99 on 2019-08-01. */
function workspaceWithSpike() {
  const workspace = testWorkspace();
  const history = { ...historyUpTo(sampleHistory(), toDay('2019-10-31')), market: testMarket() };
  history.settles[history.starts[history.days.indexOf(toDay('2019-08-01'))] + 4] = 99;
  storeHistory(workspace.db, history, { name: 'prices.csv', importedAt: workspace.context.now() });
  return workspace;
}

it('lists markets, sets rates and resolves flags from the command line', () => {
  using workspace = workspaceWithSpike();
  const { json, run } = commandLine(workspace.path);
  expect(json('markets')[0]).toMatchObject({ id: 'CL', lotSize: 1000, prices: { lastDate: '2019-10-31' } });
  expect(json('rates', '--flat', '4.5%', '--exchange', 'eur/usd=1.08')).toMatchObject({
    flat: 0.045,
    exchange: [{ from: 'EUR', to: 'USD', rate: 1.08 }],
  });
  expect(run('rates', '--exchange', 'EUR').status).toBe(2);
  const [flag] = json('quality', '--market', 'wti');
  expect(flag).toMatchObject({ kind: 'spike', from: '2019-08-01' });
  expect(run('quality', '--market', 'CL', '--accept', flag.id).stdout.trim()).toBe('0 open flags.');
});

describeInChromium('the Market data screen', () => {
  it('browses prices, mends one, and adds and deletes markets', async () => {
    using workspace = workspaceWithSpike();
    await using app = await openInChromium(workspace.path);
    const { page } = app;
    const openTab = (name) => page.getByRole('tab', { name }).click();
    const press = (name) => page.getByRole('button', { name, exact: true }).click();
    const field = (name) => page.getByLabel(name, { exact: true });
    const see = (text) => page.getByText(text).first().waitFor();

    await app.go('Market data');
    await press('Previous trading day');
    await see('CL curve on 2019-10-30');
    await openTab('Prices');
    await see('CL settlements by nearby');
    await openTab('Shape');
    await see('over 87 days');
    await openTab('Quotes');
    await page.getByRole('gridcell', { name: '2019-10-25' }).click();
    await see('CL quotes on 2019-10-25');

    await openTab('Quality');
    await see(/The Jan 20 contract went from [\d.]+ to 99.00/);
    await press('Correct…');
    await field('Settlement (USD/bbl)').fill('120');
    await page.keyboard.press('Enter');
    await see(/to 120.00/);
    await press('Exclude 1 price');
    await see('Nothing looks wrong');
    await page.getByRole('row', { name: 'Excluded' }).getByRole('checkbox').check();
    await press('Restore selected');
    await see(/to 99.00/);

    await openTab('Rates');
    await field('Flat rate').fill('4.5');
    await page.keyboard.press('Enter');
    await expect.poll(() => readRates(workspace.db).flat).toBe(0.045);

    await openTab('Specification');
    await press('Delete');
    await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
    await openTab('Curve');
    await see('WTI crude oil has no prices yet');

    await press('New market');
    await field('Id').fill('peg');
    await field('Name').fill('<b>French</b> gas');
    await press('Add an expiry rule');
    await field('Business days back').fill('1');
    await field('Year').fill('2024');
    await page.keyboard.press('Enter');
    await see('2024-01-30');
    await press('Save');
    await page.getByRole('heading', { name: 'PEG · <b>French</b> gas' }).waitFor();
    expect(readMarket(workspace.db, 'PEG').expiryRules).toMatchObject([{ day: -1, businessDaysBefore: 1 }]);
    expect(app.errors).toEqual([]);
  });
});
