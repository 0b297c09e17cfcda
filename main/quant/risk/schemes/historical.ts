import type { Day } from '../../../../shared/domain/dates.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { pathsThrough, sourcesOf, type Paths } from './paths.ts';
import { replayOn, replayWarnings } from './replay.ts';
import type { PricedNodes, Scenarios, Scheme } from './scheme.ts';
import { spanOf, windowOf, type MoveWindow } from './window.ts';

/** How past moves are fitted to today. */
interface Filtering {
  /** What to multiply each step of each path by, laid out as the picks are. */
  scalesAlong(paths: Paths): Float64Array;
  /** The prices that every path to `day` starts from. */
  startOf(target: PricedNodes, day: Day): Float64Array;
}

/** Scenarios that replay any window of moves on today's curves. */
export function replayScenarios(
  book: PricedNodes,
  { markets, moves, warnings }: MoveWindow,
  settings: SchemeSettings,
  filtering?: Filtering,
): Scenarios {
  const paths = pathsThrough(moves.length, book.asOf, settings);
  const { count, steps, days, day, picks } = paths;
  const scales = filtering?.scalesAlong(paths);
  return {
    count,
    day,
    sources: sourcesOf(paths, moves, scales),
    span: spanOf(moves),
    warnings: [...warnings, ...replayWarnings(book, moves)],
    at(target) {
      // A filter would take the jump of an interpolated price, where a quote is missing for a day, for volatility.
      const replay = replayOn(target, markets, filtering ? 'contracts' : 'deliveries');
      const start = filtering?.startOf(target, day) ?? target.prices;
      const prices = start.slice();
      return (scenario) => {
        for (let node = 0; node < prices.length; node++) prices[node] = start[node]!;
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
