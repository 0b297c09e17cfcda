import type { Day } from '../../../shared/domain/dates.ts';
import type { Noticed } from '../../../shared/domain/notices/index.ts';
import type { GreekRung } from '../../../shared/domain/portfolios/valuation.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { FactorSet } from '../factors/factor.ts';
import type { Paths } from '../factors/paths.ts';
import type { MarketData } from '../market/market-data.ts';

/** The positions that gain only `carry` and a weight times the rise in each price, and the `rest`. */
export interface Split {
  /** For each factor of the whole. */
  readonly weights: Float64Array;
  readonly carry: number;
  readonly rest: PricedPortfolio;
}

/**
 * Positions valued on one day and ready to be revalued in full, many times. This is all that risk knows of
 * instruments. Its factors are those that can still move. Amounts are in `currency`, gains positive.
 */
export interface PricedPortfolio extends FactorSet, Noticed {
  readonly positions: readonly Position[];
  readonly data: MarketData;
  readonly currency: string;
  /** The gain for a rise of 1 in each price. Other factors have 0. */
  readonly deltas: Float64Array;
  /** The same for each volatility factor, to first order. */
  readonly vegas: Float64Array;
  /** The positions whose P&L by a given day is not exactly linear in the prices. */
  readonly nonlinear: readonly Position[];

  /** By the last day of each path. A fixing or an expiry on the way takes the prices of its own day. */
  pnl(paths: Paths, progress?: Progress): Float64Array;
  /** On one path, in the order of the positions. They add up to `pnl`. */
  pnlByPosition(paths: Paths, path: number): Float64Array;
  /** For one step to `day`. The two parts add up to `pnl`. */
  split(day: Day): Split;
  /** Those of its options, by the month of their futures. */
  greeks(): GreekRung[];
  /** Each position's gain for one point of volatility. */
  vegaByPosition(): number[];
  /**
   * Other positions on the same data, in the same currency and, unless another is given, on the same day. Some of its
   * own are not priced again, and keep the notices of the whole.
   */
  withPositions(positions: readonly Position[], asOf?: Day): PricedPortfolio;
  /** The same positions, with factors too for the interest rates that have no history. */
  withFlatRates(): PricedPortfolio;
}

/** False once every position has expired, and before any is traded. */
export const isOpen = ({ factors }: FactorSet): boolean => factors.some(({ kind }) => kind === 'price');
