import { mean } from '../../../numerics/statistics.ts';
import { exerciseValue, meanExerciseValue } from '../at-expiry.ts';
import { earlier, futureLoading, varianceAfter, type Loading } from '../factor-noise.ts';
import type { Outlook, Payoff } from '../outlook.ts';

/** The noise of each step reaches every later observation, so their loadings are gathered from the last one back. */
function varianceOfAverage({ terms, yearsAhead, yearsToDelivery, volatilities, last }: Outlook): number {
  let later: Loading = [0, 0, 0];
  let variance = 0;
  for (let i = last; i >= 0; i--) {
    const own = futureLoading(terms.average === 'future' ? yearsToDelivery[i]! : 0);
    const loading: Loading = [later[0] + own[0], later[1] + own[1], later[2] + own[2]];
    const step = yearsAhead[i]! - (yearsAhead[i - 1] ?? 0);
    variance += varianceAfter(volatilities, step, loading);
    later = earlier(loading, step);
  }
  return variance / (last + 1) ** 2;
}

/** An option on an arithmetic average. An average of normal prices is normal, so the closed form is exact. */
export const asian: Payoff = {
  onPath:
    ({ terms, discounts, last }) =>
    (path) =>
      discounts[last]! * exerciseValue(terms, mean(path[terms.average])),

  closedForm(outlook) {
    const { terms, discounts, last, expected } = outlook;
    return discounts[last]! * meanExerciseValue(terms, mean(expected[terms.average]), varianceOfAverage(outlook));
  },
};
