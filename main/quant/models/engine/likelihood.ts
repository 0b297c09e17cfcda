import { nudged, type Gradient, type Objective } from '../../numerics/optimiser.ts';
import { emptyTrace, filter } from './filter.ts';
import type { Panel } from './panel.ts';
import { smooth } from './smoother.ts';
import { emptySystem, tabulate, type StateSpace } from './system.ts';

/** Minus the log-likelihood, and its gradient, for the optimiser. */
export interface Deviance {
  readonly objective: Objective;
  readonly gradient: Gradient;
}

const STEP = 1e-7;

/**
 * The smoother gives the slope in each entry of the tables. Only the tables are differenced in the parameters, so the
 * quotes are read twice for a gradient, and a model need not know its own derivatives.
 */
export function devianceOf(panel: Panel, factors: number, spaceAt: (point: Float64Array) => StateSpace): Deviance {
  const system = emptySystem(panel, factors);
  const nearby = emptySystem(panel, factors);
  const slopes = emptySystem(panel, factors);
  const trace = emptyTrace(panel);
  return {
    objective: (point) => -filter(panel, tabulate(system, spaceAt(point), panel), trace),
    gradient(point) {
      smooth(panel, system, trace, slopes);
      return point.map((_, index) => {
        const { all } = tabulate(nearby, spaceAt(nudged(point, index, STEP)), panel);
        let change = 0;
        for (let i = 0; i < all.length; i++) change += slopes.all[i]! * (all[i]! - system.all[i]!);
        return -change / STEP;
      });
    },
  };
}
