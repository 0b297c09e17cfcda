import { mean } from '../../numerics/statistics.ts';
import { bilinear } from './dynamics.ts';
import type { Panel } from './panel.ts';
import { ROW, unitCovariance, type StateSpace, type System } from './system.ts';

/** A realised volatility that a fit is held to. */
export interface Target {
  /** The maturity, as a row of the curve table. */
  readonly row: number;
  readonly volatility: number;
  /** The curvature that it adds to the deviance, in the logarithm of the model's volatility. */
  readonly weight: number;
  /** How far each date's moves raise the logarithm of the realised volatility. They add up to zero. */
  readonly influences: Float64Array;
}

/** A miss costs its square up to about this size and then only its size, so one wild maturity does not bend the rest. */
const SMALL_MISS = 0.03;

export const costOf = (miss: number): number => SMALL_MISS * (Math.hypot(SMALL_MISS, miss) - SMALL_MISS);
/** The slope of `costOf`. */
export const pullOf = (miss: number): number => (SMALL_MISS * miss) / Math.hypot(SMALL_MISS, miss);

/** The logarithm of the model's volatility over each target's. */
export function missesOf(targets: readonly Target[], panel: Panel, system: System, { dynamics }: StateSpace): number[] {
  if (targets.length === 0) return [];
  const noise = unitCovariance(dynamics);
  const level = panel.noiseLevels ? mean(panel.noiseLevels.subarray(1)) : 1;
  return targets.map(({ row, volatility }) => {
    const loadings = noise.map((_, i) => system.curve[ROW * row + i]!);
    return Math.log((level * bilinear(loadings, noise, loadings)) / volatility ** 2) / 2;
  });
}
