import { covarianceOf, drifts, type Dynamics } from '../engine/dynamics.ts';
import type { Values } from '../engine/parameters.ts';

// Gabillon's curves are those of linear Gaussian models in the logarithms of the spot and long-term prices.

export type Noise = Values<'sigmaSpot' | 'sigmaLong' | 'rho'>;

/** The variance of the ratio of the two prices: his v. */
export function ratioVariance({ sigmaSpot, sigmaLong, rho }: Noise): number {
  return sigmaSpot ** 2 + sigmaLong ** 2 - 2 * rho * sigmaSpot * sigmaLong;
}

/** Equation (26). The convenience yield is β ln(S/L) + r − v/4, the constant that makes the curve tend to L. */
export function constantForm(values: Noise & Values<'beta'>): Dynamics {
  const { beta, sigmaSpot, sigmaLong, rho } = values;
  const constant = [ratioVariance(values) / 4 - sigmaSpot ** 2 / 2, -(sigmaLong ** 2) / 2];
  const feedback = [
    [-beta, beta],
    [0, 0],
  ];
  return {
    link: 'log',
    spot: [1, 0],
    covariance: covarianceOf([sigmaSpot, sigmaLong], [rho]),
    ...drifts(feedback, constant, constant),
  };
}

/** Equation (28). A third factor, with no noise, is what is left of a shock to the convenience yield. */
export function shockForm(values: Noise & Values<'beta' | 'eta'>): Dynamics {
  const { beta, eta, sigmaSpot, sigmaLong, rho } = values;
  const constant = [...constantForm(values).riskNeutral.constant, 0];
  const feedback = [
    [-beta, beta, -1],
    [0, 0, 0],
    [0, 0, -eta],
  ];
  const covariance = covarianceOf([sigmaSpot, sigmaLong, 0], [rho, 0, 0]);
  return { link: 'log', spot: [1, 0, 0], covariance, ...drifts(feedback, constant, constant) };
}

/** Equations (29) and (31). The spot price reverts to L, and its risk has the market price λ. */
export function riskPriceForm(values: Noise & Values<'beta' | 'lambda' | 'muLong'>): Dynamics {
  const { sigmaSpot, sigmaLong, lambda, muLong } = values;
  const plain = constantForm(values);
  const [spot, long] = [-(sigmaSpot ** 2) / 2, -(sigmaLong ** 2) / 2];
  return { ...plain, ...drifts(plain.riskNeutral.feedback, [spot, long + muLong], [spot - lambda * sigmaSpot, long]) };
}
