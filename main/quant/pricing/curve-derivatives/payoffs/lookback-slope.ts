import { highest } from '../at-expiry.ts';
import type { Payoff } from '../outlook.ts';

/** Escobar and Seco's example 6, equation (87): the future, with its slope replaced by the highest seen or a floor. */
export const lookbackSlope: Payoff = {
  onPath:
    ({ terms, discounts, yearsToDelivery, last }) =>
    ({ future, slope }) => {
      const gain = Math.max(highest(slope), terms.slopeFloor) - slope[last]!;
      return discounts[last]! * (future[last]! + gain * yearsToDelivery[last]!);
    },
};
