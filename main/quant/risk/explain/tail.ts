import type { Progress } from '../../../../shared/progress.ts';
import { scenariosBehind, type Measures } from '../measures.ts';

/** The scenarios behind VaR and ES, worst first, each with its weight in the two. */
export type Tail = readonly ({ readonly scenario: number } & Measures)[];

export type TailLosses = Readonly<Record<keyof Measures, Float64Array>>;

export function tailOf(pnl: Float64Array, level: number): Tail {
  const behind = scenariosBehind(pnl, level);
  const tail = new Map(behind.es.map(({ scenario, weight }) => [scenario, { scenario, var: 0, es: weight }]));
  for (const { scenario, weight } of behind.var) {
    tail.set(scenario, { scenario, var: weight, es: tail.get(scenario)?.es ?? 0 });
  }
  return [...tail.values()];
}

/** Minus the weighted mean, for each measure, of any list of gains that a scenario gives. */
export function tailLosses(tail: Tail, gainsIn: (scenario: number) => Float64Array, progress: Progress): TailLosses {
  let losses: TailLosses | undefined;
  for (const [rank, weights] of tail.entries()) {
    progress(rank / tail.length);
    const gains = gainsIn(weights.scenario);
    losses ??= { var: new Float64Array(gains.length), es: new Float64Array(gains.length) };
    for (let i = 0; i < gains.length; i++) {
      losses.var[i]! -= weights.var * gains[i]!;
      losses.es[i]! -= weights.es * gains[i]!;
    }
  }
  return losses!;
}
