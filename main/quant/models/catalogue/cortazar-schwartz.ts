import { bilinear, covarianceOf, diagonal, drifts } from '../engine/dynamics.ts';
import { correlation, drift, speed, volatility } from '../engine/parameters.ts';
import { WIDE } from '../kalman-filtering.ts';
import { kalmanModel } from '../kalman-model.ts';

export const cortazarSchwartz = kalmanModel({
  id: 'cortazar-schwartz',
  name: 'Cortazar–Schwartz',
  summary: 'The spot price, a fast convenience yield and a slow long-term return, from futures alone (2003).',
  link: 'log',
  factors: [
    { label: 'Spot price', unit: 'log-price' },
    { label: 'Convenience yield less its mean', unit: 'fraction' },
    { label: 'Long-term return', unit: 'fraction' },
  ],
  parameters: {
    kappa: speed('Convenience yield: speed', 2, 'returnSpeed'),
    returnSpeed: speed('Long-term return: speed', 0.5),
    sigmaSpot: volatility('Spot volatility', 0.3),
    sigmaYield: volatility('Convenience yield volatility', 0.4),
    sigmaReturn: volatility('Long-term return volatility', 0.1),
    rhoSpotYield: correlation('Correlation of spot and yield', 0.4),
    rhoSpotReturn: correlation('Correlation of spot and return', -0.4),
    rhoYieldReturn: correlation('Correlation of yield and return'),
    returnMean: drift('Long-term return: mean'),
    lambdaSpot: drift('Spot risk premium'),
    lambdaYield: drift('Convenience yield risk premium'),
    lambdaReturn: drift('Long-term return risk premium'),
  },
  // The prior of Cortazar–Naranjo with three factors, which is the same model in other coordinates.
  prior({ kappa, returnSpeed, returnMean, sigmaYield }, { mean }) {
    const variances = diagonal([WIDE, WIDE, sigmaYield ** 2 / (2 * kappa ** 3)]);
    const loadings = [
      [1, 1, 1],
      [0, 0, kappa],
      [0, -returnSpeed, 0],
    ];
    return {
      mean: [mean[0]!, 0, returnMean],
      covariance: loadings.map((a) => loadings.map((b) => bilinear(a, variances, b))),
    };
  },
  dynamics({ kappa, returnSpeed, returnMean, sigmaSpot, lambdaSpot, lambdaYield, lambdaReturn, ...others }) {
    const convexity = sigmaSpot ** 2 / 2;
    const pull = returnSpeed * returnMean;
    const feedback = [
      [0, -1, 1],
      [0, -kappa, 0],
      [0, 0, -returnSpeed],
    ];
    return {
      spot: [1, 0, 0],
      covariance: covarianceOf(
        [sigmaSpot, others.sigmaYield, others.sigmaReturn],
        [others.rhoSpotYield, others.rhoSpotReturn, others.rhoYieldReturn],
      ),
      ...drifts(feedback, [-convexity, 0, pull], [-convexity - lambdaSpot, -lambdaYield, pull - lambdaReturn]),
    };
  },
});
