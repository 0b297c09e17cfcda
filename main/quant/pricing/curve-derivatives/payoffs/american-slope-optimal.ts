import { boundaryOf, expectationGiven } from '../../../numerics/least-squares-monte-carlo.ts';
import { lowerBound } from '../../../numerics/search.ts';
import { exerciseValue, meanExerciseValue } from '../at-expiry.ts';
import { futureLoading, varianceAfter } from '../factor-noise.ts';
import type { Outlook, Path, Payoff } from '../outlook.ts';
import { triggeredAt } from './american-slope.ts';

/** A gain below this, in price units, is rounding. */
const LEAST_GAIN = 1e-9;

/**
 * For each observation, the exercise value from which a holder whose trigger has been met should take it. What is
 * regressed is the premium over holding to expiry, whose value is known, so the regression has little noise to explain.
 */
function boundariesOf(outlook: Outlook, paths: readonly Path[]): number[] {
  const { terms, last, discounts, yearsAhead, yearsToDelivery, volatilities } = outlook;
  const boundaries = outlook.days.map(() => Infinity);
  const [premia, waiting] = [new Float64Array(paths.length), new Float64Array(paths.length)];
  for (let i = last - 1; i >= 0 && outlook.days[i]! >= outlook.today; i--) {
    const variance = varianceAfter(
      volatilities,
      yearsAhead[last]! - yearsAhead[i]!,
      futureLoading(yearsToDelivery[last]!),
    );
    const futures = Float64Array.from(paths, ({ future }) => future[i]!);
    const values = futures.map((future) => exerciseValue(terms, future));
    expectationGiven([futures], paths.length)(premia, waiting);
    let acted = 0;
    values.forEach((value, path) => {
      const gain =
        value > 0 ? discounts[i]! * value - discounts[last]! * meanExerciseValue(terms, futures[path]!, variance) : 0;
      if (gain <= Math.max(waiting[path]!, LEAST_GAIN)) return;
      premia[path] = gain;
      acted++;
    });
    boundaries[i] = boundaryOf(values, acted);
  }
  return boundaries;
}

function exercisedAt(boundaries: readonly number[]): Payoff {
  return {
    onPath: (outlook) => {
      const { terms, last, discounts, days, today } = outlook;
      const first = lowerBound(days, today);
      return (path) => {
        const triggered = triggeredAt(outlook, path);
        if (triggered < 0) return 0;
        let i = Math.max(triggered, first);
        while (i < last && !(exerciseValue(terms, path.future[i]!) >= boundaries[i]!)) i++;
        return discounts[i]! * exerciseValue(terms, path.future[i]!);
      };
    },
  };
}

/** Escobar and Seco's example 8, read as a right: from the day that the curve turns, the holder chooses when to exercise. */
export const americanSlopeOptimal: Payoff = {
  ...exercisedAt([]),
  learn: (outlook, paths) => exercisedAt(boundariesOf(outlook, paths)),
};
