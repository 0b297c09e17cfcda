import { drifts } from '../engine/dynamics.ts';
import { drift, level, speed, volatility } from '../engine/parameters.ts';
import { kalmanModel } from '../kalman-model.ts';

export const oneFactor = kalmanModel({
  id: 'one-factor',
  name: 'One-factor mean reversion',
  summary: 'The spot price reverts to a fixed level (Ross 1997; Schwartz 1997, model 1).',
  link: 'log',
  factors: [{ label: 'Spot price', unit: 'log-price' }],
  parameters: {
    kappa: speed('Speed of mean reversion', 0.5),
    longRunPrice: level('Long-run price, risk-neutral'),
    sigma: volatility('Spot volatility', 0.3),
    lambda: drift('Risk premium'),
  },
  dynamics({ kappa, longRunPrice, sigma, lambda }) {
    const pull = kappa * Math.log(longRunPrice);
    return { spot: [1], covariance: [[sigma * sigma]], ...drifts([[-kappa]], [pull + lambda], [pull]) };
  },
});
