import { perObject } from '../../../../shared/domain/cache.ts';
import type { Day } from '../../../../shared/domain/dates.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, sectionKey, type FactorSet, type Replaying, type Section } from '../../factors/factor.ts';
import { replaysOn } from '../../factors/index.ts';
import { marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { meanSize } from '../../numerics/statistics.ts';
import { filledWindowOf } from './filled-window.ts';
import { otherGroups, priceGroups, type FilterGroup } from './filter-groups.ts';
import { replayScenarios } from './historical.ts';
import { checkTableSize, resample, type Resampling } from './resampling.ts';
import type { Scheme } from './scheme.ts';
import { update, volatilityOf, type VolatilityFilter } from './volatility-filter.ts';

const FEWEST_MOVES = 250;
/** Paths take past days a week at a time, which keeps the way that a real fall feeds on itself. */
const RUN_DAYS = 5;
/** Along a path, a fall in prices adds this share more to the variance than its square, and a rise this share less. */
const LEVERAGE = 0.3;
/** No move is scaled up past this many volatilities, or a freak day would be multiplied by the storm that it set off. */
const LARGEST_MOVE = 20;

/** The volatility of a move from `day`, if the path so far has changed nothing. */
const volatilityOn = (filter: VolatilityFilter, day: Day): number =>
  volatilityOf(filter.today, filter.longRun) * filter.multiplierOn(day);

/** What to multiply each step of each path by, laid out as the picks are. Volatility responds to the path's own moves. */
function scalesAlong(group: FilterGroup, { count, steps, days, picks }: Resampling, floor: number): Float64Array {
  const scales = new Float64Array(picks.length).fill(1);
  const states = Array.from({ length: steps > 1 ? count : 1 }, () => ({ fast: 0, slow: 0 }));
  const lean = LEVERAGE * (group.netLong ?? 0);
  let previous: VolatilityFilter | undefined;
  for (let step = 0; step < steps; step++) {
    const filter = group.filterOn(days[step]!);
    if (!filter) continue;
    const { today, longRun, volatilities, residuals } = filter;
    if (filter !== previous) {
      // An expiry leaves another portfolio, with a filter of its own. It inherits how far the path has moved volatility.
      for (const state of states) {
        const rise = previous
          ? volatilityOf(state, previous.longRun) / volatilityOf(previous.today, previous.longRun)
          : 1;
        state.fast = today.fast * rise ** 2;
        state.slow = today.slow * rise ** 2;
      }
    }
    const [multiplier, least] = [filter.multiplierOn(days[step]!), floor * meanSize(volatilities)];
    for (let path = 0, i = step; path < count; path++, i += steps) {
      const state = states[steps > 1 ? path : 0]!;
      const volatility = volatilityOf(state, longRun);
      const residual = residuals[picks[i]!]!;
      const scale = Math.max(volatility * multiplier, least) / volatilities[picks[i]!]!;
      const excess = Math.abs(residual) / LARGEST_MOVE;
      const kept = excess > 1 ? Math.min(Math.max(1 / excess, 1 / scale), 1) : 1;
      scales[i] = kept * scale * (step === 0 ? filter.unforeseen : 1);
      if (steps > 1) update(state, (kept * residual * volatility) ** 2 * (residual < 0 ? 1 + lean : 1 - lean));
    }
    previous = filter;
  }
  return scales;
}

/**
 * What takes a surface's level from the scale of its shape to its own, in each step of each path. It is kept in logs:
 * after days with no shape that scale runs into thousands, and the two factors would overflow before they cancelled.
 */
function liftsAlong(
  { level }: FilterGroup,
  scales: Float64Array,
  resampling: Resampling,
  floor: number,
): Float64Array | undefined {
  if (!level) return undefined;
  const lifts = scalesAlong(level, resampling, floor);
  for (let i = 0; i < lifts.length; i++) lifts[i] = (lifts[i]! - scales[i]!) * level.changes[resampling.picks[i]!]!;
  return lifts;
}

/**
 * The factors on `day` if no contract moves. A delivery date just after an expiring contract is marked at the next
 * contract once that one is gone. The step is known today, so it belongs in every scenario and in no past move.
 */
function pricesAfterExpiries(data: MarketData, target: FactorSet, day: Day): Float64Array {
  const prices = target.today.slice();
  for (const { market, first, factors } of curvesOf(target)) {
    const { expiries, settles } = marketCurveOn(data, market, target.asOf).curve;
    for (let i = 0; i < factors.length; i++) {
      const { delivery } = factors[i]!;
      const front = lowerBound(expiries, Math.min(delivery, day));
      if (front < expiries.length && delivery < expiries[front]!) prices[first + i] = settles[front]!;
    }
  }
  return prices;
}

function floorNotices(groups: readonly FilterGroup[], asOf: Day, floor: number): Notice[] {
  return groups.flatMap((group) => {
    const filter = floor > 0 ? group.filterOn(asOf) : undefined;
    const share = filter ? volatilityOn(filter, asOf) / meanSize(filter.volatilities) : Infinity;
    return share < floor ? notice('volatility-floored', { market: group.markets.join(', '), share, floor }) : [];
  });
}

/** For each one-day scenario, the scale of the group that gains or loses most in it. */
function leadingScales(groups: readonly FilterGroup[], scales: readonly Float64Array[], asOf: Day): Float64Array {
  if (groups.length === 1) return scales[0]!;
  const leading = scales[0]!.slice();
  const largest = new Float64Array(leading.length);
  groups.forEach((group, at) => {
    const filter = group.filterOn(asOf);
    if (!filter) return;
    const { residuals, volatilities } = filter;
    const own = scales[at]!;
    for (let move = 0; move < residuals.length; move++) {
      const size = Math.abs(residuals[move]! * volatilities[move]! * own[move]!);
      if (size <= largest[move]!) continue;
      largest[move] = size;
      leading[move] = own[move]!;
    }
  });
  return leading;
}

/** Past days, with each group of factors scaled by the portfolio's volatility in it today over its volatility then. */
export const filteredSimulation: Scheme = ({ portfolio, settings, progress }) => {
  const { asOf, data } = portfolio;
  const { window: size, volatilityFloor = 0 } = settings;
  const window = filledWindowOf(data, portfolio, { size, atLeast: Math.min(size, FEWEST_MOVES) });
  const replaying: Replaying = { data, markets: window.markets, moves: window.moves, tenors: false, strikes: true };
  const groups = [...priceGroups(portfolio, replaying, progress), ...otherGroups(portfolio, replaying)];
  checkTableSize(settings.horizon > 1 ? settings.draws : 0, settings.horizon * groups.length);
  const resampling = resample(window.moves.length, portfolio, settings, RUN_DAYS);
  const scales = groups.map((group) => scalesAlong(group, resampling, volatilityFloor));
  const lifts = groups.map((group, at) => liftsAlong(group, scales[at]!, resampling, volatilityFloor));
  const indices = new Map(groups.flatMap(({ sections }, at) => sections.map((key) => [key, at])));
  const groupOf = perObject((section: Section): number => indices.get(sectionKey(section)) ?? -1);
  const recurrenceOf = (group?: FilterGroup): number => group?.filterOn(asOf)?.recurrence ?? 0;

  const notices = [...window.notices, ...floorNotices(groups, asOf, volatilityFloor)];
  return replayScenarios(portfolio, { ...window, notices }, resampling, {
    replaying,
    sourceScales: leadingScales(
      groups.filter(({ sections }) => sections[0]!.startsWith('price')),
      scales,
      asOf,
    ),
    scalesOf: (section) => scales[groupOf(section)],
    liftsOf: (section) => lifts[groupOf(section)],
    startOf(target) {
      const values = pricesAfterExpiries(data, target, resampling.days.at(-1)!);
      for (const { section, replay } of replaysOn(target, replaying)) {
        const group = groups[groupOf(section)];
        const recurrence = recurrenceOf(group);
        if (recurrence) replay(values, Int32Array.of(window.moves.length - 1), Float64Array.of(recurrence), asOf);
        if (!group?.level) continue;
        const rise = Math.exp((recurrenceOf(group.level) - recurrence) * group.level.changes.at(-1)!);
        for (let i = section.first; i < section.end; i++) values[i]! *= rise;
      }
      return values;
    },
  });
};
