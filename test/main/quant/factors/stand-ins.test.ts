import { describe, expect, it } from 'vitest';
import { StandIns } from '../../../../main/quant/factors/price/stand-ins.ts';
import { firstDayOf, toMonth } from '../../../../shared/domain/months.ts';

/** Contracts that expire on the 20th, every so many months. One before the front has gone, and is not listed. */
function listing(front: string, count: number, every = 1) {
  const expiries = Int32Array.from({ length: count + 2 }, (_, i) => firstDayOf(toMonth(front) + (i - 1) * every) + 19);
  return { expiries, first: 1, last: count };
}

/** The weight of each past rank in the move of today's contract at a rank. */
function weightsOf(rank: number, then, seasonal = true, today = listing('2024-07', 24)) {
  const standIns = new StandIns(today, Int32Array.of(1 + rank), seasonal);
  standIns.match(then);
  const totals = {};
  for (let i = 0; i < standIns.count; i++)
    totals[standIns.ranks[i]] = (totals[standIns.ranks[i]] ?? 0) + standIns.weights[i];
  return totals;
}

describe('the stand-in for a contract', () => {
  it('is its rank, or the last that was listed, in a market with no seasons or in the same season', () => {
    expect([0, 7, 14].map((rank) => weightsOf(rank, listing('2022-04', 12), false))).toEqual([
      { 0: 1 },
      { 7: 1 },
      { 11: 1 },
    ]);
    expect([0, 7].map((rank) => weightsOf(rank, listing('2021-07', 12)))).toEqual([{ 0: 1 }, { 7: 1 }]);
  });

  it.each([
    // In May, July stood two ranks further out.
    ['2022-05', 0, { 0: 1 }],
    ['2022-05', 1, { 1: 1, 2: -0.5, 4: 0.5 }],
    ['2022-05', 2, { 4: 1 }],
    ['2022-05', 9, { 11: 1 }],
    ['2022-05', 10, { 9: -1, 10: 1, 11: 1 }],
    // In September it had gone, and later months stood two ranks nearer.
    ['2022-09', 0, { 0: 1 }],
    ['2022-09', 2, { 1: 2 / 3, 2: 1, 3: -2 / 3 }],
    ['2022-09', 3, { 1: 1 }],
    ['2022-09', 11, { 9: 1 }],
  ])('in a seasonal market whose front was %s, at rank %i, is %o', (front, rank, weights) => {
    expect(weightsOf(rank, listing(front, 12))).toEqual(weights);
  });

  it('is its rank where the curve was too short to reach its month', () => {
    expect(weightsOf(1, listing('2022-04', 5))).toEqual({ 1: 1 });
  });

  it('is found by tenor where its rank lay over half a year further out', () => {
    const quarterly = listing('2023-07', 8, 3);
    expect(weightsOf(2, quarterly, false)).toEqual({ 2: 1 });
    // November is 31 of the 92 days from October to January.
    expect(weightsOf(4, quarterly, false)).toEqual({ 1: expect.closeTo(61 / 92, 9), 2: expect.closeTo(31 / 92, 9) });
    expect(weightsOf(23, quarterly, false)).toEqual({ 7: 1 });
  });

  it('is the last contract where its tenor lay beyond a curve that was quoted differently', () => {
    const quarterly = listing('2024-07', 8, 3);
    expect(weightsOf(7, listing('2023-07', 6), false, quarterly)).toEqual({ 5: 1 });
  });
});
