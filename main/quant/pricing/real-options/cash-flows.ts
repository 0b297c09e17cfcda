import { leaseOf, type Project } from '../../../../shared/domain/pricer/project.ts';
import type { Forwards, ProjectMarket } from './forwards.ts';

/** A project in periods, with a decision at the start of each. Its `stage` is the number of periods produced so far. */
export interface Schedule {
  readonly project: Project;
  /** In the lease. */
  readonly periods: number;
  /** In the production profile. */
  readonly stages: number;
  /** The last step at which the investment may be made. */
  readonly lastChance: number;
  /** The first stage with any output. */
  readonly firstOutput: number;
  /** What a cost of one at today's prices is worth today, if it is paid at a step. */
  readonly costAt: (step: number) => number;
}

export function scheduleOf(project: Project, { discount }: ProjectMarket): Schedule {
  const { decisionsPerYear: perYear, production, deferYears, costGrowth } = project;
  const wholePeriods = (years: number): number => Math.floor(years * perYear + 1e-9);
  return {
    project,
    periods: wholePeriods(leaseOf(project)),
    stages: production.length * perYear,
    lastChance: wholePeriods(deferYears),
    firstOutput: production.findIndex((output) => output > 0) * perYear,
    costAt: (step) => Math.exp((costGrowth * step) / perYear) * discount(step / perYear),
  };
}

/** Fills `into` with the value, on each path, of producing from `stage` without a stop, starting in period `from`. */
export type PlainValue = (stage: number, from: number, into: Float64Array) => Float64Array;

/**
 * Values at the forward prices of a step, discounted to today, with the cost of closing at the end. Output is paid
 * for in the middle of its period. Each call reuses the storage of the last.
 */
export function plainValuer(
  schedule: Schedule,
  market: ProjectMarket,
  forwards: Forwards,
): (step: number) => PlainValue {
  const { project, periods, stages, costAt } = schedule;
  const { decisionsPerYear: perYear, production, unitCost, fixedCost, abandonCost } = project;
  const { paths } = forwards;
  // The margins on one unit a period, added up from the step. Output is level within a year, so a year is one difference.
  const margins = Array.from({ length: stages + 2 }, () => new Float64Array(paths));
  const prices = new Float64Array(paths);
  return (step) => {
    for (let period = step; period < Math.min(step + stages + 1, periods); period++) {
      forwards.pricesAt(step, period, prices);
      const [before, after] = [margins[period - step]!, margins[period - step + 1]!];
      const [discount, cost] = [market.discount((period + 0.5) / perYear), unitCost * costAt(period + 0.5)];
      for (let path = 0; path < paths; path++) after[path] = before[path]! + discount * prices[path]! - cost;
    }
    return (stage, from, into) => {
      const end = Math.min(from + stages - stage, periods);
      let costs = abandonCost * costAt(end);
      for (let period = from; period < end; period++) costs += (fixedCost / perYear) * costAt(period + 0.5);
      into.fill(-costs);
      for (let period = from; period < end;) {
        const year = Math.floor((stage + period - from) / perYear);
        const yearEnd = Math.min(from + (year + 1) * perYear - stage, end);
        const [before, after] = [margins[period - step]!, margins[yearEnd - step]!];
        const output = (market.quoteValue * production[year]!) / perYear;
        for (let path = 0; path < paths; path++) into[path]! += output * (after[path]! - before[path]!);
        period = yearEnd;
      }
      return into;
    };
  };
}
