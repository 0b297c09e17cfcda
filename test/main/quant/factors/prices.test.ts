import { describe, expect, it } from 'vitest';
import { curvesOf } from '../../../../main/quant/factors/factor.ts';
import { replayedAll } from '../../../../main/quant/factors/index.ts';
import { priceSeries } from '../../../../main/quant/factors/price/series.ts';
import { curveMove } from '../../../../main/quant/market/curve-move.ts';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';

const near = (...values) => values.map((value) => expect.closeTo(value, 9));

/** From `{ day: { expiry: settle } }`, with some deliveries on the last day and the moves from each day to the next. */
function market(curves, prices, more = {}) {
  const quotes = Object.entries(curves).flatMap(([day, settles]) =>
    Object.entries(settles).map(([expiry, settle]) => ({
      day: +day,
      month: Math.floor(expiry / 30),
      expiry: +expiry,
      settle,
    })),
  );
  const history = buildHistory(testMarket(), quotes);
  const data = marketDataOf([history]);
  const factors = Object.keys(prices).map((delivery) => ({
    kind: 'price',
    market: 'CL',
    delivery: +delivery,
    ...more,
  }));
  const set = { asOf: history.days.at(-1), factors, today: Float64Array.from(Object.values(prices)) };
  const moves = [...history.days.keys()]
    .slice(1)
    .map((to) => curveMove(history, to - 1, to))
    .map((move) => ({ ...move, curves: [move] }));
  return {
    replayed: (move) => [...replayedAll(set, { data, markets: ['CL'], moves })[move]],
    series: (...deltas) =>
      priceSeries(
        curvesOf(set)[0],
        { data, markets: ['CL'], moves, tenors: false },
        Float64Array.from(deltas),
        set.asOf,
      ),
  };
}

describe('a price that keeps its tenor', () => {
  const keeps = { keepsTenor: true };
  const today = { 20: { 30: 100, 60: 100 } };

  it('takes the relative change at that tenor, and past either end that of the nearest contract', () => {
    const curves = { 0: { 30: 50, 60: 80 }, 1: { 30: 55, 60: 72 }, ...today };
    const { replayed } = market(curves, { 25: 100, 50: 100, 60: 100, 80: 100, 200: 100 }, keeps);
    // Forty days out lay a third of the way between the contracts: 60, and then 60⅔.
    expect(replayed(0)).toEqual(near(110, 110, 100 + 10 / 9, 90, 90));
  });

  it('takes the plain change where it, or a contract that it lies by, is not positive', () => {
    const curves = { 0: { 30: -10, 60: 80 }, 1: { 30: 20, 60: 72 }, ...today };
    expect(market(curves, { 65: 100, 80: 100, 200: -5 }, keeps).replayed(0)).toEqual(near(100 + (30 - 8) / 2, 90, -13));
  });
});

describe('a listed price', () => {
  const past = { 0: { 30: 50, 60: 80 }, 1: { 30: 55, 60: 72 } };

  it('blends the changes of the contracts on either side, and past either end takes the nearest', () => {
    const { replayed, series } = market(
      { ...past, 2: { 30: 100, 60: 200 } },
      { 10: 100, 30: 100, 36: 120, 60: 200, 90: 150 },
    );
    expect(replayed(0)).toEqual(near(110, 110, 120 + 0.8 * 10 - 0.2 * 20, 180, 135));
    expect(series(1, 2, 3, 4, 5).pnl[0]).toBeCloseTo(10 + 2 * 10 + 3 * 4 - 4 * 20 - 5 * 15, 9);
  });

  it('owes nothing to a neighbour below zero when it is a contract’s own', () => {
    const { replayed, series } = market({ ...past, 2: { 30: -10, 60: 200 } }, { 30: -10, 45: 95, 60: 100 });
    // It is marked at half its contract's settlement, and moves in proportion.
    expect(replayed(0)).toEqual(near(-5, 95 + (5 - 20) / 2, 90));
    expect(series(1, 1, 1).pnl[0]).toBeCloseTo(5 - 7.5 - 10, 9);
  });
});

describe('the past P&L of the contracts that stand in today', () => {
  // The front expires on day 3, and the contract of day 90 is listed from day 2.
  const curves = {
    0: { 3: 100, 30: 100, 60: 100 },
    1: { 3: 101, 30: 102, 60: 104 },
    2: { 3: 101, 30: 102, 60: 104, 90: 100 },
    4: { 30: 102, 60: 78, 90: 150 },
    5: { 30: 102, 60: 78, 90: 150 },
  };
  function ownPnl(prices, to = 4) {
    const totals = new Float64Array(4);
    market(curves, prices).series(1).contracts.addOwnPnl(totals, 0, to, 4);
    return [...totals];
  }

  it('is their own across a roll, where the series by rank changes contract', () => {
    const { pnl, contracts } = market(curves, { 60: 78 }).series(1);
    expect([[...pnl], [...contracts.fronts]]).toEqual([near(78 * 0.02, 0, -78 / 4, 0), [3, 3, 30, 30, 30]]);
    expect([ownPnl({ 60: 78 }), ownPnl({ 60: 78 }, 2)]).toEqual([
      near(78 * 0.04, 0, -78 / 4, 0),
      near(78 * 0.04, 0, 0, 0),
    ]);
  });

  it('stops at the move that is asked for, within a run of the same contracts', () => {
    const totals = new Float64Array(2);
    const rising = { 0: { 30: 100 }, 1: { 30: 110 }, 2: { 30: 121 } };
    market(rising, { 30: 121 }).series(1).contracts.addOwnPnl(totals, 0, 1, 2);
    expect([...totals]).toEqual(near(12.1, 0));
  });

  it('keeps, before a contract was listed, its rank’s distance from the last that was', () => {
    // The third rank gained 2% more than the second, and the second's contract itself gained 4%.
    expect(ownPnl({ 90: 150 })).toEqual(near(150 * 0.06, 0, 75, 0));
  });

  it('counts the money in the front contract, long or short, and none in the others', () => {
    expect([{ 30: 102 }, { 60: 78 }].map((prices) => market(curves, prices).series(-3).contracts.inFront)).toEqual([
      306, 0,
    ]);
  });
});

it('moves a curve of constant maturities by tenor, with no contracts to follow', () => {
  const curves = { 0: { 30: 50, 60: 80 }, 1: { 31: 55, 61: 55 } };
  const { pnl, contracts } = market(curves, { 61: 55 }).series(2);
  expect([pnl[0], contracts]).toEqual([expect.closeTo(2 * 55 * (55 / 80 - 1), 9), undefined]);
});
