import { yearsBetween } from '../../../../shared/domain/dates.ts';
import { valuesOf, type ParameterEstimate } from '../../../../shared/domain/models/calibration.ts';
import { lowerBound } from '../../numerics/search.ts';
import { quantile } from '../../numerics/statistics.ts';
import { covarianceOf, drifts, scaledBy, type FuturesTerms } from '../engine/dynamics.ts';
import { correlation, drift, speed, volatility, type Values } from '../engine/parameters.ts';
import { fixedParameter } from '../estimates.ts';
import { meanRate } from '../interest.ts';
import { kalmanModel } from '../kalman-model.ts';
import type { Evidence } from '../model.ts';
import { leastSquaresSeasons, withoutSeasons } from '../seasonality.ts';
import { SPOT_AND_YIELD, spotAndYieldPrior } from './gibson-schwartz.ts';

/** The default storage cost keeps the yield positive on this share of dates. */
const COVERED = 0.99;
/** Contango is measured over this much of the curve. */
const FRONT_DAYS = 180;

/** Contango cannot be steeper than the interest rate and the storage cost together, since the yield is never negative. */
function storageCost(evidence: Evidence, rate: number): ParameterEstimate & { name: 'storageCost' } {
  const name = 'storageCost';
  const fixed = (value: number, meaning: string): ParameterEstimate & { name: typeof name } => ({
    ...fixedParameter(name, 'Storage cost', 'fraction', value, meaning),
    name,
  });
  if (evidence.settings.storageCost !== undefined)
    return fixed(evidence.settings.storageCost, 'As given, over a year.');
  const { days, starts, values, expiries } = withoutSeasons(
    evidence.sample,
    valuesOf({ parameters: leastSquaresSeasons(evidence, 'log') }),
  );
  const slopes = Float64Array.from(days, (_, date) => {
    const [near, end] = [starts[date]!, starts[date + 1]!];
    const far = Math.min(near + lowerBound(expiries.subarray(near, end), expiries[near]! + FRONT_DAYS), end - 1);
    return (values[far]! - values[near]!) / yearsBetween(expiries[near]!, expiries[far]!);
  }).filter(Number.isFinite);
  return fixed(
    Math.max(quantile(slopes.sort(), COVERED) - rate, 0),
    'Over a year. It covers the contango of the first six months on 99% of dates.',
  );
}

type Fitted = Values<'alpha' | 'meanYield' | 'sigma1' | 'sigma2' | 'rho' | 'lambda' | 'rate' | 'storageCost'>;

/** ln F = ln S + A − Bδ, where B′ = 1 − (α − ρσ₁σ₂)B − σ₂²B²/2 and A′ = r + storage − (αm − λ)B. */
function termsOf({
  alpha,
  meanYield,
  sigma1,
  sigma2,
  rho,
  lambda,
  rate,
  storageCost: storage,
}: Fitted): (years: number) => FuturesTerms {
  const reversion = alpha - rho * sigma1 * sigma2;
  const root = Math.sqrt(reversion ** 2 + 2 * sigma2 ** 2);
  const limit = 2 / (root + reversion);
  return (years) => {
    const faded = -Math.expm1(-root * years) / root;
    const bend = (-(sigma2 ** 2) * limit * faded) / 2;
    const integral = limit * years + (2 * Math.log1p(bend)) / sigma2 ** 2;
    return {
      loadings: [1, -faded / (1 + bend)],
      intercept: (rate + storage) * years - (alpha * meanYield - lambda) * integral,
    };
  };
}

export const ribeiroHodges = kalmanModel({
  id: 'ribeiro-hodges',
  name: 'Ribeiro–Hodges',
  summary: 'A convenience yield that stays positive, and volatility that rises with its square root (2004).',
  link: 'log',
  factors: SPOT_AND_YIELD,
  parameters: {
    alpha: speed('Speed of mean reversion', 1),
    meanYield: { kind: 'yield', label: 'Long-run convenience yield', unit: 'fraction', start: 0.3 },
    sigma1: volatility('Spot volatility at a yield of 100%', 0.6),
    sigma2: volatility('Yield volatility at a yield of 100%', 0.5),
    rho: correlation('Correlation of spot and yield', 0.7),
    lambda: drift('Convenience yield risk premium'),
    mu: drift('Expected total return'),
  },
  given(evidence) {
    const rate = meanRate(evidence);
    return [rate, storageCost(evidence, rate.value)];
  },
  squareRoot: true,
  prior: ({ alpha, meanYield }, loose) => spotAndYieldPrior({ kappa: alpha, alpha: meanYield }, loose),
  notes: [
    'This is a quasi-likelihood: each move is taken as normal, with the variance that the yield of the date before gives it.',
  ],
  dynamics(values) {
    const { alpha, meanYield, sigma1, sigma2, rho, lambda, mu, rate } = values;
    const { usualYield = meanYield }: Values = values;
    const feedback = [
      [0, -1 - sigma1 ** 2 / 2],
      [0, -alpha],
    ];
    return {
      spot: [1, 0],
      covariance: scaledBy(covarianceOf([sigma1, sigma2], [rho]), usualYield),
      squareRoot: { usual: usualYield, longRun: meanYield, termsAt: termsOf(values) },
      ...drifts(feedback, [mu, alpha * meanYield], [rate + values.storageCost, alpha * meanYield - lambda]),
    };
  },
});
