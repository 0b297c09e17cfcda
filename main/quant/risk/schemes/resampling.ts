import type { Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { marketsIn } from '../../factors/factor.ts';
import { inOrder } from '../../factors/paths.ts';
import { tradingDaysFrom, type JointMove } from '../../market/joint-moves.ts';
import { seededRandom } from '../../numerics/random.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import type { Source } from './scheme.ts';

/** Which of a pool of one-day shocks each scenario takes on each day of the horizon. */
export interface Resampling {
  readonly count: number;
  readonly steps: number;
  /** The as-of date, then the trading day on which each step ends. */
  readonly days: readonly Day[];
  /** An index in the pool, at `scenario * steps + step`. */
  readonly picks: Int32Array;
}

/** 560 MB. */
const MOST_NUMBERS = 70_000_000;

/** Refuses a table of draws that would exhaust the memory, before it is made. */
export function checkTableSize(rows: number, numbersEach: number): void {
  if (rows * numbersEach <= MOST_NUMBERS) return;
  throw new Failure(
    'too-large',
    `${countOf(rows, 'draw')} would not fit in memory for this portfolio, scheme and horizon.`,
    `Ask for at most ${countOf(Math.floor(MOST_NUMBERS / numbersEach), 'draw')}, or a shorter horizon.`,
  );
}

/** Over one day, each shock once. Over more, `draws` paths of shocks drawn with replacement, `run` in a row at a time. */
export function resample(
  poolSize: number,
  portfolio: PricedPortfolio,
  { horizon, draws, seed }: SchemeSettings,
  run = 1,
): Resampling {
  const { data, asOf } = portfolio;
  const days = tradingDaysFrom(data, marketsIn(portfolio), asOf, horizon);
  if (horizon === 1) return { count: poolSize, steps: 1, days, picks: inOrder(poolSize) };
  const picks = new Int32Array(draws * horizon);
  const random = seededRandom(seed, asOf);
  for (let i = 0; i < picks.length; i++)
    picks[i] = (i % horizon) % run === 0 ? random.below(poolSize) : (picks[i - 1]! + 1) % poolSize;
  return { count: draws, steps: horizon, days, picks };
}

/** A path of several days has no one source. */
export function sourcesOf(
  { steps }: Resampling,
  moves: readonly JointMove[],
  scales?: Float64Array,
): readonly Source[] | undefined {
  if (steps > 1) return undefined;
  return scales ? moves.map(({ from, to }, i) => ({ from, to, scale: scales[i] })) : moves;
}
