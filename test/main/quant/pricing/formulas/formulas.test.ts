import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';
import { mean } from '../../../../../main/quant/numerics/statistics.ts';
import { american } from '../../../../../main/quant/pricing/formulas/american.ts';
import { bachelier, black76, intrinsic } from '../../../../../main/quant/pricing/formulas/european.ts';
import { kirk } from '../../../../../main/quant/pricing/formulas/kirk.ts';
import { standardDeviation } from '../../../../support/statistics.ts';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const sign = fc.constantFrom(1, -1);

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

  it('Barone-Adesi and Whaley', () => {
    const price = american({ distribution: 'lognormal', sign: 1, strike: 100, deviation: 0.15 * root, discount })(100);
    expect(Math.abs(price - 1.8771)).toBeLessThan(0.003);
  });

  it('Kirk', () => {
    const terms = { sign: 1, strike: 3, deviations: [0.2 * root, 0.2 * root], correlation: -0.5 };
    expect(discount * kirk(terms, 122, 120)).toBeCloseTo(4.753, 4);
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
          (side) => kirk({ ...spread, sign: side }, forward + 70, 70),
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
          [kirk(spread, 80, 75), (normal) => intrinsic(side, spreadDraw(normal), spread.strike)],
        ]) {
          const { value, error } = simulate(payoff);
          expect(Math.abs(formula - value)).toBeLessThan(4 * error);
        }
      }),
      { numRuns: 12 },
    );
  });
});

describe('American options', () => {
  it.each(['lognormal', 'normal'])('recover most of the early-exercise premium of a %s tree', (distribution) => {
    const deviation = distribution === 'normal' ? 20 : 0.25;
    for (const side of [1, -1]) {
      for (const forward of [55, 80, 110]) {
        const terms = { distribution, sign: side, strike: 80, deviation, discount: Math.exp(-0.05 * 0.5) };
        // The formula is an approximation, good to about half a per cent of the premium at the money, which is 7.8.
        expect(Math.abs(american(terms)(forward) - tree(terms, forward))).toBeLessThan(0.005 * 7.8);
      }
      const deep = { distribution, sign: side, strike: 80, deviation, discount: Math.exp(-0.05 * 0.5) };
      const formula = distribution === 'normal' ? bachelier : black76;
      const forward = 80 + 25 * side;
      expect(tree(deep, forward) - deep.discount * formula(side, forward, 80, deviation)).toBeGreaterThan(0.15);
    }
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
          const price = american({ distribution, sign: side, strike: 80, deviation, discount })(forward);
          const undiscounted = formula(side, forward, 80, deviation);
          expect(price).toBeGreaterThanOrEqual(Math.max(discount * undiscounted, intrinsic(side, forward, 80)) - 1e-8);
          expect(price).toBeLessThanOrEqual(undiscounted + 0.01 * formula(side, 80, 80, deviation) + 1e-8);
        },
      ),
      { numRuns: 1000 },
    );
  });
});
