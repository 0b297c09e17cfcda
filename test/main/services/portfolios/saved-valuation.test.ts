import { afterAll, beforeAll, expect, it } from 'vitest';
import { FEWEST_POSITIONS_SAVED, keepValuation } from '../../../../main/services/portfolios/saved-valuation.ts';
import { appendPositions, changePositions, createPortfolio, readPositions } from '../../../../main/store/portfolios.ts';
import { storeHistory } from '../../../../main/store/quotes.ts';
import { readValuation } from '../../../../main/store/valuations.ts';
import { AS_OF, future, option, wanderingHistory } from '../../../support/risk.ts';
import { testWorkspace } from '../../../support/workspace.ts';

const SOURCE = { name: 'prices', importedAt: '2024-06-28T18:00:00Z' };
const workspace = testWorkspace();
const { db, call } = workspace;
let id;

const valued = (request = {}) => call('portfolios.value', { id, ...request });

async function expectAsIfUnsaved(request = {}) {
  const answer = await valued(request);
  db.exec('DELETE FROM valuations');
  expect(answer).toEqual(await valued(request));
}

/** Marks what is saved, so that an answer shows where it came from. */
function keepMarked() {
  keepValuation(db, id);
  db.exec("UPDATE valuations SET value = json_set(value, '$.name', 'Saved')");
}

beforeAll(() => {
  storeHistory(db, wanderingHistory(), SOURCE);
  const futures = Array.from({ length: FEWEST_POSITIONS_SAVED }, (_, i) => future('2024-12', i + 1, { book: 'Oil' }));
  id = createPortfolio(db, 'Large', [option('2024-12', 10, 80), ...futures]);
});
afterAll(() => workspace.remove());

it('is saved by a risk run of a large portfolio, and not of a small one', async () => {
  const small = createPortfolio(db, 'Small', [future('2024-12', 1)]);
  for (const portfolioId of [id, small]) await call('risk.run', { portfolioId, settings: { scheme: 'HS250' } });
  expect([readValuation(db, id).name, readValuation(db, small)]).toEqual(['Large', undefined]);
  await expectAsIfUnsaved();
});

it.each([{ asOf: '2024-06-27' }, { book: 'Oil' }, { rate: 0.1 }])('does not answer for %o', async (request) => {
  keepMarked();
  await expectAsIfUnsaved(request);
});

function enterAgain() {
  const rows = readPositions(db, id).slice(-2);
  changePositions(db, id, [
    ...rows.map(({ position }) => ({ before: null, after: position })),
    ...rows.map((row) => ({ id: row.id, before: row.position, after: null })),
  ]);
}

it.each([
  ['a new position', () => appendPositions(db, id, [future('2025-01', 5)])],
  ['the same positions entered again', enterAgain],
  ['a new name', () => call('portfolios.rename', { id, name: 'Larger' })],
  ['an import', () => storeHistory(db, wanderingHistory('CL', 2), SOURCE)],
  ['an edit', () => call('quality.edit', { market: 'CL', quote: { date: AS_OF, contract: '2024-12' }, settle: 99 })],
  ['a new lot size', () => call('markets.change', { market: 'CL', fields: { lotSize: 500 } })],
  ['a new interest rate', () => call('rates.setFlat', { rate: 0.07 })],
  ['a new currency', () => call('portfolios.setCurrency', { id, currency: 'EUR' })],
])('answers until %s', async (_, change) => {
  keepMarked();
  expect((await valued()).name).toBe('Saved');
  await change();
  await expectAsIfUnsaved();
});

it('is deleted with its portfolio', async () => {
  keepMarked();
  await call('portfolios.delete', { id });
  expect(readValuation(db, id)).toBeUndefined();
});
