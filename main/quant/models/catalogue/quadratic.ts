import { covarianceOf, drifts, type Square } from '../engine/dynamics.ts';
import { correlation, drift, volatility, type Values } from '../engine/parameters.ts';
import { kalmanModel } from '../kalman-model.ts';
import type { Factor } from '../model.ts';

export const QUADRATIC_FACTORS: readonly Factor[] = [
  { label: 'Level', unit: 'price' },
  { label: 'Slope', unit: 'price' },
  { label: 'Curvature', unit: 'price' },
];

/** The risk-neutral drift that makes level + slope·τ + curvature·τ² a martingale for every delivery date. */
export const AGEING: Square = [
  [0, 1, 0],
  [0, 0, 2],
  [0, 0, 0],
];

export const QUADRATIC_NOISE = {
  sigmaLevel: volatility('Level volatility', 0.3, 'price'),
  sigmaSlope: volatility('Slope volatility', 0.2, 'price'),
  sigmaCurvature: volatility('Curvature volatility', 0.06, 'price'),
  rhoLevelSlope: correlation('Correlation of level and slope', -0.7),
  rhoLevelCurvature: correlation('Correlation of level and curvature', 0.5),
  rhoSlopeCurvature: correlation('Correlation of slope and curvature', -0.8),
};

export function quadraticCovariance(values: Values<keyof typeof QUADRATIC_NOISE>): Square {
  return covarianceOf(
    [values.sigmaLevel, values.sigmaSlope, values.sigmaCurvature],
    [values.rhoLevelSlope, values.rhoLevelCurvature, values.rhoSlopeCurvature],
  );
}

export const quadratic = kalmanModel({
  id: 'quadratic',
  name: 'Quadratic',
  summary: 'Level, slope and curvature in the price itself, which may go negative (Escobar, Hernández and Seco).',
  link: 'price',
  factors: QUADRATIC_FACTORS,
  parameters: {
    ...QUADRATIC_NOISE,
    lambdaLevel: drift('Level risk premium', 'price'),
    lambdaSlope: drift('Slope risk premium', 'price'),
    lambdaCurvature: drift('Curvature risk premium', 'price'),
  },
  dynamics: (values) => ({
    spot: [1, 0, 0],
    covariance: quadraticCovariance(values),
    ...drifts(AGEING, [values.lambdaLevel, values.lambdaSlope, values.lambdaCurvature], [0, 0, 0]),
  }),
});
