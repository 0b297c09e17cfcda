import { expect, it } from 'vitest';
import {
  futuresCovariance,
  futuresTerms,
  futuresValue,
  futuresVariance,
  priceOfRisk,
  rateAdjustment,
} from '../../../../../main/quant/models/engine/futures.ts';
import { modelCalled } from '../../../../../main/quant/models/registry.ts';
import { TWO_FACTORS } from '../../../../support/model-panels.ts';

const valueOf = (dynamics, years, state) => futuresValue(futuresTerms(dynamics, years), state);
const faded = (speed, years) => (1 - Math.exp(-speed * years)) / speed;
const MATURITIES = [0, 0.1, 1, 10];
const YIELD = { kappa: 1.5, sigmaSpot: 0.33, sigmaYield: 0.4, rho: 0.8, alpha: 0.1, lambda: 0.2, mu: 0.15, rate: 0.05 };
const QUADRATIC_NOISE = {
  sigmaLevel: 8,
  sigmaSlope: 6,
  sigmaCurvature: 3,
  rhoLevelSlope: -0.8,
  rhoLevelCurvature: 0.6,
  rhoSlopeCurvature: -0.9,
};

it.each(MATURITIES)("gives Schwartz and Smith's futures price at %d years", (years) => {
  const { kappa, sigmaChi, sigmaXi, rho, lambdaChi, muXiStar } = TWO_FACTORS;
  const variance =
    sigmaChi ** 2 * faded(2 * kappa, years) + sigmaXi ** 2 * years + 2 * rho * sigmaChi * sigmaXi * faded(kappa, years);
  const printed =
    4 + 0.2 * Math.exp(-kappa * years) + muXiStar * years - lambdaChi * faded(kappa, years) + variance / 2;
  expect(valueOf(modelCalled('schwartz-smith').dynamics(TWO_FACTORS), years, [4, 0.2])).toBeCloseTo(printed, 11);
});

it.each(MATURITIES)("gives Schwartz's two-factor price and volatility at %d years", (years) => {
  const { kappa, sigmaSpot, sigmaYield, rho, alpha, lambda, rate } = YIELD;
  const [neutral, cross, loading] = [alpha - lambda / kappa, rho * sigmaSpot * sigmaYield, faded(kappa, years)];
  const intercept =
    (rate - neutral + sigmaYield ** 2 / (2 * kappa ** 2) - cross / kappa) * years +
    (sigmaYield ** 2 * faded(2 * kappa, years)) / (2 * kappa ** 2) +
    ((neutral * kappa + cross - sigmaYield ** 2 / kappa) * loading) / kappa;
  const dynamics = modelCalled('gibson-schwartz').dynamics(YIELD);
  expect(valueOf(dynamics, years, [3, 0.07])).toBeCloseTo(3 - 0.07 * loading + intercept, 11);
  expect(valueOf(modelCalled('gibson-schwartz-regression').dynamics(YIELD), years, [3, 0.07, rate])).toBeCloseTo(
    3 - 0.07 * loading + intercept,
    11,
  );
  expect(futuresCovariance(dynamics, years, years)).toBeCloseTo(
    sigmaSpot ** 2 + (sigmaYield * loading) ** 2 - 2 * cross * loading,
    12,
  );
});

it("gives the quadratic model's forward and option variance", () => {
  const dynamics = modelCalled('quadratic').dynamics({
    ...QUADRATIC_NOISE,
    lambdaLevel: 1,
    lambdaSlope: 1,
    lambdaCurvature: 1,
  });
  expect(valueOf(dynamics, 0.75, [60, 4, -2])).toBeCloseTo(61.875, 12);
  expect(futuresVariance(dynamics, 0.5, 0.75)).toBeCloseTo(19.469141, 6);
  expect(futuresVariance(dynamics, 2, 0.75)).toBe(futuresVariance(dynamics, 0.75, 0.75));
});

it("gives Miltersen and Schwartz's variance and rate correction, against their integrals", () => {
  const rates = {
    rateSpeed: 0.2,
    rateMean: 0.05,
    rateMeanStar: 0.06,
    sigmaRate: 0.02,
    rhoSpotRate: 0.4,
    rhoYieldRate: 0.1,
  };
  const dynamics = modelCalled('schwartz-three-factor').dynamics({ ...YIELD, ...rates });
  const [expiry, maturity, steps] = [2, 3, 4000];
  let [variance, alpha] = [0, 0];
  for (let step = 0; step < steps; step++) {
    const time = ((step + 0.5) * expiry) / steps;
    const [spot, convenience, rate] = [0.33, -0.4 * faded(1.5, maturity - time), 0.02 * faded(0.2, maturity - time)];
    variance +=
      spot ** 2 +
      convenience ** 2 +
      rate ** 2 +
      2 * (0.8 * spot * convenience + 0.4 * spot * rate + 0.1 * convenience * rate);
    alpha += 0.02 * faded(0.2, expiry - time) * (0.4 * spot + 0.1 * convenience + rate);
  }
  expect(futuresVariance(dynamics, expiry, maturity)).toBeCloseTo((variance * expiry) / steps, 8);
  expect(rateAdjustment(dynamics, expiry, maturity)).toBeCloseTo(Math.exp((-alpha * expiry) / steps), 8);
  expect(rateAdjustment(modelCalled('gibson-schwartz').dynamics(YIELD), expiry, maturity)).toBe(1);
});

it("gives the residual model's market prices of risk", () => {
  const reversion = { kappaLevel: 1, kappaSlope: 2, kappaCurvature: 3, meanLevel: 50, meanSlope: 1, meanCurvature: 0 };
  const dynamics = modelCalled('residual').dynamics({
    ...QUADRATIC_NOISE,
    ...reversion,
    sigmaResidual: 2,
    residualDrift: 1,
  });
  const state = [60, 4, -2, 0];
  expect(priceOfRisk(dynamics, [1, 0, 0, 1], state)).toBeCloseTo((-10 + 1 - 4) / Math.hypot(8, 2), 12);
  expect(priceOfRisk(dynamics, [0, 1, 0, 0], state)).toBeCloseTo((-6 + 4) / 6, 12);
});
