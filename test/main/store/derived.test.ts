import { afterEach, beforeEach, expect, it } from 'vitest';
import { loadMarketData } from '../../../main/services/market-data.ts';
import { listFlags } from '../../../main/services/markets/flags.ts';
import { snapshotOf } from '../../../main/services/runs/snapshot.ts';
import { derived, saveDerived } from '../../../main/store/derived.ts';
import { readMarket } from '../../../main/store/markets.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { createPortfolio } from '../../../main/store/portfolios.ts';
import { historyState, storeHistory } from '../../../main/store/quotes.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { DAYS, future, wanderingHistory } from '../../support/risk.ts';
import { testWorkspace } from '../../support/workspace.ts';

const SOURCE = { name: 'prices', importedAt: '2024-06-28T18:00:00Z' };
let workspace;

beforeEach(() => {
  workspace = testWorkspace();
  storeHistory(workspace.db, wanderingHistory(), SOURCE);
});
afterEach(() => workspace.remove());

/** As a later launch would. */
function onNewConnection(work) {
  const db = openDatabase(workspace.path);
  try {
    return work(db);
  } finally {
    db.close();
  }
}

/** What is known of CL's prices, or else `made`, which is then saved. */
const knownOr = (made: string) =>
  onNewConnection((db) => {
    const value = derived(
      db,
      { market: 'CL', kind: 'flags', state: historyState(db, readMarket(db, 'CL')) },
      () => made,
    );
    saveDerived(db);
    return value;
  });

const spike = (settle: number) =>
  workspace.call('quality.edit', { market: 'CL', quote: { date: toIso(DAYS[350]), contract: '2024-09' }, settle });

it('reads what an earlier launch worked out', () => {
  expect([knownOr('first'), knownOr('second')]).toEqual(['first', 'first']);
});

it.each([
  ['an import', () => storeHistory(workspace.db, wanderingHistory('CL', 2), SOURCE)],
  ['an edit', () => spike(500)],
  ['a new specification', () => workspace.call('markets.change', { market: 'CL', fields: { lotSize: 500 } })],
])('works it out again after %s', async (_, change) => {
  knownOr('before');
  await change();
  expect(knownOr('after')).toBe('after');
});

it('forgets it with the market', async () => {
  knownOr('before');
  await workspace.call('markets.delete', { market: 'CL' });
  expect(workspace.db.prepare('SELECT * FROM derived').all()).toEqual([]);
});

it('gives the flags and the fingerprints that working them out gives, up to any date', async () => {
  await spike(500);
  const portfolioId = createPortfolio(workspace.db, 'Crude', [future('2024-12', 1)]);
  await workspace.call('risk.run', { portfolioId, settings: { scheme: 'HS250' } });
  expect(workspace.db.prepare('SELECT kind FROM derived ORDER BY kind').pluck().all()).toEqual(['flags', 'pieces']);

  const findings = (db) => ({
    flags: listFlags(db, readMarket(db, 'CL')),
    fingerprints: DAYS.slice(-70).map(
      (day) => snapshotOf(loadMarketData(db, { markets: ['CL'], upTo: toIso(day) })).fingerprint,
    ),
  });
  const saved = onNewConnection(findings);
  workspace.db.exec('DELETE FROM derived');
  expect(saved).toEqual(onNewConnection(findings));
  expect(saved.flags.map(({ from }) => from)).toContain(toIso(DAYS[350]));
  expect(new Set(saved.fingerprints).size).toBe(70);
});
