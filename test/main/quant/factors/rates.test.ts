import { describe, expect, it } from 'vitest';
import { gapsIn, replayedAll, shockedValues } from '../../../../main/quant/factors/index.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { NO_RATES } from '../../../../shared/domain/rates.ts';
import { stressTest } from '../../../../shared/domain/risk/stress.ts';
import { marketDataOf } from '../../../support/markets.ts';

const DAY = toDay('2024-06-03');
const asOf = DAY + 25;
const curve = (day, years, rates) => ({ date: toIso(day), currency: 'USD', years, rates });
const quotes = [
  [DAY, 1.25],
  [DAY + 1, 1.5],
];
const dataOf = (...zeroCurves) =>
  marketDataOf([], { ...NO_RATES, zeroCurves, exchangeHistories: [{ from: 'EUR', to: 'USD', quotes }] });
const data = dataOf(curve(DAY, [1, 3], [0.04, 0.04]), curve(DAY + 1, [1, 2, 3], [0.05, 0.09, 0.07]));
/** The dollar's rate for payment in two years, and the euro in dollars. */
const set = {
  asOf,
  factors: [
    { kind: 'zero-rate', currency: 'USD', payment: asOf + 730 },
    { kind: 'exchange-rate', currency: 'EUR', reporting: 'USD' },
  ],
  today: Float64Array.of(0, 1),
};
const move = (days) => ({ from: DAY, to: DAY + days, curves: [] });
const near = (...values) => values.map((value) => expect.closeTo(value, 12));

describe('a past move of interest and exchange rates', () => {
  it.each([
    [1, [0.02, 1.2]],
    [6, [0.02, 1.2]],
    [7, [0, 1]],
  ])('over %i days, of which a quote stands for five after its own, gives %j', (days, values) => {
    expect([...replayedAll(set, { data, markets: [], moves: [move(days)] })[0]]).toEqual(near(...values));
  });

  it('is read at the later day’s maturities when the two days share none', () => {
    const apart = dataOf(curve(DAY, [1, 3], [0.04, 0.06]), curve(DAY + 1, [2], [0.08]));
    expect(replayedAll(set, { data: apart, markets: [], moves: [move(1)] })[0][0]).toBeCloseTo(0.03, 12);
  });

  it('that is missing is told of once it is more than one in fifty', () => {
    const noticesAmong = (count) => gapsIn(set, data, [move(7), ...Array(count - 1).fill(move(1))]);
    expect([noticesAmong(50), noticesAmong(49)]).toMatchObject([
      [],
      [
        { code: 'rates-held-still', currency: 'USD', count: 1, of: 49 },
        { code: 'exchange-rate-held-still', pair: 'EUR/USD', count: 1, of: 49 },
      ],
    ]);
  });
});

it.each([
  [{ kind: 'replay', from: toIso(DAY), to: toIso(DAY + 1) }, [0.02, 1.2]],
  [{ kind: 'replay', from: toIso(DAY), to: toIso(DAY + 7) }, [0, 1]],
  [
    { rates: [{ basisPoints: 50 }, { currency: 'USD', basisPoints: -20 }, { currency: 'EUR', basisPoints: 300 }] },
    [0.003, 1],
  ],
  [
    {
      currencies: [
        { currency: 'EUR', change: -10 },
        { currency: 'GBP', change: 50 },
      ],
    },
    [0, 0.9],
  ],
  [{ currencies: [{ currency: 'USD', change: 25 }] }, [0, 0.8]],
])('shocks rates and currencies by %j', (terms, values) => {
  const test = stressTest.parse({ name: 'Test', kind: 'curve', ...terms });
  expect([...shockedValues(set, data, test)]).toEqual(near(...values));
});
