import type { Month } from '../../../shared/domain/months.ts';
import { mean, sum } from '../numerics/statistics.ts';

/** A running mean of this many days at most, so that the shape follows the market without moving prices by itself. */
const MEMORY_DAYS = 500;
/** A price near zero would make a ratio of any size. */
const LARGEST_LOG_RATIO = 1;

class RunningMean {
  value = 0;
  count = 0;

  add(ratio: number): void {
    const logRatio = Math.min(Math.max(Math.log(ratio), -LARGEST_LOG_RATIO), LARGEST_LOG_RATIO);
    this.value += (logRatio - this.value) / Math.min(++this.count, MEMORY_DAYS);
  }
}

const runningMeans = (length: number): RunningMean[] => Array.from({ length }, () => new RunningMean());

/** How dear each month of the year usually is, learnt from one day's quotes after another. */
export class SeasonalShape {
  /** Each month against its quarter, and each quarter against the one before. */
  private readonly months = runningMeans(12);
  private readonly steps = runningMeans(4);

  /** `months` and `quarters` are the day's quotes before delivery, by their first month. */
  learn(months: ReadonlyMap<Month, number>, quarters: ReadonlyMap<Month, number>): void {
    const levels = new Map(quarters);
    for (const first of months.keys()) {
      if (first % 3 !== 0) continue;
      const prices = [0, 1, 2].map((i) => months.get(first + i) ?? NaN);
      if (!prices.every((price) => price > 0)) continue;
      const level = mean(prices);
      levels.set(first, level);
      prices.forEach((price, i) => this.months[(first + i) % 12]!.add(price / level));
    }
    for (const [first, level] of levels) {
      const before = levels.get(first - 3) ?? NaN;
      if (level > 0 && before > 0) this.steps[(first % 12) / 3]!.add(level / before);
    }
  }

  /** Positive weights from January to December. */
  weights(): number[] {
    // A season returns to where it began, so what the four steps add up to is trend. A step not yet seen takes it all.
    const unseen = this.steps.filter(({ count }) => count === 0);
    const sharing = unseen.length > 0 ? unseen : this.steps;
    const trend = sum(this.steps.map(({ value }) => value)) / sharing.length;
    let level = 0;
    const quarters = this.steps.map((step) => (level += step.value - (sharing.includes(step) ? trend : 0)));
    return this.months.map(({ value }, month) => Math.exp(quarters[Math.floor(month / 3)]! + value));
  }
}
