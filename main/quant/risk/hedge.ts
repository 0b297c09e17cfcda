import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { covariance, mean } from '../numerics/statistics.ts';

export interface HedgeSolution {
  readonly exactLots: readonly number[];
  readonly lots: readonly number[];
  /** The share of the portfolio's variance that `lots` take away. */
  readonly varianceRemoved: number;
}

function centred(values: Float64Array): number[] {
  const centre = mean(values);
  return Array.from(values, (value) => value - centre);
}

/** Contracts that move exactly alike share the hedge, since this is the least squares solution of least size. */
function leastVarianceLots(pnl: Float64Array, perLot: readonly Float64Array[]): number[] {
  const design = new Matrix(perLot.map(centred)).transpose();
  const inverse = new SingularValueDecomposition(design, { autoTranspose: true }).inverse();
  return inverse
    .mmul(Matrix.columnVector(centred(pnl)))
    .getColumn(0)
    .map((lots) => 0 - lots);
}

/**
 * The lots of each contract that leave the least variance of scenario P&L. `perLot` is each contract's P&L for one
 * lot. Whole lots are settled one contract at a time, and the contracts that remain make up for each rounding.
 */
export function bestHedge(pnl: Float64Array, perLot: readonly Float64Array[], wholeLots: boolean): HedgeSolution {
  const exactLots = leastVarianceLots(pnl, perLot);
  let hedged = pnl;
  const lots = perLot.map((gains, index) => {
    const chosen = wholeLots ? Math.round(leastVarianceLots(hedged, perLot.slice(index))[0]!) + 0 : exactLots[index]!;
    hedged = hedged.map((amount, scenario) => amount + chosen * gains[scenario]!);
    return chosen;
  });
  const variance = covariance(pnl, pnl);
  return { exactLots, lots, varianceRemoved: variance > 0 ? 1 - covariance(hedged, hedged) / variance : 0 };
}
