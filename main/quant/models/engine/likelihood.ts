import { nudged, type Gradient, type Objective } from '../../numerics/optimiser.ts';
import { emptyTrace, filter } from './filter.ts';
import type { Panel } from './panel.ts';
import { smooth } from './smoother.ts';
import { emptySystem, tabulate, tabulateMeasurement, type StateSpace } from './system.ts';

/** Minus the log-likelihood, and its gradient, for the optimiser. */
export interface Deviance {
  readonly objective: Objective;
  readonly gradient: Gradient;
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
 * `firstMeasurement` on are measurement errors and seasonal premia, which leave the long tables as they are.
 */
export function devianceOf(
  panel: Panel,
  factors: number,
  firstMeasurement: number,
  spaceAt: (point: Float64Array) => StateSpace,
): Deviance {
  const system = emptySystem(panel, factors);
  const nearby = emptySystem(panel, factors);
  const slopes = emptySystem(panel, factors);
  const trace = emptyTrace(panel);
  return {
    objective: (point) => -filter(panel, tabulate(system, spaceAt(point), panel), trace),
    gradient(point) {
      smooth(panel, system, trace, slopes);
      return point.map((_, index) => {
        const space = spaceAt(nudged(point, index, STEP));
        const isMeasurement = index >= firstMeasurement;
        if (isMeasurement) tabulateMeasurement(nearby, space);
        else tabulate(nearby, space, panel);
        const from = isMeasurement ? system.curve.length + system.moves.length : 0;
        return -changeBetween(system.all, nearby.all, slopes.all, from) / STEP;
      });
    },
  };
}
