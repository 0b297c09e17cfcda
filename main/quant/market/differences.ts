import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { lowerBound } from '../numerics/search.ts';
import { curveAt, type History } from './history.ts';

/** A differential to another market crosses zero, so its relative changes mean nothing. */
export const isDifferential = ({ market }: History): boolean => market.parent !== null;

/** A price of gas or power is near zero below this share of the mean size of its day's prices. */
const NEAR_ZERO = 0.15;

/** Up to this, a price on the day at an index is too near zero for its relative change to mean anything. */
export function nearZeroLimit({ market, starts, settles }: History, index: number): number {
  if (!market.delivery) return 0;
  const prices = settles.subarray(starts[index], starts[index + 1]);
  return (NEAR_ZERO * prices.reduce((total, price) => total + Math.abs(price), 0)) / prices.length;
}

/**
 * For how many days a price near zero keeps its market on plain changes. A replay judges older moves one by one, and so
 * soon goes back to following the level of prices. A fitted model has one form for the whole year of its window.
 */
export const PLAIN_DAYS = { replay: 60, fit: 380 };

const daysNearZero = cache<Int32Array>();

/** Whether scenarios made on `day` take plain changes. Gas and power can pass through zero, and linger there. */
export function movesByDifferences(history: History, day: Day, memory = PLAIN_DAYS.replay): boolean {
  if (!history.market.delivery || isDifferential(history)) return isDifferential(history);
  const isNearZero = (index: number): boolean =>
    Math.min(...curveAt(history, index).settles) <= nearZeroLimit(history, index);
  const days = daysNearZero(history, [], () => history.days.filter((_, index) => isNearZero(index)));
  return lowerBound(days, day + 1) > lowerBound(days, day - memory);
}
