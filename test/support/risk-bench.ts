import { onTestFinished } from 'vitest';
import { storeHistory } from '../../main/store/quotes.ts';
import { testWorkspace } from './workspace.ts';

/** A workspace for one test, with these prices and one portfolio, which is measured by historical simulation. */
export async function riskBench(histories, positions) {
  const workspace = testWorkspace();
  onTestFinished(workspace.remove);
  const store = (history) =>
    storeHistory(workspace.db, history, { name: 'prices', importedAt: workspace.context.now() });
  histories.forEach(store);
  const { id: portfolioId } = await workspace.call('portfolios.create', { name: 'Book', positions });
  await workspace.call('risk.saveSettings', { portfolioId, settings: { scheme: 'HS250' } });
  /** Calls a method that takes the portfolio. */
  const ask = (name, request = {}) => workspace.call(name, { portfolioId, ...request });
  const revise = (date, contract, settle) =>
    workspace.call('quality.edit', { market: 'CL', quote: { date, contract }, settle });
  return { ...workspace, portfolioId, ask, store, revise };
}
