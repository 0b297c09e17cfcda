import type { RiskResult } from '../../domain/risk/run.ts';

/** The markets with a curve, by the size of their components of VaR. A spread of two markets counts for both. */
export function leadingMarkets({ curves, contributions }: Pick<RiskResult, 'curves' | 'contributions'>): string[] {
  const sizeOf = (id: string): number =>
    contributions.market.reduce((size, row) => size + (row.name.split(' / ').includes(id) ? Math.abs(row.var) : 0), 0);
  return curves.map(({ market }) => market.id).sort((a, b) => sizeOf(b) - sizeOf(a));
}
