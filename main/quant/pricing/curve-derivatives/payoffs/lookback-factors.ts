import { highest } from '../at-expiry.ts';
import type { Payoff } from '../outlook.ts';

/** Escobar and Seco's example 5, equation (86): how far each factor ends below its own highest, in price terms. */
export const lookbackFactors: Payoff = {
  onPath({ discounts, yearsToDelivery, last }) {
    const years = yearsToDelivery[last]!;
    const fall = (series: Float64Array): number => highest(series) - series[last]!;
    return (path) => discounts[last]! * (fall(path.spot) + (fall(path.slope) + fall(path.curvature) * years) * years);
  },
};
