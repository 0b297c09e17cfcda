import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { formatNumber, money } from '../../shared/domain/format.ts';
import { commandLine } from '../support/cli.ts';
import { FRI, MON, THU, tradesFile, TUE, WED, weekPrices } from '../support/ledger.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { openInChromium } from '../support/window.ts';
import { temporaryFolder } from '../support/workspace.ts';

// Every trade is in December crude, which settles at 61.50, 62.00, 61.85, 60.90 and 61.40. A lot is 1,000 barrels.
const deal = (id, date, book, lots, price) => `${id},${date},${book},future,CLZ25,${lots},${price}`;

describeInChromium('a working week', () => {
  const folder = temporaryFolder();
  const at = (...names) => join(folder.path, ...names);
  const { run, json } = commandLine(at('desk.cantilever'));
  const DESK = ['--portfolio', 'Desk'];
  const written = (name, text) => (writeFileSync(at(name), text), at(name));
  const pricesOf = (date, revise?) =>
    written(
      'prices.csv',
      weekPrices((day) => day === date, revise),
    );
  const tradesOf = (...rows) => ['--trades', `Desk=${written('trades.csv', tradesFile(...rows))}`];
  const evening = (...flags) => run('evening', '--out', at('reports'), '--format', 'html', '--json', ...flags);
  const reportOf = (date) => readFileSync(at('reports', `daily-risk_Desk_${date}.html`), 'utf8');
  let tuesday;
  afterAll(folder[Symbol.dispose]);

  beforeAll(() => {
    json(
      'import',
      written(
        'history.csv',
        weekPrices((day) => day <= MON),
      ),
    );
    json(
      'trades',
      'import',
      written('trades.csv', tradesFile(deal('T1', MON, 'Oil/Flat', 10, 61), deal('T2', MON, 'Oil/Spec', 20, 61.6))),
      ...DESK,
    );
    json('limits', 'set', 'var', '1.2m', ...DESK);
    json('limits', 'set', 'lots', '12', '--market', 'CL', '--book', 'Oil/Flat', '--owner', 'Head of oil', ...DESK);
    expect(evening().status).toBe(0);
  });

  it('breaches a limit on Tuesday', () => {
    const { status, stdout } = evening('--prices', pricesOf(TUE), ...tradesOf(deal('T3', TUE, 'Oil/Flat', 5, 62.5)));
    [tuesday] = JSON.parse(stdout).portfolios;
    expect([status, tuesday.pnl]).toEqual([3, 30 * 500 - 5 * 500]);
  });

  it('is provisional on Wednesday until a bad price is mended', () => {
    const bad = evening(
      '--strict',
      '--prices',
      pricesOf(WED, (_, contract, settle) => (contract === 'CLZ25' ? 6.19 : settle)),
    );
    expect(bad.status).toBe(1);
    expect(bad.stderr.split('\n')[0]).toContain('6.19 for CL Dec 25');
    expect(bad.stderr).toContain('days accept');
    expect(reportOf(WED)).toMatch(/Provisional[^]*6\.19 for CL Dec 25[^]*VaR 99%/);
    expect(evening('--strict', '--prices', pricesOf(WED), '--reason', 'The vendor corrected December.').status).toBe(3);
  });

  it('closes one book and part of another on Thursday, and amends Monday late', () => {
    const trades = [
      deal('T4', THU, 'Oil/Flat', -12, 61.2),
      deal('T5', THU, 'Oil/Spec', -20, 60.939),
      deal('T1', MON, 'Oil/Flat', 10, 60.8),
    ];
    const { status, stdout } = evening('--prices', pricesOf(THU), ...tradesOf(...trades));
    expect([status, JSON.parse(stdout).imports[1]]).toEqual([0, expect.stringContaining('2 new, 1 changed, 1 closed')]);
  });

  it('runs Friday from the Overview, and answers for the week on the screens', async () => {
    const inbox = at('evening', 'desk', 'inbox');
    mkdirSync(inbox, { recursive: true });
    writeFileSync(
      join(inbox, 'settlements.csv'),
      weekPrices((day) => day === FRI),
    );
    const renamed = [
      deal('T1', MON, 'Oil/Outright', 10, 60.8),
      deal('T3', TUE, 'Oil/Outright', 5, 62.5),
      deal('T4', THU, 'Oil/Outright', -12, 61.2),
    ];
    writeFileSync(join(inbox, 'export.csv'), tradesFile(...renamed));

    await using app = await openInChromium(at('desk.cantilever'));
    const { page } = app;
    const click = async (name, role = 'button') => (
      await page.getByRole(role, { name, exact: true }).click(),
      app.settle()
    );
    const textOfPanel = (name) => page.getByRole('region', { name, exact: true }).innerText();
    const stat = (name) => page.getByRole('group', { name, exact: true }).filter({ visible: true }).innerText();

    await click('Evening run');
    await expect
      .poll(() => page.getByLabel('export.csv', { exact: true }).locator(':checked').innerText())
      .toBe('Trades of Desk');
    await click('Run');
    await page.getByText('Wrote 2 reports').waitFor();
    expect(readdirSync(at('evening', 'desk', 'reports'))).toEqual([
      `daily-risk_Desk_${FRI}.pdf`,
      `daily-risk_Desk_${FRI}.xlsx`,
    ]);
    await click('Close');
    await click('Evening run');
    expect(await page.getByLabel('export.csv', { exact: true }).count()).toBe(0);
    await click('Cancel');

    await expect.poll(() => textOfPanel('Books')).toMatch(/Outright[^]*\+\$1,500[^]*No limit[^]*Flat[^]*Not measured/);
    await page.getByText('The book Oil/Outright is under no book’s limit.').waitFor();
    await page.getByRole('gridcell', { name: 'Outright' }).click();
    await page.getByRole('dialog').getByRole('gridcell', { name: 'Long 3 lots CL Dec 25 future' }).click();
    await expect.poll(() => textOfPanel(`Open trades on ${FRI}`)).toMatch(/T3[^]*Long 3 lots[^]*62\.50/);
    await click('Close');
    await click('Close');

    await click('Open the breaches');
    await page.getByRole('gridcell', { name: 'Head of oil' }).click();
    await page.getByLabel('Comment', { exact: true }).fill('Cut back on Thursday');
    await page.getByLabel('Your name').fill('Risk');
    await page.getByLabel('Sign it off').check();
    await click('Sign off');
    await expect
      .poll(() => textOfPanel('Breaches'))
      .toMatch(/2025-06-24\s+2\s+12\.0\s+3\.0\s+Ended[^]*Cut back on Thursday \(Risk\)/);
    await click('P&L', 'tab');
    await expect.poll(() => stat('P&L')).toContain('−$15,120');
    await expect.poll(() => textOfPanel('P&L by book')).toMatch(/Oil\/Spec\s+−\$13,220\.00/);
    await click('Official days', 'tab');
    await expect.poll(() => textOfPanel('Official days')).toMatch(/The vendor corrected December[^]*Superseded/);

    const reported = formatNumber(tuesday.var, money('USD'));
    await app.go('Overview');
    await page.getByLabel('As of', { exact: true }).fill(TUE);
    await page.keyboard.press('Enter');
    await expect.poll(() => stat('VaR 99%')).toContain(reported);
    await expect.poll(() => textOfPanel('Books')).toMatch(/Flat[^]*125% breached/);
    await click('Recompute');
    await page.getByText(`Recomputed, and not what was reported. The official VaR of ${TUE} is ${reported}`).waitFor();
    await app.go('Reports');
    await expect
      .poll(() => page.frameLocator('iframe').locator('body').innerText())
      .toContain(`Official: as reported for ${TUE}`);
    expect(app.errors).toEqual([]);
  });

  it('answers the same from the commands', () => {
    const pnl = json('pnl', ...DESK, '--from', MON, '--to', FRI, '--by', 'book');
    // Sold at 61.20: ten from 60.80 and two from 62.50. Sold at 60.939: twenty from 61.60. Three from 62.50 are left.
    expect(pnl).toMatchObject({ realised: 4000 - 2600 - 13_220, unrealised: -3300, total: -15_120 });
    expect(pnl.days.map(({ total }) => total)).toEqual([5000, 12_500, -5250, -33_250 + 3600 + 780, 1500]);

    const days = json('days', ...DESK);
    expect(days.map(({ asOf, pnl: reported, breaches }) => [asOf, reported, breaches])).toEqual([
      [MON, 3000, 0],
      [TUE, 12_500, 1],
      [WED, -5250, 1],
      [THU, -28_870, 0],
      [FRI, 1500, 0],
    ]);
    json('portfolio', 'import', written('lots.csv', 'type,contract,quantity\nfuture,CLZ25,35'), '--name', 'Plain');
    expect(days[1].var).toBeCloseTo(json('var', '--portfolio', 'Plain', '--as-of', TUE, '--scheme', 'FHS').var, 4);

    expect(
      json('backtest', ...DESK, '--reported').daily.map(({ hypothetical, actual }) => [hypothetical, actual]),
    ).toEqual([
      [15_000, 12_500],
      [-5250, -5250],
      [-33_250, -28_870],
      [1500, 1500],
    ]);
    expect(json('breaches', ...DESK)).toMatchObject([
      { from: TUE, to: WED, days: 2, excess: 3, signOff: { by: 'Risk' } },
    ]);
    expect(json('var', ...DESK, '--as-of', TUE, '--scheme', 'EP250')).toMatchObject({
      recomputed: true,
      reported: { var: tuesday.var },
    });
    expect(json('runs', 'clear').cleared).toBeGreaterThan(1);
    expect(json('days', ...DESK)).toEqual(days);
  });
});
