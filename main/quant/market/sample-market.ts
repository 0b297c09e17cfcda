import { toDay, yearsBetween } from '../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../shared/domain/markets/built-in.ts';
import type { Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { seededRandom, type Random } from '../numerics/random.ts';
import { calendarOf } from './calendar.ts';
import { buildHistory, type History, type Quote } from './history.ts';

/** Made-up crude oil, with the lots and the calendar of WTI. */
export const SAMPLE_MARKET: Specification = {
  ...builtInMarket('CL')!,
  id: 'SIM',
  name: 'Simulated crude oil',
  simulated: true,
};

const FIRST_DAY = toDay('2019-07-01');
const LAST_DAY = toDay('2025-06-30');
const CONTRACTS = 24;
const SEED = 9;
const TRADING_DAYS_PER_YEAR = 252;

/**
 * The log price is the sum of three factors. A factor moves the contract that has τ years to run by exp(−speed · τ),
 * and reverts at `reversion` a year. `shocks` are its yearly volatilities from three independent sources.
 */
const FACTORS = [
  // The long-term price, held loosely so that six years of it stay plausible.
  { speed: 0, reversion: 0.15, shocks: [0.19, 0, 0] },
  // Inventories: positive is backwardation, negative contango.
  { speed: 1.1, reversion: 1.1, shocks: [0.09, 0.19, 0] },
  // Squeezes and gluts in the first few months.
  { speed: 5, reversion: 5, shocks: [0, 0.03, 0.08] },
] as const;
const LONG_TERM_PRICE = 68;

/** GARCH(1,1) with a long-run variance of 1. */
const REACTION = 0.07;
const PERSISTENCE = 0.91;
const TAIL_DEGREES = 6;

/** Each contract strays from the factors by a few cents, for some weeks at a time. */
const NOISE_PER_DAY = 0.0002;
const NOISE_KEPT = 0.95;

/** Three Student-t draws of unit variance that share their scale, so that a wild day is wild for the whole curve. */
function fatTailedShocks(random: Random): number[] {
  let chiSquare = 0;
  for (let i = 0; i < TAIL_DEGREES; i++) chiSquare += random.normal() ** 2;
  const scale = Math.sqrt((TAIL_DEGREES - 2) / chiSquare);
  return FACTORS.map(() => scale * random.normal());
}

/** Gives the factors of one trading day after another. */
function factorPath(random: Random): () => number[] {
  let factors = FACTORS.map(() => 0);
  let variance = 1;
  return () => {
    const draws = fatTailedShocks(random);
    const size = Math.sqrt(variance / TRADING_DAYS_PER_YEAR);
    factors = FACTORS.map(({ reversion, shocks }, i) => {
      const shock = shocks.reduce<number>((total, volatility, source) => total + volatility * draws[source]!, 0);
      return factors[i]! * Math.exp(-reversion / TRADING_DAYS_PER_YEAR) + size * shock;
    });
    const surprise = (draws[0]! + draws[1]!) ** 2 / 2;
    variance = 1 - REACTION - PERSISTENCE + (REACTION * surprise + PERSISTENCE) * variance;
    return factors;
  };
}

/** Six years of 24 contracts, the same on every call. */
export function sampleHistory(): History {
  const calendar = calendarOf(SAMPLE_MARKET);
  const random = seededRandom(SEED);
  const nextFactors = factorPath(random);
  const noise = new Map<Month, number>();
  const quotes = calendar.businessDays(FIRST_DAY, LAST_DAY).flatMap((day) => {
    const factors = nextFactors();
    return calendar.nearbys(day, CONTRACTS).map((month): Quote => {
      const expiry = calendar.expiryOf(month);
      const years = yearsBetween(day, expiry);
      const stray = NOISE_KEPT * (noise.get(month) ?? 0) + NOISE_PER_DAY * random.normal();
      noise.set(month, stray);
      const logRatio = FACTORS.reduce((total, { speed }, i) => total + factors[i]! * Math.exp(-speed * years), stray);
      return { day, month, expiry, settle: Math.round(100 * LONG_TERM_PRICE * Math.exp(logRatio)) / 100 };
    });
  });
  return buildHistory(SAMPLE_MARKET, quotes);
}
