import { weekdaysBetween, type Day } from '../../../../shared/domain/dates.ts';
import type { PnlSeries } from '../../factors/factor.ts';
import { addGains } from '../../factors/paths.ts';
import { lowerBound } from '../../numerics/search.ts';
import { meanSize } from '../../numerics/statistics.ts';

// docs/methods.md has the equations, and docs/scoreboard.md the evidence for the numbers, which serve every market.

const WEIGHTS = { fast: 0.3, slow: 0.6, longRun: 0.1 };
const DECAYS = { fast: 0.5, slow: 0.93 };
/** A normal variable's standard deviation over its mean absolute size. */
const DEVIATION_PER_SIZE = 1.25;
/** The long-run volatility of a day is that of the year before it, and at least this share of the whole window's. */
const LONG_RUN = { moves: 250, least: 0.1 };
/** The moves of a set of contracts that are read before the first in which they stand in. */
const RUN_UP = 60;

/** The most weekdays to the front contract's expiry in each stage but the last. */
const STAGES = [1, 2, 5, 10];
/** Each stage's multiplier starts as if this many days had shown it to be 1, and no day counts for more than the cap. */
const STAGE_PRIOR_DAYS = 5;
const STAGE_CAP = 10;

/** No one day counts for more standard deviations than this in the estimate of carry-over, or in its use. */
const OUTLIER = 3;
/** Noise in quotes, which is gone the next day, undoes half of each change. The shape of a surface is mostly that. */
const MOST_CARRY_OVER = { usual: 0.3, noisy: 0.5 };

/** Two moving averages of squared P&L. */
export interface Variances {
  fast: number;
  slow: number;
}

/** What the replayed P&L of a group of factors says of their next day. */
export interface VolatilityFilter {
  readonly today: Readonly<Variances>;
  readonly longRun: number;
  /** What was expected of each past move, and its P&L in those units. */
  readonly volatilities: Float64Array;
  readonly residuals: Float64Array;
  /** The multiple of the latest move that is expected to recur tomorrow. Negative when moves tend to reverse. */
  readonly recurrence: number;
  /** The share of tomorrow's volatility that is left to chance, beside what recurs. */
  readonly unforeseen: number;
  /** What the nearness of the front contract's expiry multiplies the volatility of a move from `day` by. */
  multiplierOn(day: Day): number;
}

export const volatilityOf = ({ fast, slow }: Variances, longRun: number): number =>
  WEIGHTS.fast * Math.sqrt(fast) + WEIGHTS.slow * Math.sqrt(slow) + WEIGHTS.longRun * longRun;

export function update(variances: Variances, square: number): void {
  variances.fast = DECAYS.fast * variances.fast + (1 - DECAYS.fast) * square;
  variances.slow = DECAYS.slow * variances.slow + (1 - DECAYS.slow) * square;
}

const clamp = (value: number, limit: number): number => Math.min(Math.max(value, -limit), limit);

/** For each move, and then for today. A mean of the whole window would lag a lasting rise, and overstate the calm before it. */
function longRunVolatilities(sizes: Float64Array): Float64Array {
  const count = sizes.length;
  const totals = new Float64Array(count + 1);
  for (let move = 0; move < count; move++) totals[move + 1] = totals[move]! + Math.abs(sizes[move]!);
  const [span, least] = [Math.min(LONG_RUN.moves, count), (LONG_RUN.least * totals[count]!) / count];
  const volatilities = new Float64Array(count + 1);
  for (let move = 0; move <= count; move++) {
    const end = Math.max(move, span);
    volatilities[move] = DEVIATION_PER_SIZE * Math.max((totals[end]! - totals[end - span]!) / span, least);
  }
  return volatilities;
}

function markRolls(rolls: Uint8Array, fronts: Int32Array): void {
  for (let move = 1; move < fronts.length; move++) if (fronts[move - 1] !== fronts[move]) rolls[move - 1] = 1;
}

/** Takes `variances` through the moves from `from` up to `last`, and sets the volatilities from `first` to `last`. */
function follow(
  variances: Variances,
  pnl: Float64Array,
  convexity: Float64Array,
  longRuns: Float64Array,
  from: number,
  first: number,
  last: number,
  volatilities: Float64Array,
): void {
  for (let move = from; move <= last; move++) {
    if (move >= first) volatilities[move] = volatilityOf(variances, longRuns[move]!);
    if (move < last) update(variances, pnl[move]! * pnl[move]! + convexity[move]!);
  }
}

/**
 * Each move's volatility, from the earlier moves of the very contracts that stand in on that day. A series by rank
 * would carry an expiring spread's storm over to the next, and a quiet month's calm over to a wild one.
 */
