import * as fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { covarianceOf } from '../../../../../main/quant/models/engine/dynamics.ts';
import { eulerTransition, transition } from '../../../../../main/quant/models/engine/transition.ts';
import { modelCalled } from '../../../../../main/quant/models/registry.ts';

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('the exact transition', () => {
  const table3 = {
    mu: 0.1629,
    kappa: 1.5433,
    alpha: 0.1458,
    sigmaSpot: 0.3278,
    sigmaYield: 0.3967,
    rho: 0.8073,
    lambda: 0.2181,
    rate: 0.05,
  };
  const { realWorld, covariance } = modelCalled('gibson-schwartz').dynamics(table3);

  it("gives the covariance of Schwartz's two factors over a year, at García-Mirantes, Población and Serna's estimates", () => {
    expect(transition(realWorld, covariance, 1).covariance.flat()).toEqual(
      near([0.05989597, 0.0330615, 0.0330615, 0.04865736], 8),
    );
  });

  it("has Schwartz's approximation as its first order", () => {
    const step = eulerTransition(realWorld, covariance, 0.02);
    expect(step.decay.flat()).toEqual(near([1, -0.02, 0, 1 - 0.02 * 1.5433], 14));
    expect(step.mean).toEqual(near([0.02 * (0.1629 - 0.3278 ** 2 / 2), 0.02 * 1.5433 * 0.1458], 14));
    expect(step.covariance.flat()).toEqual(
      near(
        covariance.flat().map((entry) => 0.02 * entry),
        14,
      ),
    );
  });

  it('matches the Ornstein–Uhlenbeck formulae at any speed, from next to none to very fast', async () => {
    await fc.assert(
      fc.property(between(-9, 2.5), between(0, 20), (power, years) => {
        const speed = 10 ** power;
        const { decay, mean, covariance } = transition({ feedback: [[-speed]], constant: [0.3] }, [[0.04]], years);
        const faded = (rate) => -Math.expm1(-rate * years) / rate;
        expect([decay[0][0], mean[0], covariance[0][0]]).toEqual(
          near([Math.exp(-speed * years), 0.3 * faded(speed), 0.04 * faded(2 * speed)], 10),
        );
      }),
    );
  });

  it('holds for a matrix that cannot be diagonalised', () => {
    const feedback = [
      [-2, 1],
      [0, -2],
    ];
    const { decay } = transition({ feedback, constant: [0, 0] }, covarianceOf([1, 1], [0]), 3);
    expect(decay.flat()).toEqual(
      near(
        [1, 3, 0, 1].map((entry) => entry * Math.exp(-6)),
        13,
      ),
    );
  });

  it('over two spans is the transition over their sum', async () => {
    const square = fc.array(fc.array(between(-1, 1), { minLength: 3, maxLength: 3 }), { minLength: 3, maxLength: 3 });
    await fc.assert(
      fc.property(square, between(0, 1), between(0, 1), (feedback, first, second) => {
        const noise = covarianceOf([0.3, 0.2, 0.1], [0.5, -0.2, 0.1]);
        const [a, b, whole] = [first, second, first + second].map((years) =>
          transition({ feedback, constant: [1, 0, -1] }, noise, years),
        );
        const decay = new Matrix(b.decay);
        const covariance = decay.mmul(new Matrix(a.covariance)).mmul(decay.transpose()).add(new Matrix(b.covariance));
        const mean = decay.mmul(Matrix.columnVector(a.mean)).add(Matrix.columnVector(b.mean));
        expect(whole.covariance.flat()).toEqual(near(covariance.to1DArray(), 8));
        expect(whole.mean).toEqual(near(mean.to1DArray(), 9));
      }),
    );
  });
});
