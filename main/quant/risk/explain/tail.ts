import type { Progress } from '../../../../shared/domain/progress.ts';
import { ascendingOrder, quantileIndex, sum } from '../../numerics/statistics.ts';
import { measuresOf, scenariosBehind, type Measures, type WeightedScenario } from '../measures.ts';

/** The scenarios behind VaR and ES, worst first, each with its weight in the two. */
export type Tail = readonly ({ readonly scenario: number } & Measures)[];

export type TailLosses = Readonly<Record<keyof Measures, Float64Array>>;

function merged(behind: Record<keyof Measures, readonly WeightedScenario[]>): Tail {
  const tail = new Map(behind.es.map(({ scenario, weight }) => [scenario, { scenario, var: 0, es: weight }]));
  for (const { scenario, weight } of behind.var) {
    tail.set(scenario, { scenario, var: weight, es: tail.get(scenario)?.es ?? 0 });
  }
  return [...tail.values()];
}

export function tailOf(pnl: Float64Array, level: number): Tail {
  return merged(scenariosBehind(pnl, level));
}

/** Weights that fall in even steps from the first of some scenarios, and add up to 1. */
function tapered(scenarios: readonly number[]): WeightedScenario[] {
  const count = scenarios.length;
  return scenarios.map((scenario, step) => ({ scenario, weight: (2 * (count - step)) / (count * (count + 1)) }));
}

/**
 * As `tailOf`, with VaR spread over the scenarios on either side of it, mixed so that their loss is still VaR exactly.
 * The one or two at the quantile say little of a position: their loss may as well have come from another market.
 */
export function smoothedTailOf(pnl: Float64Array, level: number): Tail {
  const order = ascendingOrder(pnl);
  const worseCount = Math.floor(quantileIndex(pnl.length, 1 - level)) + 1;
  const reach = Math.min(worseCount, Math.ceil(Math.sqrt(pnl.length)));
  const worse = tapered(order.slice(worseCount - reach, worseCount).reverse());
  const better = tapered(order.slice(worseCount, worseCount + reach));
  const lossOf = (side: WeightedScenario[]): number =>
    -sum(side.map(({ scenario, weight }) => weight * pnl[scenario]!));
  const gap = lossOf(worse) - lossOf(better);
  const share = gap > 0 ? Math.min(Math.max((measuresOf(pnl, level).var - lossOf(better)) / gap, 0), 1) : 1;
  const scaled = (side: WeightedScenario[], by: number): WeightedScenario[] =>
    side.map(({ scenario, weight }) => ({ scenario, weight: by * weight }));
  return merged({ ...scenariosBehind(pnl, level), var: [...scaled(worse, share), ...scaled(better, 1 - share)] });
}

/** Minus the weighted mean, for each measure, of any list of gains that a scenario gives. */
export function tailLosses(tail: Tail, gainsIn: (scenario: number) => Float64Array, progress: Progress): TailLosses {
  let losses: TailLosses | undefined;
  tail.forEach((weights, rank) => {
    progress(rank / tail.length);
    const gains = gainsIn(weights.scenario);
    losses ??= { var: new Float64Array(gains.length), es: new Float64Array(gains.length) };
    for (let i = 0; i < gains.length; i++) {
      losses.var[i]! -= weights.var * gains[i]!;
      losses.es[i]! -= weights.es * gains[i]!;
    }
  });
  return losses!;
}
