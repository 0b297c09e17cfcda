import { atExpiry, exerciseValue, meanExerciseValue } from '../at-expiry.ts';
import type { Payoff } from '../outlook.ts';

/** Escobar, Hernández and Seco's option on a future. The future is normal, so Bachelier's formula prices it. */
export const european: Payoff = {
  onPath:
    ({ terms, discounts, last }) =>
    (path) =>
      discounts[last]! * exerciseValue(terms, path.future[last]!),

  closedForm(outlook) {
    const { discount, mean, variance, future } = atExpiry(outlook);
    return discount * meanExerciseValue(outlook.terms, mean.future, variance(future));
  },
};
