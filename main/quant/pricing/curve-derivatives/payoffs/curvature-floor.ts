import { bachelier } from '../../formulas/european.ts';
import { atExpiry } from '../at-expiry.ts';
import { CURVATURE } from '../factor-noise.ts';
import type { Payoff } from '../outlook.ts';

/**
 * Escobar and Seco's example 3: the future, plus a put on the curvature struck at zero. It follows their payoff (83);
 * the price (84) has its indicators the wrong way round.
 */
export const curvatureFloor: Payoff = {
  onPath:
    ({ discounts, yearsToDelivery, last }) =>
    (path) =>
      discounts[last]! * (path.future[last]! + yearsToDelivery[last]! ** 2 * Math.max(-path.curvature[last]!, 0)),

  closedForm(outlook) {
    const { discount, mean, variance, remaining } = atExpiry(outlook);
    const put = bachelier(-1, mean.curvature, 0, Math.sqrt(variance(CURVATURE)));
    return discount * (mean.future + remaining ** 2 * put);
  },
};
