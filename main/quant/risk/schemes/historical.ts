import type { SchemeSettings } from '../../../../shared/schemes.ts';
import { pathsThrough, sourcesOf, type Paths } from './paths.ts';
import { replayOn, replayWarnings } from './replay.ts';
import type { PricedNodes, Scenarios, Scheme } from './scheme.ts';
import { spanOf, windowOf, type MoveWindow } from './window.ts';

/**
 * Scenarios that replay any window of moves on today's curves. `scalesAlong` gives what to multiply each step of each
 * path by, laid out as its picks are.
 */
export function replayScenarios(
  book: PricedNodes,
  { markets, moves, warnings }: MoveWindow,
  settings: SchemeSettings,
  scalesAlong?: (paths: Paths) => Float64Array,
): Scenarios {
  const paths = pathsThrough(moves.length, book.asOf, settings);
  const { count, steps, days, day, picks } = paths;
  const scales = scalesAlong?.(paths);
  return {
    count,
    day,
    sources: sourcesOf(paths, moves, scales),
    span: spanOf(moves),
    warnings: [...warnings, ...replayWarnings(book, moves)],
    at(target) {
      const replay = replayOn(target, markets, scalesAlong ? 'contracts' : 'deliveries');
      const prices = target.prices.slice();
      return (scenario) => {
        for (let node = 0; node < prices.length; node++) prices[node] = target.prices[node]!;
        for (let step = 0, i = scenario * steps; step < steps; step++, i++) {
          replay(prices, moves[picks[i]!]!, scales ? scales[i]! : 1, days[step]!);
        }
        return prices;
      };
    },
  };
}

export const historicalSimulation: Scheme = ({ past, book, settings }) =>
  replayScenarios(book, windowOf(past, book, { size: settings.window }), settings);
