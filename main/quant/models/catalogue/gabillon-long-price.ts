import { monthContaining } from '../../../../shared/domain/months.ts';
import { minimise } from '../../numerics/optimiser.ts';
import { searchSpace, speed } from '../engine/parameters.ts';
import { ROW, WIDTH } from '../engine/system.ts';
import { curveTable } from '../factors.ts';
import type { Evidence } from '../model.ts';
import { changesOf, realisedVolatility } from '../realised.ts';
import { gapsOf, quotesOn, type Sample } from '../sample.ts';
import { constantForm } from './gabillon-forms.ts';

const MIN_DATES_IN_MONTH = 3;
/** An estimate further than this factor from the last contract's price is noise, and is left as a gap. */
const FURTHEST = 3;
/** A jump of this size in the log price that is undone the next day is a spike. */
const SPIKE = 0.1;
/** The contract about which Gabillon measures the earlier slope, counted from zero. */
const NINTH = 8;

const priceOf = (sample: Sample, quote: number): number => Math.exp(sample.values[quote]!);
const yearsOf = (sample: Sample, quote: number): number => sample.tick * sample.ticks[quote]!;

function slopeBetween(sample: Sample, near: number, far: number): number {
  return (priceOf(sample, far) - priceOf(sample, near)) / (yearsOf(sample, far) - yearsOf(sample, near));
}

function plausible(sample: Sample, date: number, logPrice: number): boolean {
  return Math.abs(logPrice - sample.values[sample.starts[date + 1]! - 1]!) < Math.log(FURTHEST);
}

/** The line through the first two contracts, at zero maturity. Where that is no positive price, the first contract. */
export function logSpotProxies(sample: Sample): number[] {
  return Array.from(sample.days, (_, date) => {
    const front = sample.starts[date]!;
    const proxy = Math.log(priceOf(sample, front) - yearsOf(sample, front) * slopeBetween(sample, front, front + 1));
    return Number.isFinite(proxy) ? proxy : sample.values[front]!;
  });
}

interface MonthlyEstimate {
  readonly beta: number;
  readonly longPrice: number;
}

function estimateMonth(
  sample: Sample,
  dates: readonly number[],
  spots: readonly number[],
  sigmaSpot: number,
): MonthlyEstimate | undefined {
  // Measured from this, the sums stay small enough to subtract.
  const anchor = spots[dates[0]!]!;
  function fit(beta: number): { logLong: number; squaredErrors: number } {
    const curve = curveTable(sample, constantForm({ beta, sigmaSpot, sigmaLong: 0, rho: 0 }));
    let [rests, products, weights] = [0, 0, 0];
    for (const date of dates) {
      for (let quote = sample.starts[date]!; quote < sample.starts[date + 1]!; quote++) {
        const row = ROW * sample.ticks[quote]!;
        const rest =
          sample.values[quote]! - curve[row + WIDTH]! - curve[row]! * spots[date]! - curve[row + 1]! * anchor;
        rests += rest * rest;
        products += rest * curve[row + 1]!;
        weights += curve[row + 1]! ** 2;
      }
    }
    return { logLong: anchor + products / weights, squaredErrors: rests - products ** 2 / weights };
  }
  const space = searchSpace({ beta: speed('Speed', 1.5) }, 1);
  const { point } = minimise((trial) => Math.log(fit(space.valuesAt(trial)[0]!).squaredErrors), space.start(), {
    tolerance: 1e-7,
  });
  const beta = space.valuesAt(point)[0]!;
  const { logLong } = fit(beta);
  return space.onBound(point)[0] || !plausible(sample, dates[0]!, logLong)
    ? undefined
    : { beta, longPrice: Math.exp(logLong) };
}

/** Section 5.1: for each date, the one speed and riskless long-term price that fit its calendar month best. */
export function monthlyEstimates(evidence: Evidence): (MonthlyEstimate | undefined)[] {
  const { sample } = evidence;
  const spots = logSpotProxies(sample);
  const [changes, gaps] = [changesOf(spots), gapsOf(evidence)];
  const months = Array.from(sample.days, monthContaining);
  return [...new Set(months)].flatMap((month) => {
    const [first, last] = [months.indexOf(month), months.lastIndexOf(month)];
    const dates = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const sigmaSpot = realisedVolatility(changes.slice(first, last), gaps.slice(first, last));
    const estimate = dates.length < MIN_DATES_IN_MONTH ? undefined : estimateMonth(sample, dates, spots, sigmaSpot);
    return dates.map(() => estimate);
  });
}

function withoutSpikes(logPrices: readonly number[]): number[] {
  return logPrices.map((value, date) => {
    const [before = NaN, after = NaN] = [logPrices[date - 1], logPrices[date + 1]];
    const isSpike = Math.min(value - before, value - after) > SPIKE || Math.max(value - before, value - after) < -SPIKE;
    return isSpike ? (before + after) / 2 : value;
  });
}

/**
 * Section 5.2: on each date, the limit of exp(a₁e^(−a₂τ) + a₃) with the curve's price, slope and bend at its last
 * contract. A curve that does not level off borrows the latest bend that would make it do so.
 */
export function extrapolatedLongPrices(sample: Sample): (number | null)[] {
  const latestBend = new Map<number, number>();
  const logPrices = Array.from(sample.days, (_, date) => {
    const quotes = quotesOn(sample, date);
    const last = quotes.at(-1)!;
    const middle = quotes[quotes.length > NINTH + 2 ? NINTH : Math.floor((quotes.length - 1) / 2)]!;
    const slope = slopeBetween(sample, last - 1, last);
    const bend =
      (slope - slopeBetween(sample, middle - 1, middle + 1)) / (yearsOf(sample, last) - yearsOf(sample, middle));
    const logSlope = slope / priceOf(sample, last);
    const logBend = bend / priceOf(sample, last) - logSlope ** 2;
    if (logSlope * logBend < 0) latestBend.set(Math.sign(logSlope), logBend);
    const logPrice =
      sample.values[last]! - (logSlope === 0 ? 0 : logSlope ** 2 / (latestBend.get(Math.sign(logSlope)) ?? NaN));
    return plausible(sample, date, logPrice) ? logPrice : NaN;
  });
  return withoutSpikes(logPrices).map((logPrice) => (Number.isNaN(logPrice) ? null : Math.exp(logPrice)));
}
