import { normalDensity } from '../../../numerics/distributions.ts';
import { atExpiry, chanceNegative } from '../at-expiry.ts';
import { LEVEL, SLOPE } from '../factor-noise.ts';
import type { Payoff } from '../outlook.ts';

/** Escobar and Seco's example 2, equation (81): the future in backwardation, and spot otherwise. */
export const slopeSwitch: Payoff = {
  onPath:
    ({ discounts, last }) =>
    (path) =>
      discounts[last]! * (path.slope[last]! < 0 ? path.future[last]! : path.spot[last]!),

  closedForm(outlook) {
    const { discount, mean, variance, covariance, future } = atExpiry(outlook);
    const deviation = Math.sqrt(variance(SLOPE));
    const densityAtZero = deviation > 0 ? normalDensity(mean.slope / deviation) / deviation : 0;
    const spreadIfSwitched =
      (mean.future - mean.spot) * chanceNegative(mean.slope, variance(SLOPE)) -
      (covariance(future, SLOPE) - covariance(LEVEL, SLOPE)) * densityAtZero;
    return discount * (mean.spot + spreadIfSwitched);
  },
};
