import { bivariateNormalCdf } from '../../../numerics/bivariate-normal.ts';
import { normalCdf, normalDensity } from '../../../numerics/distributions.ts';
import { signOf } from '../../formulas/european.ts';
import { atExpiry, chanceNegative, exerciseValue, meanExerciseValue } from '../at-expiry.ts';
import { SLOPE } from '../factor-noise.ts';
import type { Outlook, Payoff } from '../outlook.ts';

const NEARLY_ONE = 1 - 1e-14;

const slopeSign = ({ terms }: Outlook): number => (terms.regime === 'contango' ? 1 : -1);

/** The mean of X where X and Y are both positive, for normals with means `x` and `y` and a variance of 1. */
function meanWhereBothPositive(x: number, y: number, correlation: number): number {
  const rest = Math.sqrt(1 - correlation ** 2);
  return (
    x * bivariateNormalCdf(x, y, correlation) +
    normalDensity(x) * normalCdf((y - correlation * x) / rest) +
    correlation * normalDensity(y) * normalCdf((x - correlation * y) / rest)
  );
}

/** Escobar and Seco's example 1: a European option that pays only if the curve has a given shape at expiry. */
export const contangoConditional: Payoff = {
  onPath(outlook) {
    const { terms, discounts, last } = outlook;
    const sign = slopeSign(outlook);
    return (path) => (sign * path.slope[last]! > 0 ? discounts[last]! * exerciseValue(terms, path.future[last]!) : 0);
  },

  closedForm(outlook) {
    const { terms } = outlook;
    const { discount, mean, variance, covariance, future } = atExpiry(outlook);
    const slope = slopeSign(outlook) * mean.slope;
    const priceDeviation = Math.sqrt(variance(future));
    const slopeDeviation = Math.sqrt(variance(SLOPE));
    if (priceDeviation === 0 || slopeDeviation === 0) {
      const vanilla = meanExerciseValue(terms, mean.future, variance(future));
      return discount * vanilla * chanceNegative(-slope, variance(SLOPE));
    }
    const side = signOf(terms.side);
    const correlation = (side * slopeSign(outlook) * covariance(future, SLOPE)) / (priceDeviation * slopeDeviation);
    const standardised = meanWhereBothPositive(
      (side * (mean.future - terms.strike)) / priceDeviation,
      slope / slopeDeviation,
      Math.min(Math.max(correlation, -NEARLY_ONE), NEARLY_ONE),
    );
    return discount * priceDeviation * Math.max(standardised, 0);
  },
};
