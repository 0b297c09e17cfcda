import type { Test } from '../../../../shared/domain/backtests/result.ts';
import { minimise } from '../../numerics/optimiser.ts';
import { likelihoodRatio } from './coverage.ts';

const FEWEST_WAITS = 3;

/**
 * Christoffersen and Pelletier's test that the wait for an exceedance has no memory, against a Weibull wait. The waits
 * are whole days, so the Weibull is discrete, as in Haas: the continuous one rejects right forecasts too often. The
 * waits before the first and after the last count as unfinished. Null with too few exceedances, or nothing else.
 */
export function durationTest(exceeded: readonly boolean[]): Test | null {
  const days = exceeded.flatMap((isExceeded, day) => (isExceeded ? day : []));
  const finished = days.length - 1;
  if (finished < FEWEST_WAITS || days.length === exceeded.length) return null;
  const unfinished = [days[0]!, exceeded.length - 1 - days[finished]!];
  const waits = new Map<number, number>();
  for (let i = 1; i < days.length; i++) {
    const wait = days[i]! - days[i - 1]!;
    waits.set(wait, (waits.get(wait) ?? 0) + 1);
  }

  function misfit(point: ArrayLike<number>): number {
    const [rate, shape] = [Math.exp(point[0]!), Math.exp(point[1]!)];
    const hazardBy = (wait: number): number => (rate * wait) ** shape;
    let total = hazardBy(unfinished[0]!) + hazardBy(unfinished[1]!);
    for (const [wait, count] of waits) {
      total += count * (hazardBy(wait - 1) - Math.log(-Math.expm1(hazardBy(wait - 1) - hazardBy(wait))));
    }
    return total;
  }

  const memoryless = [Math.log(-Math.log(1 - finished / (exceeded.length - 1))), 0];
  return likelihoodRatio(misfit(memoryless) - minimise(misfit, memoryless).value, 1);
}
