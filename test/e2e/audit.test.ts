import { expect, it } from 'vitest';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { officialRiskChart } from '../../shared/views/official/charts.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { future, wanderingHistory } from '../support/risk.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

describeInChromium('the Audit screen', () => {
  it('plots VaR by date, recomputes a run, and compares it with the one before', async () => {
    using workspace = testWorkspace();
    storeHistory(workspace.db, wanderingHistory(), { name: 'prices', importedAt: workspace.context.now() });
    const portfolioId = createPortfolio(workspace.db, 'Book', [future('2024-12', 10)]);
    await workspace.call('risk.saveSettings', { portfolioId, settings: { scheme: 'HS250' } });
    for (const asOf of ['2024-06-28', '2024-06-27']) await workspace.call('evening.run', { asOf, formats: ['html'] });
    const days = await workspace.call('days.list', { portfolioId });
    await workspace.call('risk.run', { portfolioId, asOf: '2024-06-27', settings: { scheme: 'EP250' } });
    const [thursday, friday] = days.map((day) => day.var);
    expect(officialRiskChart(await workspace.call('days.list', { portfolioId })).series[0].points).toEqual([
      ['2024-06-27', thursday, 'HS250, 99%, 1 day'],
      ['2024-06-28', friday, 'HS250, 99%, 1 day'],
    ]);

    await using app = await openInChromium(workspace.path);
    await app.go('Audit');
    await app.page.getByRole('gridcell', { name: 'EP250, 99%, 1 day' }).click();
    await app.page.getByRole('row', { name: 'Settings scheme HS250 EP250' }).waitFor();
    await app.page.getByRole('button', { name: 'Recompute' }).click();
    await app.page.getByText('every figure is the same').waitFor();
    expect(app.errors).toEqual([]);
  });
});
