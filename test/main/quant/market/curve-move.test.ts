import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { curveMove, listPairs } from '../../../../main/quant/market/curve-move.ts';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { testMarket } from '../../../support/markets.ts';

const EXPIRIES = [10, 40, 70, 100, 130];
const settleOf = (day, expiry) => expiry - 60 + day / 10;

it('pairs each contract quoted on both days with itself, whichever expire, are listed or go unquoted', async () => {
  const anyContracts = fc.subarray(EXPIRIES, { minLength: 1 });
  await fc.assert(
    fc.property(anyContracts, anyContracts, (before, after) => {
      const shared = before.filter((expiry) => after.includes(expiry));
      fc.pre(shared.length > 0);
      const quotes = [before, after].flatMap((expiries, day) =>
        expiries.map((expiry) => ({ day, month: expiry, expiry, settle: settleOf(day, expiry) })),
      );
      const { contracts, deliveries } = curveMove(buildHistory(testMarket(), quotes), 0, 1);
      expect(listPairs(contracts)).toEqual(
        shared.map((expiry) => ({ expiry, opening: settleOf(0, expiry), closing: settleOf(1, expiry) })),
      );
      expect(contracts.allPositive).toBe(shared[0] > 60);
      const spanned = EXPIRIES.filter(
        (expiry) => expiry >= shared[0] && expiry <= shared.at(-1) && [...before, ...after].includes(expiry),
      );
      expect(listPairs(deliveries).map(({ expiry }) => expiry)).toEqual(spanned);
    }),
    { numRuns: 300 },
  );
});
