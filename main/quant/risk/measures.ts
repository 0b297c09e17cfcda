import { ascendingOrder, mean, quantile, quantileIndex, sum } from '../numerics/statistics.ts';

/** Losses are positive. */
export interface Measures {
  /** Minus the 1 − level quantile of P&L. */
  readonly var: number;
  /** The mean loss of the worst n·(1 − level) scenarios, the last weighted by its fraction. */
  readonly es: number;
}

export interface WeightedScenario {
  readonly scenario: number;
  readonly weight: number;
}

/** The weights of the worst scenarios, worst first, in the expected shortfall of `count`. */
function shortfallWeights(count: number, level: number): number[] {
  // Rounding keeps 1,000 × (1 − 0.99) from reaching into an eleventh scenario.
  const size = Number((count * (1 - level)).toFixed(9));
  const weights: number[] = [];
  for (let index = 0; index < size; index++) weights.push(Math.min(size - index, 1) / size);
  return weights;
}

/** `sorted` is P&L in ascending order. */
export function measuresOfSorted(sorted: Float64Array, level: number): Measures {
  const tail = shortfallWeights(sorted.length, level).map((weight, index) => weight * sorted[index]!);
  const valueAtRisk = 0 - quantile(sorted, 1 - level);
  // Where the tail is flat, rounding alone could put the shortfall below VaR.
  return { var: valueAtRisk, es: Math.max(0 - sum(tail), valueAtRisk) };
}

export function measuresOf(pnl: Float64Array, level: number): Measures {
  return measuresOfSorted(pnl.slice().sort(), level);
}

/** The scenarios behind each measure, worst first. Minus their weighted P&L is the measure, so it splits exactly. */
export function scenariosBehind(pnl: Float64Array, level: number): Record<keyof Measures, WeightedScenario[]> {
  const order = ascendingOrder(pnl);
  const index = quantileIndex(pnl.length, 1 - level);
  const below = Math.floor(index);
  const neighbours = [
    { scenario: order[below]!, weight: 1 - (index - below) },
    { scenario: order[Math.ceil(index)]!, weight: index - below },
  ];
  return {
    var: neighbours.filter(({ weight }) => weight > 0),
    es: shortfallWeights(pnl.length, level).map((weight, rank) => ({ scenario: order[rank]!, weight })),
  };
}

const JACKKNIFE_GROUPS = 20;

/** The Monte Carlo standard errors of the measures of drawn scenarios, by leaving out every twentieth in turn. */
export function standardErrorsOf(pnl: Float64Array, level: number): Measures {
  const estimates = Array.from({ length: JACKKNIFE_GROUPS }, (_, group) =>
    measuresOf(
      pnl.filter((_value, scenario) => scenario % JACKKNIFE_GROUPS !== group),
      level,
    ),
  );
  const errorOf = (measure: keyof Measures): number => {
    const values = estimates.map((estimate) => estimate[measure]);
    const centre = mean(values);
    return Math.sqrt((JACKKNIFE_GROUPS - 1) * mean(values.map((value) => (value - centre) ** 2)));
  };
  return { var: errorOf('var'), es: errorOf('es') };
}
