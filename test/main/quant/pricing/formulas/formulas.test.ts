import libraryCdf from '@stdlib/stats-base-dists-normal-cdf';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { GRID, normalCdf, roughNormalCdf, normalDensity } from '../../../../../main/quant/numerics/distributions.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../../main/quant/numerics/statistics.ts';
import { american } from '../../../../../main/quant/pricing/formulas/american.ts';
import { bachelier, black76, intrinsic } from '../../../../../main/quant/pricing/formulas/european.ts';
import { lognormalSpread } from '../../../../../main/quant/pricing/formulas/spread.ts';
import { standardDeviation } from '../../../../support/statistics.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const sign = fc.constantFrom(1, -1);

const americanOn = ({ distribution, sign, strike, deviation, discount }, forward) =>
  american(distribution, sign, forward, strike, deviation, discount);
const spreadOn = ({ sign, strike, deviations, correlation }, bought, sold) =>
  lognormalSpread(sign, bought, sold, strike, ...deviations, correlation);
const relativeError = (value, expected) => Math.abs(value / expected - 1);

function simulate(payoff, draws = 20_000) {
  const random = seededRandom(7);
  const values = Float64Array.from({ length: draws }, () => payoff(random.normal));
  return { value: mean(values), error: standardDeviation(values) / Math.sqrt(draws) };
}

const grown = (price, deviation, shock) => price * Math.exp(deviation * shock - deviation ** 2 / 2);

/** Backward induction on a recombining tree, in the price or its logarithm. */
function tree({ distribution, sign, strike, deviation, discount }, forward, steps = 600) {
  const step = deviation / Math.sqrt(steps);
  const normal = distribution === 'normal';
  const up = normal ? 0.5 : (1 - Math.exp(-step)) / (Math.exp(step) - Math.exp(-step));
  const exercised = (ups, depth) => {
    const move = (2 * ups - depth) * step;
    return intrinsic(sign, normal ? forward + move : forward * Math.exp(move), strike);
  };
  const stepDiscount = discount ** (1 / steps);
  const values = Array.from({ length: steps + 1 }, (_, ups) => exercised(ups, steps));
  for (let depth = steps - 1; depth >= 0; depth--) {
    for (let ups = 0; ups <= depth; ups++) {
      values[ups] = Math.max(stepDiscount * (up * values[ups + 1] + (1 - up) * values[ups]), exercised(ups, depth));
    }
  }
  return values[0];
}

describe('values published by Haug, The Complete Guide to Option Pricing Formulas', () => {
  const discount = Math.exp(-0.1 * 0.1);
  const root = Math.sqrt(0.1);

  it('Black-76', () => {
    expect(Math.exp(-0.075) * black76(1, 19, 19, 0.28 * Math.sqrt(0.75))).toBeCloseTo(1.7011, 4);
  });

  it('an American call', () => {
    const price = american('lognormal', 1, 100, 100, 0.15 * root, discount);
    expect(Math.abs(price - 1.8771)).toBeLessThan(0.003);
  });

  it('a spread call', () => {
    const terms = { sign: 1, strike: 3, deviations: [0.2 * root, 0.2 * root], correlation: -0.5 };
    // The published 4.7530 is Kirk's approximation to 4.7528.
    expect(relativeError(discount * spreadOn(terms, 122, 120), 4.753)).toBeLessThan(1e-4);
  });
});

describe('European formulas', () => {
  it('keep put-call parity, at negative prices too', async () => {
    await fc.assert(
      fc.property(between(-50, 150), between(-50, 150), between(0, 2), (forward, strike, deviation) => {
        const spread = { strike, deviations: [deviation, deviation / 2], correlation: 0.6 };
        for (const price of [
          (side) => black76(side, forward, strike, deviation),
          (side) => bachelier(side, forward, strike, 20 * deviation),
          (side) => spreadOn({ ...spread, sign: side }, forward + 70, 70),
        ]) {
          expect(price(1) - price(-1)).toBeCloseTo(forward - strike, 9);
        }
      }),
    );
  });

  it('agree with Monte Carlo', async () => {
    await fc.assert(
      fc.property(sign, between(70, 90), between(0.1, 0.4), (side, strike, deviation) => {
        const spread = { sign: side, strike: strike - 75, deviations: [deviation, 0.2], correlation: 0.6 };
        const spreadDraw = (normal) => {
          const shock = normal();
          return grown(80, deviation, shock) - grown(75, 0.2, 0.6 * shock + 0.8 * normal());
        };
        for (const [formula, payoff] of [
          [black76(side, 80, strike, deviation), (normal) => intrinsic(side, grown(80, deviation, normal()), strike)],
          [
            bachelier(side, 80, strike, 80 * deviation),
            (normal) => intrinsic(side, 80 + 80 * deviation * normal(), strike),
          ],
          [spreadOn(spread, 80, 75), (normal) => intrinsic(side, spreadDraw(normal), spread.strike)],
        ]) {
          const { value, error } = simulate(payoff);
          expect(Math.abs(formula - value)).toBeLessThan(4 * error);
        }
      }),
      { numRuns: 12 },
    );
  });
});

