import type { Test } from '../../../../shared/domain/backtests/result.ts';
import { binomialCdf, chiSquareTail } from '../../numerics/distributions.ts';

/** count·log(chance), with 0·log 0 = 0. */
const logChance = (count: number, chance: number): number => (count === 0 ? 0 : count * Math.log(chance));

function logLikelihood(hits: number, misses: number, chance = hits / (hits + misses)): number {
  return logChance(hits, chance) + logChance(misses, 1 - chance);
}

/** `gain` is how much higher the log-likelihood is without the restrictions under test. */
export function likelihoodRatio(gain: number, restrictions: number): Test {
  const statistic = Math.max(2 * gain, 0);
  return { statistic, pValue: chiSquareTail(statistic, restrictions) };
}

/** Kupiec's test that exceedances come as often as they should. */
export function kupiec(exceedances: number, days: number, chance: number): Test {
  const others = days - exceedances;
  return likelihoodRatio(logLikelihood(exceedances, others) - logLikelihood(exceedances, others, chance), 1);
}

/** Counts of pairs of days running: neither an exceedance, only the second, only the first, and both. */
export type Transitions = readonly [calm: number, starting: number, ending: number, repeated: number];

export function transitionsOf(exceeded: readonly boolean[]): Transitions {
  const counts: [number, number, number, number] = [0, 0, 0, 0];
  for (let day = 1; day < exceeded.length; day++) counts[2 * Number(exceeded[day - 1]) + Number(exceeded[day])]!++;
  return counts;
}

/** Christoffersen's test that an exceedance is no more or less likely after another. */
export function independence([calm, starting, ending, repeated]: Transitions): Test {
  const apart = logLikelihood(starting, calm) + logLikelihood(repeated, ending);
  return likelihoodRatio(apart - logLikelihood(starting + repeated, calm + ending), 1);
}

/** Christoffersen's test of both together. */
export function conditionalCoverage(frequency: Test, clustering: Test): Test {
  return likelihoodRatio((frequency.statistic + clustering.statistic) / 2, 2);
}

/** The least count at which the binomial distribution reaches `probability`. */
export function binomialQuantile(probability: number, days: number, chance: number): number {
  let [low, high] = [0, days];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (binomialCdf(middle, days, chance) < probability) low = middle + 1;
    else high = middle;
  }
  return low;
}
