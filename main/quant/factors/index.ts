import { memoised } from '../../../shared/domain/cache.ts';
import { addWeekdays, type Day } from '../../../shared/domain/dates.ts';
import type { StressTest } from '../../../shared/domain/risk/stress.ts';
import type { JointMove } from '../market/joint-moves.ts';
import type { MarketData } from '../market/market-data.ts';
import { sectionsOf } from './factor.ts';
import type { FactorKind, FactorOf, FactorSet, Reading, Replay, RiskFactor, Section } from './factor.ts';
import type { Paths } from './paths.ts';
import { price } from './price/index.ts';
import { volatility } from './volatility.ts';

const KINDS: { readonly [Kind in RiskFactor['kind']]: FactorKind<FactorOf<Kind>> } = { price, volatility };

const kindOf = ({ kind }: Section): FactorKind<RiskFactor> => KINDS[kind];

function valuesBy(set: FactorSet, valuesOf: (section: Section) => ArrayLike<number>): Float64Array {
  const values = set.today.slice();
  for (const section of sectionsOf(set)) values.set(valuesOf(section), section.first);
  return values;
}

/** The one path that the market took from the as-of date to a later day. */
export function observedPath(set: FactorSet, data: MarketData, end: Day): Paths {
  const days = [set.asOf];
  while (days.at(-1)! < end) days.push(Math.min(addWeekdays(days.at(-1)!, 1), end));
  const valuesOn = memoised((day: Day) => valuesBy(set, (section) => kindOf(section).observed(section, data, day)));
  return { count: 1, days, at: (_, step) => valuesOn(days[step]!) };
}

/** `markets` are those of the moves, in their order. */
export function replayOn(set: FactorSet, markets: readonly string[], reading: Reading): Replay {
  const replays = sectionsOf(set).map((section) => kindOf(section).replay(section, markets, reading));
  if (replays.length === 1) return replays[0]!;
  return (values, move, scale, day) => {
    for (let i = 0; i < replays.length; i++) replays[i]!(values, move, scale, day);
  };
}

/** The factors after a past move, in a new array. */
export function replayedValues(set: FactorSet, markets: readonly string[], move: JointMove): Float64Array {
  const values = set.today.slice();
  replayOn(set, markets, 'contracts')(values, move, 1, set.asOf);
  return values;
}

/** The factors straight after a stress test. It throws `insufficient-data` when the test cannot be applied. */
export function shockedValues(set: FactorSet, data: MarketData, test: StressTest): Float64Array {
  return valuesBy(set, (section) =>
    section.market === (test.market ?? section.market) ? kindOf(section).shocked(section, data, test) : section.today,
  );
}
