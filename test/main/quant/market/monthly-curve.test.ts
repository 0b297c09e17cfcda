import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { monthVolume } from '../../../../main/quant/market/delivery-volume.ts';
import { curvePlan, monthlyPrices } from '../../../../main/quant/market/monthly-curve.ts';
import { SeasonalShape } from '../../../../main/quant/market/seasonal-shape.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { firstDayOf, monthOf, toMonth } from '../../../../shared/domain/months.ts';
import { monthsIn, PERIOD_KINDS, periodAfter, toPeriod } from '../../../../shared/domain/periods.ts';

const volume = (id, month, changes = {}) => monthVolume({ ...builtInMarket(id), ...changes }, toMonth(month));

describe('the volume of a lot', () => {
  it.each([
    ['DEB', '2020-02', 696],
    ['DEB', '2020-03', 743],
    ['TTF', '2024-10', 745],
    ['DEP', '2020-03', 264],
    ['NBP', '2024-03', 31],
    ['CL', '2024-03', 1],
  ])('of %s %s is %i', (id, month, expected) => expect(volume(id, month)).toBe(expected));

  it.each([
    ['europe', 'Europe/Berlin'],
    ['us', 'America/New_York'],
  ])('follows the clocks of %s as the time zone database does', (clock, timeZone) => {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'shortOffset' });
    const offset = (day) => Number(format.format(day * 86_400_000).split('GMT')[1]);
    for (let month = monthOf(1990, 1); month < monthOf(2037, 1); month++) {
      const [from, to] = [firstDayOf(month), firstDayOf(month + 1)];
      const hours = 24 * (to - from) + offset(from) - offset(to);
      expect(monthVolume({ delivery: { profile: 'base', clock } }, month)).toBe(hours);
    }
  });
});

describe('a monthly curve', () => {
  const START = monthOf(2022, 1);
  const hours = (month) => monthVolume(builtInMarket('DEB'), month);
  const meanOf = (period, priceOf) =>
    sum(monthsIn(period).map((month) => hours(month) * priceOf(month))) / sum(monthsIn(period).map(hours));

  it('reprices any overlapping products that some curve could give, of either sign', async () => {
    const product = fc.tuple(fc.constantFrom(...PERIOD_KINDS), fc.integer({ min: 0, max: 23 }));
    const numbers = (min, max, length) =>
      fc.array(fc.double({ min, max, noNaN: true }), { minLength: length, maxLength: length });
    await fc.assert(
      fc.property(
        fc.array(product, { minLength: 1, maxLength: 30 }),
        numbers(-500, 3000, 36),
        numbers(0.5, 2, 12),
        (picks, truth, shape) => {
          const products = picks.map(([kind, ahead]) => periodAfter(START + ahead, kind, 0));
          const quotes = products.map((period) => meanOf(period, (month) => truth[month - START + 3]));
          const plan = curvePlan(products, hours);
          const { prices, implied } = monthlyPrices(plan, quotes, shape);
          products.forEach((period, i) => {
            expect(meanOf(period, (month) => prices[plan.months.indexOf(month)])).toBeCloseTo(quotes[i], 6);
            expect(implied[i]).toBeCloseTo(quotes[i], 6);
          });
        },
      ),
    );
  });

  it('reprices a year that lies across three seasons', () => {
    const products = ['2023-10/2024-03', '2024-04/2024-09', '2024-10/2025-03', '2024-01/2024-12'].map(toPeriod);
    const plan = curvePlan(products, hours);
    const { prices } = monthlyPrices(plan, [60, 40, 50, 49], new Array(12).fill(1));
    const means = products.map((period) => meanOf(period, (month) => prices[plan.months.indexOf(month)]));
    expect(means.map((price) => Number(price.toFixed(8)))).toEqual([60, 40, 50, 49]);
  });

  it('keeps a dear month the dearer below zero', () => {
    const { prices } = monthlyPrices(curvePlan([toPeriod('2022-01/2022-03')], hours), [-10], [1.2, 1, 0.8]);
    expect(prices[0]).toBeGreaterThan(prices[2]);
  });
});

describe('a seasonal shape', () => {
  it('finds the seasons of a curve apart from its trend', () => {
    const seasons = [1.3, 0.8, 0.9, 1.2];
    const shape = new SeasonalShape();
    const quarters = [0, 1, 2, 3, 4].map((i) => [monthOf(2022, 1) + 3 * i, 100 * seasons[i % 4] * 0.9 ** i]);
    shape.learn(new Map(), new Map(quarters));
    const weights = shape.weights();
    seasons.forEach((season, i) => expect(weights[3 * i] / weights[0]).toBeCloseTo(season / seasons[0], 10));
  });
});
