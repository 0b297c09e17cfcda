import type { Day } from '../../../../shared/domain/dates.ts';
import { datesOf } from '../../../../shared/domain/notices/definition.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { curvesOf, type FactorSet } from '../../factors/factor.ts';
import { replayOn } from '../../factors/index.ts';
import { steppedPaths, type Stepper } from '../../factors/paths.ts';
import type { JointMove } from '../../market/joint-moves.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { resample, sourcesOf, type Resampling } from './resampling.ts';
import type { Scenarios, Scheme } from './scheme.ts';
import { spanOf, windowOf, type MoveWindow } from './window.ts';

/** How past moves are fitted to today. */
interface Filtering {
  /** What to multiply each step of each path by, laid out as the picks are. */
  scalesAlong(resampling: Resampling): Float64Array;
  /** The values that every path to `day` starts from. */
  startOf(target: FactorSet, day: Day): Float64Array;
}

/** Says where a replay of these moves falls back on plain changes. */
function plainChanges(portfolio: PricedPortfolio, moves: readonly JointMove[]): Notice[] {
  const days = moves.filter(({ curves }) => curves.some((curve) => !curve.deliveries.allPositive)).map(({ to }) => to);
  const isLow = curvesOf(portfolio).some(({ today }) => today.some((price) => price <= 0));
  if (isLow && !days.includes(portfolio.asOf)) days.push(portfolio.asOf);
  return days.length > 0 ? [notice('plain-changes', { dates: datesOf(days) })] : [];
}

/** Scenarios that replay any window of moves on today's factors. */
export function replayScenarios(
  portfolio: PricedPortfolio,
  { markets, moves, notices }: MoveWindow,
  settings: SchemeSettings,
  filtering?: Filtering,
): Scenarios {
  const resampling = resample(moves.length, portfolio, settings);
  const { count, steps, days, picks } = resampling;
  const scales = filtering?.scalesAlong(resampling);
  return {
    count,
    days,
    sources: sourcesOf(resampling, moves, scales),
    span: spanOf(moves),
    notices: [...notices, ...plainChanges(portfolio, moves)],
    pathsOf(target) {
      // A filter would take the jump of an interpolated price, where a quote is missing for a day, for volatility.
      const replay = replayOn(target, markets, filtering ? 'contracts' : 'deliveries');
      const start = filtering?.startOf(target, days[steps]!) ?? target.today;
      const stepper: Stepper = (scenario, from, to, values) => {
        if (from === 0) for (let factor = 0; factor < values.length; factor++) values[factor] = start[factor]!;
        for (let step = from, i = scenario * steps + from; step < to; step++, i++) {
          replay(values, moves[picks[i]!]!, scales ? scales[i]! : 1, days[step]!);
        }
      };
      return steppedPaths(target, resampling, [stepper]);
    },
  };
}

export const historicalSimulation: Scheme = ({ portfolio, settings }) =>
  replayScenarios(portfolio, windowOf(portfolio.data, portfolio, { size: settings.window }), settings);
