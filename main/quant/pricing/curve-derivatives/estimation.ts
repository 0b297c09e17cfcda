import { toIso, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import type { FactorVolatilities } from '../../../../shared/domain/pricer/trade.ts';
import { curveAt, indexOnOrBefore, type Curve, type History } from '../../market/history.ts';
import { fitQuadratic } from '../../market/quadratic-curve.ts';
import { interpolate } from '../../numerics/search.ts';
import { sum } from '../../numerics/statistics.ts';
import { volatilitiesOf } from './factor-noise.ts';

const FEWEST_CHANGES = 20;

/** The change in the price of each of a day's delivery dates that the curve before it also reached. */
function changesSince(before: Curve, after: Curve): Curve {
  const indices = [...after.expiries.keys()].filter((i) => after.expiries[i]! <= before.expiries.at(-1)!);
  const change = (i: number): number =>
    after.settles[i]! - interpolate(before.expiries, before.settles, after.expiries[i]!);
  return {
    day: after.day,
    months: Int32Array.from(indices, (i) => after.months[i]!),
    expiries: Int32Array.from(indices, (i) => after.expiries[i]!),
    settles: Float64Array.from(indices, change),
  };
}

/**
 * The realised covariance of the factors over the `window` changes to `asOf`. Each day's noise is the parabola fitted
 * to the price changes of its contracts, so neither a roll nor the ageing of the curve counts as a move.
 */
export function historicalVolatilities(
  history: History,
  { asOf, window, reachDays }: { asOf: Day; window: number; reachDays: number },
): { volatilities: FactorVolatilities; changes: number } {
  const last = indexOnOrBefore(history, asOf);
  const moves: number[][] = [];
  let years = 0;
  for (let index = Math.max(last - window + 1, 1); index <= last; index++) {
    const fit = fitQuadratic(changesSince(curveAt(history, index - 1), curveAt(history, index)), reachDays);
    if (!fit) continue;
    moves.push([fit.level, fit.slope, fit.curvature]);
    years += yearsBetween(history.days[index - 1]!, history.days[index]!);
  }
  if (moves.length < FEWEST_CHANGES) {
    throw new Failure(
      'insufficient-data',
      `Factor volatilities need ${FEWEST_CHANGES} price changes of three contracts or more, and ` +
        `${history.market.id} has ${moves.length} up to ${toIso(asOf)}.`,
      'Import a longer history, or type the volatilities in.',
    );
  }
  const volatilities = volatilitiesOf((i, j) => sum(moves.map((move) => move[i]! * move[j]!)) / years);
  return { volatilities, changes: moves.length };
}