describe('spread options', () => {
  it.each([
    [3.25, 3, 1, 0.65, 0.6, 0.55, 0.98, 0.024117],
    [2.7, 3.75, -0.5, 0.25, 0.7, 0.5, 0.95, 0.009139],
  ])('match quadrature in the wings: %f less %f at %f', (bought, sold, strike, years, own, other, rho, expected) => {
    const root = Math.sqrt(years);
    expect(lognormalSpread(1, bought, sold, strike, own * root, other * root, rho)).toBeCloseTo(expected, 6);
  });

  it('match a fine integration over the bought leg, up to perfect correlation', async () => {
    const deviation = between(0.02, 1.2);
    await fc.assert(
      fc.property(sign, between(-30, 30), deviation, deviation, between(-1, 1), (side, strike, own, other, rho) => {
        let expected = 0;
        for (let x = -9; x < 9; x += 0.002) {
          const [paid, rest] = [grown(75, rho * other, x), grown(80, own, x) - strike];
          expected += 0.002 * normalDensity(x) * black76(-side, paid, rest, other * Math.sqrt(1 - rho * rho));
        }
        const value = lognormalSpread(side, 80, 75, strike, own, other, rho);
        expect(Math.abs(value - expected)).toBeLessThan(1e-3 * expected + 1e-4);
      }),
    );
  });
});

describe('the normal distribution function', () => {
  it('agrees with the error function to 13 digits, in the tail too', () => {
    let worst = 0;
    for (let x = -12; x < 12; x += 0.00137) worst = Math.max(worst, relativeError(normalCdf(x), libraryCdf(x, 0, 1)));
    expect(worst).toBeLessThan(1e-13);
    expect([-Infinity, Infinity, NaN].map(normalCdf)).toEqual([0, 1, NaN]);
  });

  it('is within 1e-14 in its rough form', () => {
    let worst = 0;
    for (let x = -12; x < 12; x += 0.00137)
      worst = Math.max(worst, Math.abs(roughNormalCdf(x * GRID.perUnit + GRID.zero) - libraryCdf(x, 0, 1)));
    expect(worst).toBeLessThan(1e-14);
    expect([-Infinity, Infinity, NaN].map(roughNormalCdf)).toEqual([0, 1, NaN]);
  });
});

describe('American options', () => {
  it.each([
    [-1, 35, 0.4267],
    [1, 70, 10.789],
  ])('match finite differences three years out, with sign %i and strike %i', (side, strike, expected) => {
    const value = american('lognormal', side, 70, strike, 0.25 * Math.sqrt(3), Math.exp(-0.15));
    expect(relativeError(value, expected)).toBeLessThan(5e-4);
  });

  it.each(['lognormal', 'normal'])('are within 0.1% of a %s tree', async (distribution) => {
    const cases = fc.tuple(sign, between(-2, 2.5), between(0.03, 1.2), between(0.001, 0.4));
    await fc.assert(
      fc.property(cases, ([side, depth, size, interest]) => {
        const deviation = distribution === 'normal' ? 80 * size : size;
        const forward = distribution === 'normal' ? 80 + side * depth * deviation : 80 * Math.exp(side * depth * size);
        const terms = { distribution, sign: side, strike: 80, deviation, discount: Math.exp(-interest) };
        // The same tree with no interest has a closed form, which takes out its error at the strike.
        const exact = (distribution === 'normal' ? bachelier : black76)(side, forward, 80, deviation);
        const expected = (tree(terms, forward) * exact) / tree({ ...terms, discount: 1 }, forward);
        expect(relativeError(americanOn(terms, forward), expected)).toBeLessThan(1e-3);
      }),
      { numRuns: 25 },
    );
  });

  it('are worth exactly their intrinsic value deep in the money', () => {
    expect(american('lognormal', -1, 40, 80, 0.2, Math.exp(-0.04))).toBe(40);
  });

  it('are worth at least the European option and the intrinsic value, and no more than one with no discounting', async () => {
    await fc.assert(
      fc.property(
        sign,
        between(-20, 300),
        between(1e-6, 3),
        between(0.3, 1),
        fc.boolean(),
        (side, forward, size, discount, normal) => {
          const [distribution, formula, deviation] = normal
            ? ['normal', bachelier, 50 * size]
            : ['lognormal', black76, size];
          const price = american(distribution, side, forward, 80, deviation, discount);
          const undiscounted = formula(side, forward, 80, deviation);
          expect(price).toBeGreaterThanOrEqual(Math.max(discount * undiscounted, intrinsic(side, forward, 80)) - 1e-8);
          expect(price).toBeLessThanOrEqual(undiscounted + 1e-8);
        },
      ),
      { numRuns: 1000 },
    );
  });
});
