import type { TrafficLight } from '../../../../shared/domain/backtests/result.ts';
import { BASEL_DAYS, BASEL_LEVEL } from '../../../../shared/domain/backtests/settings.ts';
import { binomialQuantile } from './coverage.ts';

/** By the number of exceedances in 250 days (Basel Committee, 1996). */
const ADD_ONS = [0, 0, 0, 0, 0, 0.4, 0.5, 0.65, 0.75, 0.85, 1];

/** The zone of a count of losses beyond 99% VaR. Zones start where the binomial distribution passes 0.95 and 0.9999. */
export function trafficLight(exceedances: number, days: number): TrafficLight {
  // Over a handful of days the distribution passes 0.95 at zero, which is no reason for a warning.
  const startOf = (probability: number): number => Math.max(binomialQuantile(probability, days, 1 - BASEL_LEVEL), 1);
  const [yellowFrom, redFrom] = [startOf(0.95), startOf(0.9999)];
  return {
    days,
    exceedances,
    zone: exceedances >= redFrom ? 'red' : exceedances >= yellowFrom ? 'yellow' : 'green',
    yellowFrom,
    redFrom,
    addOn: days === BASEL_DAYS ? ADD_ONS[Math.min(exceedances, ADD_ONS.length - 1)]! : null,
  };
}
