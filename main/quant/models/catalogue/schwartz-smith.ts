import { covarianceOf, diagonal, drifts } from '../engine/dynamics.ts';
import { correlation, drift, speed, volatility } from '../engine/parameters.ts';
import { kalmanModel } from '../kalman-model.ts';

export const schwartzSmith = kalmanModel({
  id: 'schwartz-smith',
  name: 'Schwartz–Smith',
  summary: 'An equilibrium price that wanders, and a short-term deviation from it that fades (2000).',
  link: 'log',
  factors: [
    { label: 'Equilibrium price', unit: 'log-price' },
    { label: 'Short-term deviation', unit: 'fraction' },
  ],
  parameters: {
    kappa: speed('Speed of mean reversion', 1),
    sigmaChi: volatility('Short-term volatility', 0.2),
    sigmaXi: volatility('Equilibrium volatility', 0.2),
    rho: correlation('Correlation of short term and equilibrium'),
    lambdaChi: drift('Short-term risk premium'),
    muXi: drift('Equilibrium drift'),
    muXiStar: drift('Equilibrium drift, risk-neutral'),
  },
  premia: [{ premium: 'lambdaChi', speed: 'kappa' }],
  dynamics: ({ kappa, sigmaChi, sigmaXi, rho, lambdaChi, muXi, muXiStar }) => ({
    spot: [1, 1],
    covariance: covarianceOf([sigmaXi, sigmaChi], [rho]),
    ...drifts(diagonal([0, -kappa]), [muXi, 0], [muXiStar, -lambdaChi]),
  }),
});
