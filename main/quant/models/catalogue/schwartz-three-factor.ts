import { covarianceOf, drifts } from '../engine/dynamics.ts';
import { correlation, type Values } from '../engine/parameters.ts';
import { lackOfRates, observedShortRates, rateProcess } from '../interest.ts';
import { kalmanModel } from '../kalman-model.ts';
import type { Model } from '../model.ts';
import { gibsonSchwartz, SPOT_AND_YIELD, spotAndYieldPrior, YIELD_PARAMETERS } from './gibson-schwartz.ts';

const stochastic = kalmanModel({
  id: 'schwartz-three-factor',
  name: 'Schwartz three-factor',
  summary: 'Gibson–Schwartz with a stochastic interest rate (1997, model 3). Without zero curves the rate stays flat.',
  link: 'log',
  factors: [...SPOT_AND_YIELD, { label: 'Short rate', unit: 'fraction' }],
  parameters: {
    ...YIELD_PARAMETERS,
    rhoSpotRate: correlation('Correlation of spot and rate'),
    rhoYieldRate: correlation('Correlation of yield and rate'),
  },
  given: rateProcess,
  shortRates: observedShortRates,
  notes: ['The likelihood includes the observed short rates, so it does not compare with those of other models.'],
  prior(values, loose) {
    const { mean, covariance } = spotAndYieldPrior(values, loose);
    const rateVariance = values.sigmaRate ** 2 / (2 * values.rateSpeed);
    return {
      mean: [...mean, values.rateMean],
      covariance: [...covariance.map((row) => [...row, 0]), [0, 0, rateVariance]],
    };
  },
  dynamics({
    kappa,
    sigmaSpot,
    sigmaYield,
    sigmaRate,
    alpha,
    lambda,
    mu,
    rateSpeed,
    rateMean,
    rateMeanStar,
    ...others
  }) {
    const convexity = sigmaSpot ** 2 / 2;
    const feedback = [
      [0, -1, 1],
      [0, -kappa, 0],
      [0, 0, -rateSpeed],
    ];
    return {
      spot: [1, 0, 0],
      shortRate: 2,
      covariance: covarianceOf(
        [sigmaSpot, sigmaYield, sigmaRate],
        [others.rho, others.rhoSpotRate, others.rhoYieldRate],
      ),
      // The commodity earns the short rate plus a constant premium, so μ is its return when the rate is at its mean.
      ...drifts(
        feedback,
        [mu - rateMean - convexity, kappa * alpha, rateSpeed * rateMean],
        [-convexity, kappa * alpha - lambda, rateSpeed * rateMeanStar],
      ),
    };
  },
});

const formOf = (values: Values): Model => ('sigmaRate' in values ? stochastic : gibsonSchwartz);

/**
 * A flat rate is the limit in which the rate has no volatility, and that is Gibson–Schwartz exactly. Reading a rate
 * from the futures instead would fit better, but only by calling a second convenience yield an interest rate.
 */
export const schwartzThreeFactor: Model = {
  ...stochastic,
  curveContracts: gibsonSchwartz.curveContracts,
  estimate(evidence, progress) {
    const lack = lackOfRates(evidence);
    if (!lack) return stochastic.estimate(evidence, progress);
    const fit = gibsonSchwartz.estimate(evidence, progress);
    return { ...fit, variant: 'flat rate', notices: [lack, ...fit.notices] };
  },
  dynamics: (values) => formOf(values).dynamics(values),
  states: (evidence, values) => formOf(values).states(evidence, values),
  series: (evidence, values) => formOf(values).series(evidence, values),
};
