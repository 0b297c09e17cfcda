import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { Contributions, Diversification } from '../../../../shared/domain/risk/run.ts';
import type { RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { measure } from '../forecast.ts';
import type { Measures } from '../measures.ts';
import { BREAKDOWNS } from './contributions.ts';

/** Each stand-alone figure is a forecast of its own, so a breakdown with more parts goes without them. */
const MOST_MEASURED_ALONE = 40;
/** The first few positions mostly show that there are too many, and grouping thousands is slow. */
const FIRST_FEW = 200;

type Across = keyof typeof BREAKDOWNS;
const BREAKDOWN_NAMES = Object.keys(BREAKDOWNS) as Across[];

/** By a part's key. */
export type StandAlone = ReadonlyMap<string, Measures | null>;

/** Some of a portfolio's positions as a portfolio of their own. */
export interface Subportfolio {
  readonly priced: PricedPortfolio;
  /** Null where it cannot be measured. */
  readonly measures: (progress: Progress) => Measures | null;
}

/** Gives the positions at some indices. Each such set is priced and measured once. */
export function subportfoliosOf(
  portfolio: PricedPortfolio,
  settings: RiskSettings,
): (indices: readonly number[]) => Subportfolio {
  const known = new Map<string, Subportfolio>();
  return (indices) => {
    const key = indices.join();
    if (known.has(key)) return known.get(key)!;
    const isWhole = indices.length === portfolio.positions.length;
    const priced = isWhole ? portfolio : portfolio.withPositions(indices.map((index) => portfolio.positions[index]!));
    let found: Measures | null | undefined;
    function measures(progress: Progress): Measures | null {
      if (found === undefined)
        found = attemptOr(
          () => measure(priced, settings, progress),
          () => null,
        );
      return found;
    }
    return known.set(key, { priced, measures }).get(key)!;
  };
}

/** Empty for a breakdown of one part, which is the whole, or of too many. */
export function standAlone(
  { positions }: PricedPortfolio,
  across: Across,
  subportfolio: ReturnType<typeof subportfoliosOf>,
  progress: Progress,
): StandAlone {
  if (BREAKDOWNS[across](positions.slice(0, FIRST_FEW)).length > MOST_MEASURED_ALONE) return new Map();
  const parts = BREAKDOWNS[across](positions);
  if (parts.length === 1 || parts.length > MOST_MEASURED_ALONE) return new Map();
  return new Map(
    parts.map(({ key, indices }, i) => [
      key,
      subportfolio(indices).measures(partOf(progress, i / parts.length, (i + 1) / parts.length)),
    ]),
  );
}

export function withStandAlone(
  contributions: Contributions,
  alone: Readonly<Record<Across, StandAlone>>,
  whole: Measures,
): Contributions {
  const filled = { ...contributions };
  for (const across of BREAKDOWN_NAMES) {
    filled[across] = contributions[across].map((row, _, rows) => {
      const found = rows.length === 1 ? whole : alone[across].get(row.line ?? row.name);
      return { ...row, alone: found ? { var: found.var, es: found.es } : null };
    });
  }
  return filled;
}

/** For each breakdown of several parts that were all measured alone, the finest first. */
export function diversificationOf(contributions: Contributions, total: Measures): Diversification[] {
  return BREAKDOWN_NAMES.flatMap((across) => {
    const parts = contributions[across].map(({ alone }) => alone);
    if (parts.length < 2 || !parts.every((part) => part !== null)) return [];
    const benefit = (key: keyof Measures): number => sum(parts.map((part) => part[key])) - total[key];
    return { across, var: benefit('var'), es: benefit('es') };
  });
}
