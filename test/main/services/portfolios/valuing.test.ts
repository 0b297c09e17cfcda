import { describe, expect, it } from 'vitest';
import { held, leg } from '../../../support/books.ts';
import { positionBench, told } from '../../../support/cases.ts';
import { lines } from '../../../support/imports.ts';
import { ledgerBench, MON, TUE, WED, weekPrices } from '../../../support/ledger.ts';
import { future } from '../../../support/risk.ts';

const recent = weekPrices((date) => date >= '2025-06-16');

describe('the grid of P&L', () => {
  it('moves one market or all, for the positions of a book that have prices', async () => {
    const { call, run } = await ledgerBench(recent);
    await run(lines('date,NGZ25', `${TUE},4`));
    const positions = [
      future('2025-12', 2, { book: 'A' }),
      future('2025-12', -1, { market: 'NG' }),
      future('2025-12', 1, { market: 'HO' }),
    ];
    const { id } = await call('portfolios.create', { name: 'Mixed', positions });
    const grid = (request) => call('portfolios.grid', { id, asOf: TUE, ...request });
    const [oil, gas] = [2000 * 62, -10_000 * 4];
    for (const [request, exposure] of [
      [{}, oil + gas],
      [{ market: 'NG' }, gas],
      [{ book: 'A' }, oil],
    ]) {
      const { prices, rows } = await grid(request);
      expect(prices).toEqual([-30, -20, -10, -5, 0, 5, 10, 20, 30]);
      const pnl = prices.map((change) => expect.closeTo((exposure * change) / 100, 6));
      expect(rows).toEqual([100, 50, 25, 10, 0, -10, -25, -50].map((volatility) => ({ volatility, pnl })));
    }
    await expect(grid({ market: 'RB' })).rejects.toThrow('holds nothing in RB');
  });
});

describe('a valuation', () => {
  it('names the first market of a spread that has no prices', async () => {
    const { call } = await ledgerBench(recent);
    const spread = held('spread', { market: 'HO', legs: [leg('HO', '2025-12', 1), leg('RB', '2025-12', -1)] });
    const { id } = await call('portfolios.create', { name: 'Mixed', positions: [future('2025-12', 1), spread] });
    const { positions } = (await call('portfolios.value', { id })).valuation.value;
    expect(positions[1].problem.message).toBe('HO has no prices in this workspace.');
  });

  it('of dated files can be edited only from the latest file on, and a weekend shows Friday’s', async () => {
    const { call, state, portfolioId: id } = await ledgerBench(recent);
    await state('2025-06-20', 'Oil,future,CLZ25,1');
    await state('2025-06-21', 'Oil,future,CLZ25,2');
    await state(WED, 'Oil,future,CLZ25,3');
    async function shown(asOf) {
      const { stored, isEditable, hasLedger, valuation } = await call('portfolios.value', { id, asOf });
      return [stored[0].position.quantity, stored[0].id > 0, isEditable, hasLedger, valuation.value.asOf];
    }
    expect([await shown('2025-06-22'), await shown(MON), await shown(WED)]).toEqual([
      [1, false, false, true, '2025-06-20'],
      [2, false, false, true, MON],
      [3, true, true, true, WED],
    ]);
  });
});

describe('an option’s expiry', () => {
  it.each([
    ['CLZ25', '2025-11-20', /Dec 25 60/],
    ['CLZ25', '2025-11-21', /after the contract's last trading day, 2025-11-20/],
    ['', '2025-11-17', /Dec 25 60/],
    ['', '2025-11-20', /not the last day of a monthly CL option/],
  ])('with the contract “%s” and the date %s gives %s', async (contract, expiry, expected) => {
    const { read } = await positionBench();
    const { good, bad } = await read(
      lines('market,type,contract,expiry,strike,volatility,quantity', `CL,call,${contract},${expiry},60,30%,1`),
    );
    expect(good.map(told)[0] ?? bad[0].problem.message).toMatch(expected);
  });
});
