import { describe, expect, it } from 'vitest';
import { isWeekday, toDay, toIso } from '../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import { exercisedFuture } from '../../../shared/domain/markets/options.ts';
import { toMonth } from '../../../shared/domain/months.ts';
import { textOf } from '../../../shared/domain/portfolios/fields.ts';
import { codesOf, deskBench, lotsBy } from '../../support/desk.ts';
import { lines } from '../../support/imports.ts';
import { describeWithData } from '../../support/prerequisites.ts';

async function metalsAndCorn(date = '2025-09-16') {
  const desk = deskBench();
  const quotes = { ZCZ25: 400, ZCH26: 420, HGF26: 4.55, HGH26: 4.65, GCG26: 3030 };
  await desk.run(lines('date,contract,settle', ...Object.entries(quotes).map((quote) => [date, ...quote].join())));
  return desk;
}

describe('a serial option', () => {
  it.each([
    ['ZCF26', 420, '2025-12-26', '20%', 88_099],
    ['HGF26', 4.65, '2025-12-23', '25%', 600_352],
    ['GCF26', 3030, '2025-12-23', '16%', 1_001_878],
  ])(
    'such as %s is priced on the next main future, up to its expiry and after',
    async (contract, strike, expiry, volatility, worth) => {
      const desk = await metalsAndCorn();
      const option = desk.typed('', 'call', contract, 100, { strike, volatility, tradePrice: 0 });
      expect(desk.one(option)).toMatchObject({ value: expect.closeTo(worth, 0), expiry, underlying: strike });
      const later = await metalsAndCorn(expiry);
      const inTheMoney = { ...option, strike: 0.5 * strike };
      expect(later.one(inTheMoney).value).toBeGreaterThan(0);
      expect(later.one(inTheMoney, toIso(toDay(expiry) + 3)).pnl).toBe(later.one(inTheMoney).value);
    },
  );

  it('can name its own future', async () => {
    const desk = await metalsAndCorn();
    const option = desk.typed('HG', 'call', 'Jan 26', 1, { strike: 4, volatility: '25%', exercisesInto: 'Jan 26' });
    expect(desk.one(option).underlying).toBe(4.55);
  });
});

it('reads an option’s style and settlement from its symbol', () => {
  const { typed } = deskBench();
  const read = (symbol) => typed('', 'call', symbol, 1, { strike: 3, volatility: '50%' });
  expect(read('ONZ25')).toMatchObject({ market: 'NG', exercise: 'american' });
  expect(read('LNZ25')).toMatchObject({ market: 'NG', exercise: 'european', exercisesInto: 'cash' });
  expect(['ONZ25', 'LNZ25'].map((symbol) => exercisedFuture(builtInMarket('NG'), read(symbol)))).toEqual([
    toMonth('2025-12'),
    undefined,
  ]);
});

it('counts 27 December 2021 in Brent’s average', async () => {
  const desk = deskBench();
  const days = Array.from({ length: 31 }, (_, i) => toDay('2021-12-01') + i)
    .filter(isWeekday)
    .map(toIso);
  const priceOn = (date) => (date === '2021-12-27' ? 93 : 70);
  await desk.run(lines('date,BRNG22,BRNH22', ...days.map((date) => [date, priceOn(date), priceOn(date)].join())));
  expect(desk.one(desk.typed('BRN', 'swap', 'Dec 21', 1, { tradePrice: 70 })).pnl).toBeCloseTo(1000, 6);
});

describeWithData('on real prices', () => {
  it('a Henry Hub strip settles on its own contracts, unless it was saved as an average', async () => {
    const desk = deskBench();
    await desk.importData('natgas-daily-2007-2025-nearby.csv');
    const swap = (contract) => desk.typed('NG', 'swap', contract, 100, { tradePrice: 3.3 });
    const values = ['Oct 24', 'Mar 25', 'Cal 25'].map((contract) =>
      Math.round(desk.one(swap(contract), '2024-06-28').value),
    );
    expect(values).toEqual([-608_000, -46_000, 2_211_000]);
    const hedged = desk.priced([swap('Cal 25'), desk.typed('NG', 'future', 'Cal 25', -100)], '2024-06-28');
    expect([...hedged.deltas]).toEqual(new Array(12).fill(0));

    const saved = { ...swap('Mar 25'), settlement: undefined };
    const valuation = desk.value([saved], '2024-06-28');
    expect(Object.keys(lotsBy(valuation))).toEqual(['NG 2025-04', 'NG 2025-05']);
    expect(codesOf(valuation)).toEqual(['other-settlement']);
    expect(desk.typed('NG', 'swap', 'Mar 25', 100, { settlesOn: textOf(saved).settlesOn }).settlement).toBe('average');
  });

  it('Brent averages roll on expiry day, and its options are not discounted', async () => {
    const desk = deskBench();
    await desk.importData('brent-daily-2007-2025-nearby.csv', { market: 'BRN' });
    const average = (month, more = {}) =>
      desk.one(desk.typed('BRN', 'swap', month, 1, { tradePrice: 0, ...more })).pnl / 1000;
    const averages = [{}, { settlesOn: 'average' }].flatMap((more) => [
      average('Jun 24', more),
      average('Jan 22', more),
    ]);
    expect(averages.map((price) => price.toFixed(4))).toEqual(['82.9280', '85.4795', '82.9985', '85.5724']);

    const worth = (type, more = {}) =>
      desk.one(desk.typed('BRN', type, 'Dec 26', 100, { strike: 75, volatility: '25%', ...more }), '2024-07-15', 0.05)
        .value;
    expect([worth('call'), worth('American call')].map(Math.round)).toEqual([1_083_539, 1_083_539]);
    const years = (toDay('2026-10-27') - toDay('2024-07-15')) / 365;
    expect(worth('call', { margining: 'up front' })).toBeCloseTo(worth('call') * Math.exp(-0.05 * years), 4);
  });
});
