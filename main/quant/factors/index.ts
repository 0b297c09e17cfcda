import { memoised } from '../../../shared/domain/cache.ts';
import { addWeekdays, type Day } from '../../../shared/domain/dates.ts';
import type { StressTest } from '../../../shared/domain/risk/stress.ts';
import type { JointMove } from '../market/joint-moves.ts';
import type { MarketData } from '../market/market-data.ts';
import { sectionsOf } from './factor.ts';
import type { FactorKind, FactorOf, FactorSet, Replay, Replaying, RiskFactor, Section } from './factor.ts';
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

/** Each section with its replay, so that each can be scaled apart. */
export function replaysOn(set: FactorSet, replaying: Replaying): { section: Section; replay: Replay }[] {
  return sectionsOf(set).map((section) => ({ section, replay: kindOf(section).replay(section, replaying) }));
}

/** Gives the factors after any past move of `markets`, in a new array. */
export function replayer(
  set: FactorSet,
  data: MarketData,
  markets: readonly string[],
): (move: JointMove) => Float64Array {
  const replays = replaysOn(set, { data, markets, tenors: true });
  return (move) => {
    const values = set.today.slice();
    for (const { replay } of replays) replay(values, move, 1, set.asOf);
    return values;
  };
}

/** The factors straight after a stress test. It throws `insufficient-data` when the test cannot be applied. */
export function shockedValues(set: FactorSet, data: MarketData, test: StressTest): Float64Array {
  return valuesBy(set, (section) =>
    section.market === (test.market ?? section.market) ? kindOf(section).shocked(section, data, test) : section.today,
  );
}
