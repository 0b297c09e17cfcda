import { diagonal, type Square, type Vector } from '../engine/dynamics.ts';
import { drift, level, speed, volatility } from '../engine/parameters.ts';
import { kalmanModel } from '../kalman-model.ts';
import { AGEING, QUADRATIC_FACTORS, QUADRATIC_NOISE, quadraticCovariance } from './quadratic.ts';

const withResidual = (matrix: Square, corner: number): Square => [
  ...matrix.map((row): Vector => [...row, 0]),
  [0, 0, 0, corner],
];

export const residual = kalmanModel({
  id: 'residual',
  name: 'Escobar–Seco residual',
  summary: 'Mean-reverting level, slope and curvature over a random-walk residual, with its market price of risk.',
  link: 'price',
  factors: [...QUADRATIC_FACTORS, { label: 'Residual', unit: 'price' }],
  parameters: {
    kappaLevel: speed('Level: speed', 1),
    kappaSlope: speed('Slope: speed', 1),
    kappaCurvature: speed('Curvature: speed', 1),
    meanLevel: level('Level: long-run mean'),
    meanSlope: drift('Slope: long-run mean', 'price'),
    meanCurvature: drift('Curvature: long-run mean', 'price'),
    ...QUADRATIC_NOISE,
    sigmaResidual: volatility('Residual volatility', 0.1, 'price'),
    residualDrift: drift('Residual drift', 'price'),
  },
  // No contract tells the level's risk from the residual's, so only their sum has a price.
  risks: { 'level and residual': [1, 0, 0, 1], slope: [0, 1, 0, 0], curvature: [0, 0, 1, 0] },
  notes: [
    'The residual and the level move every contract alike, so the residual is fixed to start at zero and to be uncorrelated with the other factors.',
    'The parts of the residual’s drift that depend on maturity cannot be told from the means of slope and curvature, and are fixed at zero.',
  ],
  prior: (_, { mean, covariance }) => ({
    mean,
    covariance: withResidual(
      covariance.slice(0, 3).map((row) => row.slice(0, 3)),
      0,
    ),
  }),
  dynamics({ kappaLevel, kappaSlope, kappaCurvature, ...values }) {
    return {
      spot: [1, 0, 0, 1],
      covariance: withResidual(quadraticCovariance(values), values.sigmaResidual ** 2),
      realWorld: {
        feedback: diagonal([-kappaLevel, -kappaSlope, -kappaCurvature, 0]),
        constant: [
          kappaLevel * values.meanLevel,
          kappaSlope * values.meanSlope,
          kappaCurvature * values.meanCurvature,
          values.residualDrift,
        ],
      },
      riskNeutral: { feedback: withResidual(AGEING, 0), constant: [0, 0, 0, 0] },
    };
  },
});
