import { expect, it } from 'vitest';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { riskHistoryChart, riskSeries } from '../../shared/views/audit/tables.ts';
import { describeInChromium } from '../support/prerequisites.ts';
import { future, wanderingHistory } from '../support/risk.ts';
import { openInChromium } from '../support/window.ts';
import { testWorkspace } from '../support/workspace.ts';

describeInChromium('the Audit screen', () => {
  it('plots VaR by date, recomputes a run, and compares it with the one before', async () => {
    using workspace = testWorkspace();
    storeHistory(workspace.db, wanderingHistory(), { name: 'prices', importedAt: workspace.context.now() });
    const portfolioId = createPortfolio(workspace.db, 'Book', [future('2024-12', 10)]);
    const measure = async (asOf, scheme) =>
      (await workspace.call('risk.run', { portfolioId, asOf, settings: { scheme } })).result.var;
    const [friday, thursday] = [await measure('2024-06-28', 'HS250'), await measure('2024-06-27', 'HS250')];
    await measure('2024-06-27', 'EP250');
    const [longest] = riskSeries(await workspace.call('audit.runs', {})).values();
    expect(riskHistoryChart(longest).series[0].points).toEqual([
      ['2024-06-27', thursday],
      ['2024-06-28', friday],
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
