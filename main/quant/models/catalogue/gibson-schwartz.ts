import { covarianceOf, drifts, type Gaussian } from '../engine/dynamics.ts';
import { correlation, drift, speed, volatility, type Values } from '../engine/parameters.ts';
import { meanRate } from '../interest.ts';
import { WIDE, type Declaration } from '../kalman-filtering.ts';
import { kalmanModel } from '../kalman-model.ts';
import type { Factor } from '../model.ts';

export const SPOT_AND_YIELD: readonly Factor[] = [
  { label: 'Spot price', unit: 'log-price' },
  { label: 'Convenience yield', unit: 'fraction' },
];

export const YIELD_PARAMETERS = {
  kappa: speed('Speed of mean reversion', 1),
  sigmaSpot: volatility('Spot volatility', 0.3),
  sigmaYield: volatility('Convenience yield volatility', 0.25),
  rho: correlation('Correlation of spot and yield', 0.7),
  alpha: drift('Long-run convenience yield'),
  lambda: drift('Convenience yield risk premium'),
  mu: drift('Expected total return'),
};

/** Schwartz and Smith's prior, carried over by ln S = ξ + χ and δ = α + κχ, so that the two reach one likelihood. */
export function spotAndYieldPrior({ kappa, alpha }: Values<'kappa' | 'alpha'>, { mean }: Gaussian): Gaussian {
  return {
    mean: [mean[0]!, alpha],
    covariance: covarianceOf([Math.sqrt(2 * WIDE), kappa * Math.sqrt(WIDE)], [Math.SQRT1_2]),
  };
}

const exact: Declaration<keyof typeof YIELD_PARAMETERS, 'rate'> = {
  id: 'gibson-schwartz',
  name: 'Gibson–Schwartz',
  summary: 'The spot price and a mean-reverting convenience yield (1990; Schwartz 1997, model 2).',
  link: 'log',
  factors: SPOT_AND_YIELD,
  parameters: YIELD_PARAMETERS,
  given: (evidence) => [meanRate(evidence)],
  prior: spotAndYieldPrior,
  dynamics({ kappa, sigmaSpot, sigmaYield, rho, alpha, lambda, mu, rate }) {
    const convexity = sigmaSpot ** 2 / 2;
    const feedback = [
      [0, -1],
      [0, -kappa],
    ];
    return {
      spot: [1, 0],
      covariance: covarianceOf([sigmaSpot, sigmaYield], [rho]),
      ...drifts(feedback, [mu - convexity, kappa * alpha], [rate - convexity, kappa * alpha - lambda]),
    };
  },
};

export const gibsonSchwartz = kalmanModel(exact);

export const gibsonSchwartzEuler = kalmanModel({
  ...exact,
  id: 'gibson-schwartz-euler',
  name: 'Gibson–Schwartz, Euler steps',
  summary: 'The same, stepped between dates by the first-order approximation that Schwartz (1997) used.',
  euler: true,
});