function ownVolatilities(
  series: readonly PnlSeries[],
  convexity: Float64Array,
  longRuns: Float64Array,
): { volatilities: Float64Array; today: Variances } {
  const count = convexity.length;
  const rolls = new Uint8Array(count + 1);
  for (const { contracts } of series) if (contracts) markRolls(rolls, contracts.fronts);
  rolls[count] = 1;
  const volatilities = new Float64Array(count + 1);
  const own = new Float64Array(count);
  const today = { fast: 0, slow: 0 };
  for (let first = 0; first <= count;) {
    const last = rolls.indexOf(1, first);
    const from = Math.max(first - RUN_UP, 0);
    own.fill(0, from, last);
    series.forEach(({ pnl, contracts }) => {
      if (contracts) contracts.addOwnPnl(own, from, last, last);
      else addGains(own.subarray(from, last), 1, pnl, from, 0);
    });
    today.fast = today.slow = longRuns[from]! ** 2;
    follow(today, own, convexity, longRuns, from, first, last, volatilities);
    first = last + 1;
  }
  return { volatilities: volatilities.subarray(0, count), today };
}

/** Multiplies each volatility by its stage's multiplier, as estimated without its own day, and gives today's. */
function applyStages(
  series: readonly PnlSeries[],
  sizes: Float64Array,
  volatilities: Float64Array,
): VolatilityFilter['multiplierOn'] {
  const [lead] = series.flatMap(({ contracts }) => contracts ?? []).sort((a, b) => b.inFront - a.inFront);
  if (!lead?.inFront) return () => 1;
  const count = sizes.length;
  const [stages, surprises] = [new Uint8Array(count), new Float64Array(count)];
  const totals = new Float64Array(STAGES.length + 1).fill(STAGE_PRIOR_DAYS);
  const days = totals.slice();
  for (let move = 0; move < count; move++) {
    stages[move] = lowerBound(STAGES, lead.daysLeft(move));
    surprises[move] = Math.min(Math.abs(sizes[move]!) / volatilities[move]!, STAGE_CAP);
  }
  const usual = meanSize(surprises);
  for (let move = 0; move < count; move++) {
    totals[stages[move]!]! += surprises[move]! / usual;
    days[stages[move]!]!++;
  }
  // Unweighted, a stray lot in the front would give a whole book the noise in these estimates.
  const weight = Math.min(lead.frontPnlSize() / meanSize(sizes), 1);
  const weighted = (multiplier: number): number => 1 + weight * (multiplier - 1);
  for (let move = 0; move < count; move++) {
    volatilities[move]! *= weighted((totals[stages[move]!]! - surprises[move]! / usual) / (days[stages[move]!]! - 1));
  }
  return (day) => {
    const stage = lowerBound(STAGES, weekdaysBetween(day, lead.fronts[count]!));
    return weighted(totals[stage]! / days[stage]!);
  };
}

/** The slope of each move on the one before, both in units of its volatility. */
function carryOver(sizes: Float64Array, volatilities: Float64Array): number {
  let products = 0;
  let squares = 0;
  for (let move = 1; move < sizes.length; move++) {
    const before = clamp(sizes[move - 1]! / volatilities[move]!, OUTLIER);
    products += before * clamp(sizes[move]! / volatilities[move]!, OUTLIER);
    squares += before * before;
  }
  return squares > 0 ? products / squares : 0;
}

/** The first-order P&L of some sections together. */
function totalPnl(series: readonly PnlSeries[]): Float64Array {
  const total = series[0]!.pnl.slice();
  for (const { pnl } of series.slice(1)) addGains(total, 1, pnl, 0, 0);
  return total;
}

/**
 * The filter for a move from `day`. `convexity` is what options add to the square of each move's size. Undefined for
 * P&L that is zero throughout, which has no volatility to filter.
 */
export function volatilityFilter(
  series: readonly PnlSeries[],
  convexity: Float64Array,
  day: Day,
  quotes: keyof typeof MOST_CARRY_OVER = 'usual',
): VolatilityFilter | undefined {
  const sizes = totalPnl(series);
  for (let move = 0; move < sizes.length; move++) {
    const pnl = sizes[move]!;
    if (convexity[move]! > 0) sizes[move] = (pnl < 0 ? -1 : 1) * Math.sqrt(pnl * pnl + convexity[move]!);
  }
  const longRuns = longRunVolatilities(sizes);
  const longRun = longRuns.at(-1)!;
  if (longRun === 0) return undefined;
  const { volatilities, today } = ownVolatilities(series, convexity, longRuns);
  const multiplierOn = applyStages(series, sizes, volatilities);
  const largest = OUTLIER * volatilityOf(today, longRun) * multiplierOn(day);
  const slope = clamp(carryOver(sizes, volatilities), MOST_CARRY_OVER[quotes]);
  const recurrence = slope * Math.min(largest / Math.abs(sizes.at(-1)!), 1);
  for (let move = 0; move < sizes.length; move++) sizes[move]! /= volatilities[move]!;
  const unforeseen = quotes === 'noisy' ? Math.sqrt(1 - slope ** 2) : 1;
  return { today, longRun, volatilities, residuals: sizes, recurrence, unforeseen, multiplierOn };
}
