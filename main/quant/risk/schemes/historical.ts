import { datesOf } from '../../../../shared/domain/notices/definition.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, type FactorSet, type Replaying, type Section } from '../../factors/factor.ts';
import { gapsIn, replaysOn } from '../../factors/index.ts';
import { spread, steppedPaths, type Stepper } from '../../factors/paths.ts';
import { replayedGains } from '../../factors/price/series.ts';
import { movesByDifferences } from '../../market/differences.ts';
import { historyOf } from '../../market/market-data.ts';
import { rankChanges } from '../../market/rank-changes.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { filledWindowOf } from './filled-window.ts';
import { resample, sourcesOf, type Resampling } from './resampling.ts';
import type { Scenarios, Scheme } from './scheme.ts';
import { spanOf, type MoveWindow } from './window.ts';

/** How past moves are fitted to today. */
interface Filtering {
  readonly replaying: Replaying;
  /** The one scale that each scenario is listed with. */
  readonly sourceScales: Float64Array;
  /** What to multiply each step of each path by, laid out as the picks are. Undefined for a section that is not scaled. */
  scalesOf(section: Section): Float64Array | undefined;
  /** What is added to the change in the log of every volatility in a section, laid out in the same way. */
  liftsOf(section: Section): Float64Array | undefined;
  /** The values that every path starts from. */
  startOf(target: FactorSet): Float64Array;
}

/** Says where a replay of these moves falls back on plain changes. */
function plainChanges(portfolio: PricedPortfolio, { markets, moves }: MoveWindow): Notice[] {
  const relative = curvesOf(portfolio).filter(
    ({ market }) => !movesByDifferences(historyOf(portfolio.data, market), portfolio.asOf),
  );
  const plain = relative.flatMap(
    ({ market }) => rankChanges({ data: portfolio.data, markets, moves }, market).plainMoves,
  );
  const days = [...new Set(plain)].sort((a, b) => a - b).map((move) => moves[move]!.to);
  const isLow = relative.some(({ today }) => today.some((price) => price <= 0));
  if (isLow && !days.includes(portfolio.asOf)) days.push(portfolio.asOf);
  return days.length > 0 ? [notice('plain-changes', { dates: datesOf(days) })] : [];
}

/** Sets `into` to every `steps`th number of a table from index `at` on or, with no table, to `usual`. */
function gather(
  table: Float64Array | undefined,
  usual: number,
  at: number,
  steps: number,
  into: Float64Array,
): Float64Array {
  if (!table) return into.fill(usual);
  for (let path = 0; path < into.length; path++) into[path] = table[at + path * steps]!;
  return into;
}

/** Each move once. A price is a blend of listed contracts, so thousands of delivery dates net onto a few dozen of those. */
function linearPnl(
  target: FactorSet,
  weights: Float64Array,
  replaying: Replaying,
  filtering?: Filtering,
): Float64Array {
  const totals = new Float64Array(replaying.moves.length);
  const start = filtering?.startOf(target) ?? target.today;
  for (const curve of curvesOf(target)) {
    const [own, from] = [weights.subarray(curve.first, curve.end), start.subarray(curve.first, curve.end)];
    if (own.every((weight) => weight === 0)) continue;
    const step = sum(own.map((weight, i) => weight * (from[i]! - curve.today[i]!)));
    addScaled(
      totals,
      step,
      filtering?.scalesOf(curve),
      replayedGains({ ...curve, today: from }, replaying, own, target.asOf),
    );
  }
  return totals;
}

function addScaled(totals: Float64Array, step: number, scales: Float64Array | undefined, gains: Float64Array): void {
  for (let move = 0; move < totals.length; move++) totals[move]! += step + (scales ? scales[move]! : 1) * gains[move]!;
}

/** Scenarios that replay any window of moves on today's factors. */
export function replayScenarios(
  portfolio: PricedPortfolio,
  window: MoveWindow,
  resampling: Resampling,
  filtering?: Filtering,
): Scenarios {
  const { markets, moves, notices } = window;
  const { count, steps, days, picks } = resampling;
  const replaying = filtering?.replaying ?? { data: portfolio.data, markets, moves, tenors: true };
  return {
    count,
    days,
    sources: sourcesOf(resampling, moves, filtering?.sourceScales),
    span: spanOf(moves),
    notices: [...notices, ...plainChanges(portfolio, window), ...gapsIn(portfolio, portfolio.data, moves)],
    linearPnl: steps > 1 ? undefined : (target, weights) => linearPnl(target, weights, replaying, filtering),
    pathsOf(target) {
      const start = filtering?.startOf(target) ?? target.today;
      const replays = replaysOn(target, replaying);
      const stepper: Stepper = (values, width) => {
        const [taken, scaled, lifted] = [new Int32Array(width), new Float64Array(width), new Float64Array(width)];
        return (scenario, from, to) =>
          replays.forEach(({ section, replay }) => {
            const [scales, lifts] = [filtering?.scalesOf(section), filtering?.liftsOf(section)];
            if (from === 0) spread(start, values, width, section.first, section.end);
            for (let step = from; step < to; step++) {
              const at = scenario * steps + step;
              for (let path = 0; path < width; path++) taken[path] = picks[at + path * steps]!;
              replay(
                values,
                taken,
                gather(scales, 1, at, steps, scaled),
                days[step]!,
                gather(lifts, 0, at, steps, lifted),
              );
            }
          });
      };
      return steppedPaths(target, resampling, [stepper], !replaying.strikes);
    },
  };
}

export const historicalSimulation: Scheme = ({ portfolio, settings }) => {
  const window = filledWindowOf(portfolio.data, portfolio, { size: settings.window });
  return replayScenarios(portfolio, window, resample(window.moves.length, portfolio, settings));
};
