import { describe, expect, it } from 'vitest';
import { buildHistory } from '../../../main/quant/market/history.ts';
import { readMarket } from '../../../main/store/markets.ts';
import { openDatabase } from '../../../main/store/open.ts';
import { editQuotes, listQuoteEdits, restoreQuotes } from '../../../main/store/quote-edits.ts';
import {
  deleteQuotes,
  quotedMarkets,
  quotesAfterExpiry,
  readHistory,
  readRecentHistory,
  redateContracts,
  storeHistory,
} from '../../../main/store/quotes.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { importBench, lines } from '../../support/imports.ts';

const NOW = '2024-06-28T18:00:00.000Z';
const key = (date, contract) => ({ day: toDay(date), month: toMonth(contract) });

async function stocked() {
  const bench = importBench();
  await bench.run(lines('date,CLH24,CLG24', '2024-01-19,3,', '2024-01-22,0,-1', '2024-01-23,5,4'));
  return { ...bench, market: readMarket(bench.db, 'CL') };
}

describe('the store of quotes', () => {
  it('gives back a history as it was stored', () => {
    const { db } = importBench();
    const market = readMarket(db, 'NG');
    const quote = (date, contract, expiry, settle) => ({ ...key(date, contract), expiry: toDay(expiry), settle });
    const history = buildHistory(market, [
      quote('2024-01-22', '2024-03', '2024-02-27', 2.1),
      quote('2024-01-22', '2024-02', '2024-01-29', 2.4),
      quote('2023-06-01', '2024-03', '2024-02-27', 3.3),
    ]);
    storeHistory(db, history, { name: 'Test', importedAt: NOW });
    expect(readHistory(db, market)).toEqual(history);
    expect(quotedMarkets(db)).toMatchObject([
      { id: 'NG', firstDay: toDay('2023-06-01'), dayCount: 2, contractCount: 2, quoteCount: 3 },
    ]);
  });

  it('keeps a quote after expiry out of the history, until the rule moves', async () => {
    const { db, market } = await stocked();
    expect([...readHistory(db, market).settles]).toEqual([3, -1, 0, 5]);
    expect(quotesAfterExpiry(db, 'CL')).toEqual([
      { ...key('2024-01-23', '2024-02'), expiry: toDay('2024-01-22'), settle: 4 },
    ]);
    redateContracts(db, { ...market, expiryRules: [{ ...market.expiryRules[0], businessDaysBefore: 0 }] });
    expect([...readHistory(db, market).settles]).toEqual([3, -1, 0, 4, 5]);
  });

  it('reads only the latest days when asked', async () => {
    const { db, market } = await stocked();
    const dates = (...request) => [...readRecentHistory(db, market, ...request).days].map(toIso);
    expect([dates(2), dates(1, toDay('2024-01-21')), dates(5, toDay('2024-01-01'))]).toEqual([
      ['2024-01-22', '2024-01-23'],
      ['2024-01-19'],
      [],
    ]);
    expect(readRecentHistory(db, market, 9)).toEqual(readHistory(db, market));
  });

  it('serves a history from memory until another connection changes it', async () => {
    const { db, market, path } = await stocked();
    expect(readHistory(db, market)).toBe(readHistory(db, market));
    const other = openDatabase(path);
    editQuotes(other, 'CL', [{ ...key('2024-01-19', '2024-03'), settle: 9 }], NOW);
    other.close();
    expect(readHistory(db, market).settles[0]).toBe(9);
  });

  it('corrects, excludes and restores quotes, keeping the originals', async () => {
    const { db, market } = await stocked();
    const changes = [
      { ...key('2024-01-19', '2024-03'), settle: null },
      { ...key('2024-01-22', '2024-02'), settle: 1 },
    ];
    editQuotes(db, 'CL', changes, NOW);
    expect([[...readHistory(db, market).settles], quotedMarkets(db)[0].dayCount]).toEqual([[1, 0, 5], 2]);
    expect(listQuoteEdits(db, 'CL')).toEqual([
      { ...changes[0], original: 3, editedAt: NOW },
      { ...changes[1], original: -1, editedAt: NOW },
    ]);
    restoreQuotes(db, 'CL', changes);
    expect([...readHistory(db, market).settles]).toEqual([3, -1, 0, 5]);
    expect(() => editQuotes(db, 'CL', [{ ...key('2024-01-19', '2024-02'), settle: 1 }], NOW)).toThrow(
      'CL has no price for Feb 24 on 2024-01-19.',
    );
  });

  it("deletes a market's prices with their imports", async () => {
    const { db, call } = await stocked();
    deleteQuotes(db, 'CL');
    expect([quotedMarkets(db), await call('imports.list', {})]).toEqual([[], []]);
  });
});
