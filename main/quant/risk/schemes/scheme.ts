import type { Day } from '../../../../shared/domain/dates.ts';
import type { Noticed } from '../../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { curvesOf, type CurveSection, type FactorSet } from '../../factors/factor.ts';
import { steppedPaths, type Course, type Paths, type Stepper } from '../../factors/paths.ts';
import { indexOfMarket } from '../../market/joint-moves.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';

export interface Span {
  readonly from: Day;
  readonly to: Day;
}

/** The past move that a scenario replays. It goes by the date on which it ends. */
export interface Source extends Span {
  /** What the move was multiplied by, if it was. */
  readonly scale?: number;
}

/** Equally likely paths of whole markets over their trading days. Its notices say what was left out or approximated. */
export interface Scenarios extends Course, Noticed {
  /** One per scenario. Undefined when scenarios are drawn at random, and so carry a Monte Carlo error. */
  readonly sources: readonly Source[] | undefined;
  /** The stretch of prices that they were made from. */
  readonly span: Span;
  /** The paths of any factors in the portfolio's markets: its own, a whole curve, or candidate hedges. */
  pathsOf(target: FactorSet): Paths;
  /** For scenarios of one step that need no paths to say what a weight on each price gains in them. */
  readonly linearPnl?: (target: FactorSet, weights: Float64Array) => Float64Array;
}

export interface SchemeRequest {
  readonly portfolio: PricedPortfolio;
  readonly settings: SchemeSettings & { readonly window: number };
  readonly progress: Progress;
}

/** It reads nothing after the as-of date, and throws `insufficient-data` when the history is too short. */
export type Scheme = (request: SchemeRequest) => Scenarios;

/** `pathsOf` for a scheme that models each market's prices, and holds other factors still. */
export function curvePaths(
  markets: readonly string[],
  course: Course,
  stepperOf: (curve: CurveSection, market: number) => Stepper,
): Scenarios['pathsOf'] {
  return (target) =>
    steppedPaths(
      target,
      course,
      curvesOf(target).map((curve) => stepperOf(curve, indexOfMarket(markets, curve.market))),
    );
}
