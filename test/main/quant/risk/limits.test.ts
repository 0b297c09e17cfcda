import { describe, expect, it } from 'vitest';
import { assessed, future, wanderingHistory } from '../../../support/risk.ts';

const histories = [wanderingHistory('CL', 1), wanderingHistory('HO', 2)];
const paper = [future('2024-12', -7, { book: 'Paper' }), future('2024-12', 3, { book: 'Paper', market: 'HO' })];
const positions = [future('2024-09', 10, { book: 'Physical' }), ...paper];
const check = (limit, more = {}) => assessed(histories, positions, { limits: [limit], ...more }).limits[0];

describe('a limit', () => {
  it.each([
    [10, 'within'],
    [3.5, 'near'],
    [3, 'near'],
    [2.9, 'breached'],
  ])('of %d lots on a net 3 is %s', (amount, status) => {
    expect(check({ measure: 'lots', market: 'CL', amount })).toMatchObject({
      used: 3,
      utilisation: 3 / amount,
      status,
    });
  });

  it('counts a short book’s lots', () => {
    expect(check({ measure: 'lots', market: 'CL', book: 'Paper', amount: 5 })).toMatchObject({
      used: 7,
      note: 'Short',
    });
  });

  it.each(['var', 'es', 'es975'])('measures the %s of a book as a portfolio of its own', (measure) => {
    expect(check({ measure, book: 'Paper', amount: 1 }).used).toBe(assessed(histories, paper)[measure]);
  });

  it('goes by the saved settings, whatever the run tries', () => {
    const tried = { settings: { horizon: 10, draws: 200 }, limitSettings: {} };
    expect(check({ measure: 'var', amount: 1 }, tried).used).toBe(assessed(histories, positions).var);
  });

  it('takes the worst stress test for its book', () => {
    const stressTests = [-2, 1].map((level) => ({
      kind: 'curve',
      name: `By ${level}`,
      market: 'CL',
      unit: 'price',
      level,
    }));
    const [whole, own] = [undefined, 'Paper'].map((book) =>
      check({ measure: 'stress', book, amount: 1 }, { stressTests }),
    );
    expect([whole.note, own.note]).toEqual(['By -2', 'By 1']);
    expect(whole.used).toBeCloseTo(6000, 6);
    expect(own.used).toBeCloseTo(7000, 6);
  });

  it('is never called within when it cannot be measured', () => {
    const { limits, warnings } = assessed(histories, positions, { limits: [{ measure: 'stress', amount: 1 }] });
    expect(limits[0]).toMatchObject({ status: 'unmeasured', used: null });
    expect(warnings.join()).toContain('The limit on Stress loss could not be checked');
  });
});
