import type { Contribution } from '../../../../shared/domain/risk/run.ts';
import type { Paths } from '../../factors/paths.ts';
import { historyOf } from '../../market/market-data.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { measuresOf, type Measures } from '../measures.ts';
import type { Forecast } from '../schemes/index.ts';
import type { Tail } from './tail.ts';

/** Below this share of ES, what neither part explains is rounding error. */
const NEGLIGIBLE = 1e-9;

/** The same paths, with only some factors moving. */
function onlyMoving(paths: Paths, today: Float64Array, moves: readonly boolean[]): Paths {
  const values = today.slice();
  function at(path: number, step: number): Float64Array {
    const all = paths.at(path, step);
    for (let i = 0; i < values.length; i++) if (moves[i]) values[i] = all[i]!;
    return values;
  }
  return { count: paths.count, days: paths.days, at };
}

/** The P&L of the scenarios when only outright prices move, and when only differentials do. The rest is a third part. */
export function byFlatPriceAndBasis(
  portfolio: PricedPortfolio,
  { scenarios, pnl }: Forecast,
  tail: Tail,
  level: number,
): Contribution[] {
  const { factors, today, data } = portfolio;
  const partOf = factors.map((factor) => {
    if (factor.kind !== 'price') return undefined;
    return historyOf(data, factor.market).market.parent === null ? 'Flat price' : 'Basis';
  });
  if (!partOf.includes('Basis')) return [];
  const paths = scenarios.pathsOf(portfolio);
  const carry = portfolio.pnl({ count: 1, days: paths.days, at: () => today })[0]!;
  const component = (gains: Float64Array, key: keyof Measures): number =>
    0 - sum(tail.map((weights) => weights[key] * gains[weights.scenario]!));
  const parts = ['Flat price', 'Basis'].map((name): Contribution => {
    const moves = partOf.map((part) => part === name);
    const gains = portfolio.pnl(onlyMoving(paths, today, moves)).map((gain) => gain - carry);
    const { var: valueAtRisk, es } = measuresOf(gains, level);
    return { name, var: component(gains, 'var'), es: component(gains, 'es'), alone: { var: valueAtRisk, es } };
  });
  const left = (key: keyof Measures): number => component(pnl, key) - sum(parts.map((part) => part[key]));
  const rest = { name: 'Carry and other risks', var: left('var'), es: left('es'), alone: null };
  return Math.hypot(rest.var, rest.es) <= NEGLIGIBLE * Math.abs(component(pnl, 'es')) ? parts : [...parts, rest];
}
