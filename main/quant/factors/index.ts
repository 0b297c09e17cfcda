import { cache, memoised } from '../../../shared/domain/cache.ts';
import { addWeekdays, type Day } from '../../../shared/domain/dates.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { StressTest } from '../../../shared/domain/risk/stress.ts';
import type { JointMove } from '../market/joint-moves.ts';
import type { MarketData } from '../market/market-data.ts';
import { exchangeRates } from './exchange-rate.ts';
import { replayOnce, sectionsOf } from './factor.ts';
import type { FactorKind, FactorOf, FactorSet, Replay, Replaying, RiskFactor, Section } from './factor.ts';
import { inOrder, repeated, type Paths } from './paths.ts';
import { price } from './price/index.ts';
import { volatility } from './volatility/index.ts';
import { smileFollower } from './volatility/smiles.ts';
import { zeroRate } from './zero-rate.ts';

const KINDS: { readonly [Kind in RiskFactor['kind']]: FactorKind<FactorOf<Kind>> } = {
  price,
  volatility,
  'zero-rate': zeroRate,
  'exchange-rate': exchangeRates,
};

const kindOf = ({ kind }: Section): FactorKind<RiskFactor> => KINDS[kind];

/**
 * The one path that the market took from the as-of date to a later day. An option that keeps a volatility of its own is
 * still marked at it, unless `ownVolatilities` move with the surface, as they do in a forecast.
 */
export function observedPath(
  set: FactorSet,
  data: MarketData,
  end: Day,
  ownVolatilities: 'kept' | 'moved' = 'kept',
): Paths {
  const days = [set.asOf];
  while (days.at(-1)! < end) days.push(Math.min(addWeekdays(days.at(-1)!, 1), end));
  const isKept = (factor: RiskFactor): boolean =>
    ownVolatilities === 'kept' && factor.kind === 'volatility' && !factor.isMark;
  const valuesOn = memoised((day: Day) => {
    const values = set.today.slice();
    for (const section of sectionsOf(set)) values.set(kindOf(section).observed(section, data, day), section.first);
    return values.map((value, i) => (isKept(set.factors[i]!) ? set.today[i]! : value));
  });
  return { count: 1, days, at: (_, step) => valuesOn(days[step]!) };
}

type Replays = readonly { readonly section: Section; readonly replay: Replay }[];

const knownReplays = cache<Replays>();

/** Each section with its replay, so that each can be scaled apart. */
export const replaysOn = (set: FactorSet, replaying: Replaying): Replays =>
  knownReplays(set, [replaying], () =>
    sectionsOf(set).map((section) => ({ section, replay: kindOf(section).replay(section, replaying) })),
  );

/** The block of one section's factors in which each path is one of the moves, as it came. */
export function replayedAlone(section: Section, replaying: Replaying, day: Day): Float64Array {
  const count = replaying.moves.length;
  const values = repeated(section.today, count);
  const replay = kindOf(section).replay({ ...section, first: 0 }, replaying);
  replay(values, inOrder(count), new Float64Array(count).fill(1), day);
  return values;
}

/** The factors after each of some past moves of `markets`. */
export function replayedAll(set: FactorSet, given: Pick<Replaying, 'data' | 'markets' | 'moves'>): Float64Array[] {
  const replays = replaysOn(set, { ...given, tenors: true });
  const follow = smileFollower(set);
  return given.moves.map((_, pick) => {
    const values = set.today.slice();
    for (const { replay } of replays) replayOnce(replay, values, set.asOf, pick);
    follow?.(values, 1);
    return values;
  });
}

/** The factors straight after a stress test. It throws `insufficient-data` when the test cannot be applied. */
export function shockedValues(set: FactorSet, data: MarketData, test: StressTest): Float64Array {
  const values = set.today.slice();
  for (const section of sectionsOf(set)) kindOf(section).shock(section, data, test, values);
  smileFollower(set)?.(values, 1);
  return values;
}

/** What stands in, or is held still, for the factors whose history does not cover some moves. */
export function gapsIn(set: FactorSet, data: MarketData, moves: readonly JointMove[]): Notice[] {
  return sectionsOf(set).flatMap((section) => kindOf(section).gaps?.(section, data, moves) ?? []);
}
