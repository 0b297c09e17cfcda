import { inverse, Matrix } from 'ml-matrix';
import { yearsBetween } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { EXPIRING_DAYS } from '../../market/quadratic-curve.ts';
import { yieldCurveOn } from '../../market/rates.ts';
import { minimise } from '../../numerics/optimiser.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { covarianceOf, drifts, inner, type Dynamics, type Vector } from '../engine/dynamics.ts';
import type { Values } from '../engine/parameters.ts';
import { WIDTH } from '../engine/system.ts';
import { estimated, parameterEstimate, sampleCorrelation, sampleVolatility } from '../estimates.ts';
import { factorSeries, modelValues } from '../factors.ts';
import { meanRate, SHORT_RATE_YEARS } from '../interest.ts';
import type { Estimation, Evidence, Model } from '../model.ts';
import { changesOf, realisedVolatility, valueAt } from '../realised.ts';
import { gapsOf } from '../sample.ts';
import { leastSquaresSeasons, withoutSeasons } from '../seasonality.ts';
import { SPOT_AND_YIELD, YIELD_PARAMETERS } from './gibson-schwartz.ts';

type Name = keyof typeof YIELD_PARAMETERS;

/** Gibson–Schwartz, with the day's interest rate as a third factor that is taken to stay where it is. */
function dynamics(values: Values): Dynamics {
  const { kappa, sigmaSpot, sigmaYield, rho, alpha, lambda, mu, rate } = values as Values<Name | 'rate'>;
  const convexity = sigmaSpot ** 2 / 2;
  const feedback = [
    [0, -1, 1],
    [0, -kappa, 0],
    [0, 0, 0],
  ];
  return {
    link: 'log',
    spot: [1, 0, 0],
    covariance: covarianceOf([sigmaSpot, sigmaYield, 0], [rho, 0, 0]),
    ...drifts(feedback, [mu - rate - convexity, kappa * alpha, 0], [-convexity, kappa * alpha - lambda, 0]),
  };
}

/** The front contract stands for the spot price, and the next two imply the convenience yield: equation (3.18). */
function impliedStates({ sample, rates }: Evidence, values: Values): Float64Array {
  const logPrices = withoutSeasons(sample, values).values;
  const states = new Float64Array(WIDTH * sample.days.length);
  sample.days.forEach((day, date) => {
    const front = sample.starts[date]!;
    const zeroRate = yieldCurveOn(rates, day);
    const [near, far] = [
      yearsBetween(day, sample.expiries[front + 1]!),
      yearsBetween(day, sample.expiries[front + 2]!),
    ];
    const carry = zeroRate(far) * far - zeroRate(near) * near;
    const convenience = (carry - logPrices[front + 2]! + logPrices[front + 1]!) / (far - near);
    states.set([logPrices[front]!, convenience, zeroRate(SHORT_RATE_YEARS)], WIDTH * date);
  });
  return states;
}

/** A response, and the one regressor that it has besides a constant. */
interface Equation {
  readonly response: Vector;
  readonly regressor: Vector;
}

interface Regressions {
  /** The intercept and slope of the first equation, then those of the second. */
  readonly coefficients: Vector;
  readonly covariance: Matrix;
  readonly errorCovariance: Matrix;
}

/** Zellner's seemingly unrelated regressions: least squares, then again weighted by the errors' covariance. */
export function seeminglyUnrelated(equations: readonly [Equation, Equation]): Regressions {
  const columns = equations.flatMap(({ regressor }, equation) => [
    { equation, values: regressor.map(() => 1) },
    { equation, values: regressor },
  ]);
  function weightedBy(weights: Matrix): Regressions {
    const covariance = inverse(
      new Matrix(
        columns.map((a) => columns.map((b) => weights.get(a.equation, b.equation) * inner(a.values, b.values))),
      ),
      true,
    );
    const moments = columns.map((a) =>
      sum(equations.map(({ response }, k) => weights.get(a.equation, k) * inner(a.values, response))),
    );
    const coefficients = covariance.mmul(Matrix.columnVector(moments)).getColumn(0);
    const errors = equations.map(({ response, regressor }, k) =>
      response.map((y, i) => y - coefficients[2 * k]! - coefficients[2 * k + 1]! * regressor[i]!),
    );
    return {
      coefficients,
      covariance,
      errorCovariance: new Matrix(errors.map((a) => errors.map((b) => inner(a, b) / a.length))),
    };
  }
  return weightedBy(inverse(weightedBy(Matrix.eye(2)).errorCovariance, true));
}

