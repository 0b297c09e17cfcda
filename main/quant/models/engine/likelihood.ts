import { LONG_STEP, nudged, type Gradient, type Objective } from '../../numerics/optimiser.ts';
import { sum } from '../../numerics/statistics.ts';
import { devianceByDate, emptyTrace, filter } from './filter.ts';
import type { Panel } from './panel.ts';
import { smooth } from './smoother.ts';
import { emptySystem, tabulate, tabulateMeasurement, type StateSpace } from './system.ts';
import { costOf, missesOf, pullOf, type Target } from './targets.ts';

/** Minus the log-likelihood, and its gradient, for the optimiser. */
export interface Deviance {
  readonly objective: Objective;
  readonly gradient: Gradient;
  /** Parts of the objective, one to a date, whose slopes say how each date moves the estimates. */
  readonly byDate?: (point: Float64Array) => Float64Array;
}

const STEP = 1e-7;

/** The change in the log-likelihood, to first order, when the tables change from the entry `from` on. */
function changeBetween(before: Float64Array, after: Float64Array, slopes: Float64Array, from: number): number {
  let change = 0;
  for (let i = from; i < slopes.length; i++) change += slopes[i]! * (after[i]! - before[i]!);
  return change;
}

/**
 * The smoother gives the slope in each entry of the tables. Only the tables are differenced in the parameters, so the
 * quotes are read twice for a gradient, and a model need not know its own derivatives. The coordinates from
 * `firstMeasurement` on are measurement errors and seasonal premia, which leave the long tables as they are. The
 * cost of missing any `targets` is added.
 */
export function devianceOf(
  panel: Panel,
  factors: number,
  firstMeasurement: number,
  spaceAt: (point: Float64Array) => StateSpace,
  targets: readonly Target[] = [],
  isLinear: (point: Float64Array) => readonly boolean[] = () => [],
): Required<Deviance> {
  const system = emptySystem(panel, factors);
  const nearby = emptySystem(panel, factors);
  const slopes = emptySystem(panel, factors);
  const trace = emptyTrace(panel);
  let misses: number[] = [];
  function objective(point: Float64Array): number {
    const space = spaceAt(point);
    const deviance = -filter(panel, tabulate(system, space, panel), trace);
    misses = missesOf(targets, panel, system, space);
    return targets.reduce((total, { weight }, i) => total + weight * costOf(misses[i]!), deviance);
  }
  return {
    objective,
    gradient(point) {
      smooth(panel, system, trace, slopes);
      const linear = isLinear(point);
      return point.map((_, index) => {
        const step = linear[index] ? LONG_STEP : STEP;
        const space = spaceAt(nudged(point, index, step));
        if (index >= firstMeasurement) {
          tabulateMeasurement(nearby, space);
          return -changeBetween(system.all, nearby.all, slopes.all, system.curve.length + system.moves.length) / step;
        }
        const costs = missesOf(targets, panel, tabulate(nearby, space, panel), space).map(
          (miss, i) => targets[i]!.weight * pullOf(misses[i]!) * (miss - misses[i]!),
        );
        return (sum(costs) - changeBetween(system.all, nearby.all, slopes.all, 0)) / step;
      });
    },
    byDate(point) {
      objective(point);
      const parts = devianceByDate(panel, trace);
      targets.forEach(({ weight, influences }, i) => {
        const pull = weight * pullOf(misses[i]!);
        for (let date = 0; date < parts.length; date++) parts[date]! -= pull * influences[date]!;
      });
      return parts;
    },
  };
}
