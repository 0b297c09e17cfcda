import { describe, expect, it } from 'vitest';
import { Notes } from '../../../../main/files/notes.ts';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { normalCdf } from '../../../../main/quant/numerics/distributions.ts';
import { datingOf, exerciseOf, placed } from '../../../../main/services/imports/smiles.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { INDEX_TERM } from '../../../../shared/domain/surfaces.ts';
import { testMarket } from '../../../support/markets.ts';

const DAY = toDay('2024-06-03');
const market = builtInMarket('CL');
const OCTOBER = { kind: 'month', monthOfYear: 10, yearDigits: '24' };

/** Quotes are `[axis, where, value]`. */
const smileOf = (quotes, more = { tenor: '12M' }) => ({
  day: DAY,
  place: () => 'here',
  quotes: quotes.map(([axis, at, value]) => ({ axis, at, value })),
  ...more,
});
function place(smile, forward = 80, own = market) {
  const notes = new Notes();
  const made = placed(smile, { market: own, exercise: 'american', forwardOf: () => forward ?? undefined, notes });
  return { ...made, skipped: notes.skipped.map(({ count }) => count) };
}

describe('a smile', () => {
  const listed = calendarOf(market).optionExpiryOf(toMonth('2024-10'));

  it.each([
    [{}, INDEX_TERM, DAY + 30],
    [{ tenor: '3M', expiry: DAY + 80 }, '3M', DAY + 80],
    [{ month: OCTOBER }, '2024-10', listed],
    [{ month: OCTOBER, expiry: listed + 4 }, '2024-10', listed + 4],
    [{ month: OCTOBER, expiry: listed - 5 }, toIso(listed - 5), listed - 5],
  ])('named by %o has the term %s', (names, term, expiry) => {
    expect(datingOf(smileOf([], names), market)).toMatchObject({ term, expiry });
  });

  it('needs its expiry in a market with no rule, and is skipped on it', () => {
    expect(() => datingOf(smileOf([], { month: OCTOBER }), testMarket({ id: 'XY' }))).toThrow('expiry is unknown');
    const atTheMoney = (expiry) => place(smileOf([['moneyness', 1, 0.3]], { expiry }));
    expect([atTheMoney(DAY), atTheMoney(DAY + 1).values]).toEqual([{ skipped: [1] }, [0.3]]);
  });

  it('of premiums keeps the options out of the money that have time value', () => {
    const quotes = [
      ...[
        ['call', 100, 0.03],
        ['call', 110, 0.02],
        ['put', 90, 12],
        ['call', 90, 2],
        ['put', 70, 1],
        ['call', 70, 11],
      ],
      ...[
        ['call', 76, 6.01],
        ['call', 60, 30],
        ['put', 84, 6.01],
        ['put', 0, 1],
      ],
    ];
    expect(place(smileOf(quotes))).toMatchObject({
      moneyness: [70, 76, 84, 90, 100].map((strike) => strike / 80),
      values: [1, 6.01, 6.01, 2, 0.03].map((premium) => expect.closeTo(premium / 80, 10)),
      premiums: { style: 'american', isCall: [false, true, false, true, true] },
      skipped: [3],
    });
    expect(place(smileOf(quotes), 80, { ...market, optionMargining: 'futures-style' }).premiums.style).toBe(
      'futures-style',
    );
    expect(place(smileOf([['call', 110, 0.01]]))).toEqual({ skipped: [1] });
  });

  it('takes its own future, then the workspace’s, then the one that parity gives, if that is positive', () => {
    const quotes = [
      ['call', 60, 19],
      ['put', 60, 1.5],
      ['call', 70, 9],
      ['call', 80, 2.01],
      ['put', 80, 7.01],
    ];
    const forwardOf = (...given) => 80 / place(...given).moneyness.at(-1);
    const forwards = [
      forwardOf(smileOf(quotes, { tenor: '3M', forward: 78 })),
      forwardOf(smileOf(quotes)),
      forwardOf(smileOf(quotes), null),
    ];
    expect(forwards).toEqual([78, 80, 75].map((price) => expect.closeTo(price, 8)));
    for (const forward of [0, null]) expect(place(smileOf([['strike', 80, 0.3]]), forward)).toEqual({ skipped: [1] });
  });

  it('is refused only when all its strikes are over twenty times from the future', () => {
    const at =
      (...strikes) =>
      () =>
        place(smileOf(strikes.map((strike) => ['strike', strike, 0.3])));
    for (const far of [at(1601, 2000), at(1, 3.9)]) expect(far).toThrow('far from the future');
    for (const near of [at(1600, 2000), at(1, 4)]) expect(near().values).toEqual([0.3, 0.3]);
  });

  it.each([
    [
      'leaves out deltas in the money',
      [
        ['delta', -0.25, 0.4],
        ['delta', 0.75, 0.9],
        ['delta', 0.25, 0.3],
        ['delta', -0.75, 0.9],
      ],
      [0.4, 0.3],
    ],
    [
      'keeps them where one side is quoted',
      [
        ['delta', -0.25, 0.4],
        ['delta', -0.75, 0.3],
      ],
      [0.4, 0.3],
    ],
    [
      'takes the mean of the call and put at 50',
      [
        ['delta', 0.5, 0.3],
        ['delta', -0.5, 0.4],
      ],
      [0.35],
    ],
    [
      'prefers the money to 50 delta',
      [
        ['delta', 0.5, 0.9],
        ['moneyness', 1, 0.3],
      ],
      [0.3],
    ],
    [
      'keeps 50 delta beside other strikes',
      [
        ['delta', 0.5, 0.3],
        ['moneyness', 0.5, 0.4],
      ],
      [0.4, 0.3],
    ],
    [
      'reads a reversal about 50 delta',
      [
        ['delta', 0.5, 0.3],
        ['reversal', 0.25, 0.1],
      ],
      [0.25, 0.3, 0.35],
    ],
    [
      'reads a fly alone',
      [
        ['moneyness', 1, 0.3],
        ['fly', 0.25, 0.1],
      ],
      [0.4, 0.3, 0.4],
    ],
  ])('by delta %s', (_, quotes, values) => {
    expect(place(smileOf(quotes)).values).toEqual(values);
  });

  it('by delta has Black’s strike at any expiry, and needs the money beside a fly', () => {
    const [strike] = place(smileOf([['delta', 0.1, 0.5]], { expiry: DAY + 73 })).moneyness;
    const deviation = 0.5 * Math.sqrt(0.2);
    expect(normalCdf(deviation / 2 - Math.log(strike) / deviation)).toBeCloseTo(0.1, 9);
    expect(() => place(smileOf([['fly', 0.25, 0.1]]))).toThrow('needs the volatility at the money');
  });

  it.each([
    [{ exercise: 'european' }, ['call', 70, 12.01], 'european', true],
    [{ root: 'LO' }, ['call', 70, 5], 'american', true],
    [{}, ['call', 70, 9.97], 'european', false],
    [{}, ['put', 90, 9.97], 'european', false],
    [{}, ['put', 90, 9.99], 'american', false],
    [{}, ['put', 90, 8], 'american', false],
    [{}, ['put', 90, 7], 'european', false],
    [{}, ['call', 90, 0.01], 'american', false],
  ])('with %o and the quote %j is %s', (names, quote, exercise, isKnown) => {
    expect(exerciseOf([smileOf([quote], { forward: 80, ...names })], market)).toEqual({ exercise, isKnown });
  });
});
