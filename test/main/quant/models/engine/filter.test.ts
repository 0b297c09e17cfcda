import * as fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { covarianceOf, diagonal, drifts } from '../../../../../main/quant/models/engine/dynamics.ts';
import { emptyTrace, filter } from '../../../../../main/quant/models/engine/filter.ts';
import { futuresTerms } from '../../../../../main/quant/models/engine/futures.ts';
import { devianceOf } from '../../../../../main/quant/models/engine/likelihood.ts';
import { smooth } from '../../../../../main/quant/models/engine/smoother.ts';
import { emptySystem, tabulate, WIDTH } from '../../../../../main/quant/models/engine/system.ts';
import { transition } from '../../../../../main/quant/models/engine/transition.ts';
import { nudged } from '../../../../../main/quant/numerics/optimiser.ts';
import { seededRandom } from '../../../../../main/quant/numerics/random.ts';

const COORDINATES = 45;
const FIRST_MEASUREMENT = 40;

/** Uneven gaps, and from none to four quotes a date. Only the first quote of a date is in the group with no error. */
function raggedPanel(random) {
  const counts = [3, 0, 4, 1, 2, 4];
  const starts = counts.reduce((list, count) => [...list, list.at(-1) + count], [0]);
  const each = (draw) => Array.from({ length: starts.at(-1) }, (_, quote) => draw(quote));
  return {
    starts: Int32Array.from(starts),
    gaps: [0.02, 0.3],
    moves: Int32Array.of(0, 1, 2, 1, 1, 2),
    values: Float64Array.from(each(() => 0.3 * random.normal())),
    rows: Int32Array.from(each(() => random.below(25))),
    groups: Int32Array.from(each((quote) => (starts.includes(quote) ? 0 : 1 + random.below(2)))),
    seasons: Int32Array.from(each(() => random.below(3))),
    tick: 1 / 12,
    longest: 24,
    groupCount: 3,
  };
}

/** Every entry that the filter reads depends on a coordinate. */
function spaceAt(factors, point) {
  let used = 0;
  const next = () => point[used++];
  const vector = (draw) => Array.from({ length: factors }, (_, i) => draw(i));
  const feedback = vector((i) => vector((j) => (j < i ? 0 : next() - (i === j ? 1 : 0))));
  const covariance = covarianceOf(
    vector(() => 0.4 * Math.exp(next())),
    Array.from({ length: 6 }, () => 0.3 * Math.tanh(next())),
  );
  const [first, second, ...seasons] = point.subarray(FIRST_MEASUREMENT);
  return {
    dynamics: {
      link: 'log',
      spot: vector(() => 1 + next()),
      covariance,
      ...drifts(feedback, vector(next), vector(next)),
    },
    prior: { mean: vector(next), covariance: diagonal(vector(() => Math.exp(next()))) },
    euler: false,
    errors: [0, 0.2 * Math.exp(first), 0.3 * Math.exp(second)],
    seasons,
  };
}

/** All the factors and quotes as one normal vector, with no recursion in the conditioning. */
function jointNormal(panel, { dynamics, prior, errors, seasons }) {
  const [factors, dates] = [prior.mean.length, panel.moves.length];
  const [carry, noise, shift] = [Matrix.eye(factors * dates), Matrix.zeros(factors * dates, factors * dates), []];
  panel.moves.forEach((move, date) => {
    const step = date === 0 ? prior : transition(dynamics.realWorld, dynamics.covariance, panel.gaps[move - 1]);
    noise.setSubMatrix(step.covariance, factors * date, factors * date);
    shift.push(...step.mean);
    if (date === 0) return;
    const earlier = carry.subMatrix(factors * (date - 1), factors * date - 1, 0, factors * date - 1);
    carry.setSubMatrix(new Matrix(step.decay).mmul(earlier), factors * date, 0);
  });
  const [mean, covariance] = [carry.mmul(Matrix.columnVector(shift)), carry.mmul(noise).mmul(carry.transpose())];

  const design = Matrix.zeros(panel.values.length, factors * dates);
  const surprises = Matrix.columnVector(
    panel.values.map((value, quote) => {
      const { loadings, intercept } = futuresTerms(dynamics, panel.rows[quote] / 12);
      design.setSubMatrix([loadings], quote, factors * (panel.starts.findIndex((start) => start > quote) - 1));
      return value - intercept - seasons[panel.seasons[quote]];
    }),
  ).sub(design.mmul(mean));
  const variance = design
    .mmul(covariance)
    .mmul(design.transpose())
    .add(Matrix.diag(Array.from(panel.groups, (group) => errors[group] ** 2)));
  const cholesky = new CholeskyDecomposition(variance.add(variance.transpose()).div(2));
  const weighted = cholesky.solve(surprises);
  const logRoots = cholesky.lowerTriangularMatrix
    .diag()
    .reduce((total, root) => total + Math.log(root * Math.sqrt(2 * Math.PI)), 0);
  return {
    logLikelihood: -logRoots - surprises.dot(weighted) / 2,
    smoothed: covariance.mmul(design.transpose()).mmul(weighted).add(mean).to1DArray(),
  };
}

const forAnySystem = (check) =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: WIDTH }), fc.nat(), (factors, seed) => {
      const random = seededRandom(seed);
      check(
        factors,
        raggedPanel(random),
        Float64Array.from({ length: COORDINATES }, () => 0.3 * random.normal()),
      );
    }),
    { numRuns: 30 },
  );

it('filters and smooths to the likelihood and the conditional mean of the joint normal distribution', async () => {
  await forAnySystem((factors, panel, point) => {
    const space = spaceAt(factors, point);
    const [system, trace] = [tabulate(emptySystem(panel, factors), space, panel), emptyTrace(panel)];
    const expected = jointNormal(panel, space);
    expect(filter(panel, system, trace)).toBeCloseTo(expected.logLikelihood, 7);
    const smoothed = smooth(panel, system, trace, emptySystem(panel, factors)).filter((_, i) => i % WIDTH < factors);
    expect([...smoothed]).toEqual(expected.smoothed.map((value) => expect.closeTo(value, 7)));
  });
});

it('gets from the smoother the gradient that differencing the likelihood gives', async () => {
  await forAnySystem((factors, panel, point) => {
    const { objective, gradient } = devianceOf(panel, factors, FIRST_MEASUREMENT, (moved) => spaceAt(factors, moved));
    const differenced = point.map(
      (_, i) => (objective(nudged(point, i, 1e-5)) - objective(nudged(point, i, -1e-5))) / 2e-5,
    );
    gradient(point, objective(point)).forEach((slope, i) => {
      expect(Math.abs(slope - differenced[i])).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
    });
  });
});
