import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { curveMove, listPairs } from '../../../../main/quant/market/curve-move.ts';
import { RankChanges } from '../../../../main/quant/market/rank-changes.ts';
import { DAY_COUNT, madeHistory } from '../../../support/risk.ts';

// Prices swing through zero, and contracts roll each month.
const history = madeHistory((place, expiry) => 30 + 35 * Math.sin(place / 20) + (expiry % 7));
const moves = Array.from({ length: DAY_COUNT - 1 }, (_, day) => curveMove(history, day, day + 1));
const past = new RankChanges(moves);

it('gives a price its rank’s relative change, or the plain change where a price is not positive', async () => {
  const rank = fc.integer({ min: 0, max: 16 });
  const move = fc.integer({ min: 0, max: moves.length });
  await fc.assert(
    fc.property(rank, fc.constantFrom(0, 50), move, move, (at, price, from, to) => {
      const totals = new Float64Array(moves.length).fill(1);
      past.add(totals, -3, price, at, from, to);
      const expected = moves.map(({ contracts }, i) => {
        const { opening, closing } = listPairs(contracts)[at];
        const change = Math.min(price, opening, closing) > 0 ? price * (closing / opening - 1) : closing - opening;
        return i >= from && i < to ? 1 - 3 * change : 1;
      });
      expect(Math.max(...expected.map((value, i) => Math.abs(value - totals[i])))).toBeLessThan(1e-9);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('knows the moves with a price that is not positive, and how long the same contracts are quoted', () => {
  const pairs = moves.map(({ contracts }) => listPairs(contracts));
  const isPlain = (move) => pairs[move].some(({ opening, closing }) => Math.min(opening, closing) <= 0);
  expect(past.plainMoves).toEqual([...moves.keys()].filter(isPlain));
  const names = pairs.map((own) => own.map(({ expiry }) => expiry).join());
  expect([...past.ends]).toEqual(names.map((name) => names.lastIndexOf(name) + 1));
});
