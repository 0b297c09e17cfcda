import type { Payoff } from '../outlook.ts';

/** Escobar and Seco's example 4, equation (85): the highest price of the future without its curvature term. */
export const lookbackLine: Payoff = {
  onPath:
    ({ discounts, yearsToDelivery, last }) =>
    ({ future, curvature }) => {
      let best = future[last]!;
      for (let i = 0; i <= last; i++) {
        best = Math.max(best, future[i]! - curvature[i]! * yearsToDelivery[i]! * yearsToDelivery[i]!);
      }
      return discounts[last]! * (best - future[last]!);
    },
};