/** The front contract's own change, so that a roll is never a return. Failing that, the change in the front price. */
function spotReturns({ sample }: Evidence): number[] {
  return Array.from(sample.days.subarray(1), (_, before) => {
    const front = sample.starts[before + 1]!;
    const earlier = valueAt(sample, before, sample.expiries[front]!);
    return sample.values[front]! - (Number.isNaN(earlier) ? sample.values[sample.starts[before]!]! : earlier);
  });
}

function estimate(evidence: Evidence): Estimation {
  const { sample } = evidence;
  const seasons = leastSquaresSeasons(evidence, 'log');
  const premia = valuesOf({ parameters: seasons });
  const states = impliedStates(evidence, premia);
  const yields = Array.from(sample.days, (_, date) => states[WIDTH * date + 1]!);
  const [returns, gaps] = [spotReturns(evidence), gapsOf(evidence)];
  const { coefficients, covariance, errorCovariance } = seeminglyUnrelated([
    { response: changesOf(yields).slice(1), regressor: yields.slice(1, -1) },
    { response: returns.slice(1), regressor: returns.slice(0, -1) },
  ]);
  const [step, years, count] = [mean(gaps), sum(gaps), gaps.length];
  const [intercept = NaN, slope = NaN] = coefficients;
  if (!(slope < 0)) {
    throw new Failure(
      'insufficient-data',
      `The implied convenience yield of ${sample.market.id} shows no mean reversion over these dates.`,
      'Choose a longer period.',
    );
  }

  const alpha = -intercept / slope;
  const alphaVariance =
    (covariance.get(0, 0) + 2 * alpha * covariance.get(0, 1) + alpha ** 2 * covariance.get(1, 1)) / slope ** 2;
  const sigmaSpot = realisedVolatility(returns, gaps);
  const rate = meanRate(evidence);
  const estimates = {
    kappa: estimated(-slope / step, Math.sqrt(covariance.get(1, 1)) / step),
    sigmaSpot: sampleVolatility(sigmaSpot, count),
    sigmaYield: sampleVolatility(Math.sqrt(errorCovariance.get(0, 0) / step), count),
    rho: sampleCorrelation(
      errorCovariance.get(0, 1) / Math.sqrt(errorCovariance.get(0, 0) * errorCovariance.get(1, 1)),
      count,
    ),
    alpha: estimated(alpha, Math.sqrt(alphaVariance)),
    // A futures contract earns the commodity's total return less the interest rate.
    mu: estimated(rate.value + sum(returns) / years + sigmaSpot ** 2 / 2, sigmaSpot / Math.sqrt(years)),
  };
  const regressed = Object.entries(estimates).map(([name, value]) =>
    parameterEstimate(name, YIELD_PARAMETERS[name as Name], value),
  );
  const lambda = leastSquaresPremium(evidence, valuesOf({ parameters: [...regressed, rate, ...seasons] }), states);
  return {
    parameters: [
      ...regressed,
      {
        ...parameterEstimate('lambda', YIELD_PARAMETERS.lambda, {
          value: lambda,
          standardError: null,
          status: 'estimated',
        }),
        meaning: 'The value that gives the least pricing error.',
      },
      ...seasons,
      rate,
    ],
    notices: [],
    notes: ['The front contract stands for the spot price, and the second and third give the convenience yield.'],
  };
}

/** The risk premium that gives the least squared pricing errors. */
function leastSquaresPremium({ sample }: Evidence, values: Values, states: Float64Array): number {
  const plain = withoutSeasons(sample, values);
  // The premium moves prices as λ/κ, which is the scale on which to search.
  const premiumAt = (point: Float64Array): number => values.kappa! * point[0]!;
  function objective(point: Float64Array): number {
    const fitted = modelValues(plain, dynamics({ ...values, lambda: premiumAt(point) }), states);
    return Math.log(sum(fitted.map((value, quote) => (Math.exp(value) - Math.exp(plain.values[quote]!)) ** 2)));
  }
  return premiumAt(minimise(objective, [0], { tolerance: 1e-10 }).point);
}

export const tassis: Model = {
  id: 'gibson-schwartz-regression',
  name: 'Gibson–Schwartz by regression',
  summary: 'The convenience yield implied by the front of the curve, fitted by two regressions as in Tassis.',
  method: 'Regression',
  link: 'log',
  minContracts: 3,
  minDays: EXPIRING_DAYS + 1,
  dynamics,
  estimate,
  states: impliedStates,
  series: (evidence, values) => factorSeries(SPOT_AND_YIELD, impliedStates(evidence, values)),
};
