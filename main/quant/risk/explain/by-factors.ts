import type { Contribution } from '../../../../shared/domain/risk/run.ts';
import type { FactorSet, RiskFactor } from '../../factors/factor.ts';
import { onlyMoving, type Paths } from '../../factors/paths.ts';
import { historyOf } from '../../market/market-data.ts';
import { sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { measuresOf, type Measures } from '../measures.ts';
import { revalue, type Forecast } from '../schemes/index.ts';
import type { Scenarios } from '../schemes/scheme.ts';
import type { Tail } from './tail.ts';

/** Below this share of ES, what no part explains is rounding error. */
const NEGLIGIBLE = 1e-11;

/** The same scenarios, in which the other factors stay as they are today. */
function withOnly(scenarios: Scenarios, moves: (factor: RiskFactor) => boolean): Scenarios {
  const { linearPnl } = scenarios;
  return {
    ...scenarios,
    pathsOf: (target) => onlyMoving(scenarios.pathsOf(target), target.today, target.factors.map(moves)),
    linearPnl:
      linearPnl &&
      ((target, weights) =>
        linearPnl(
          target,
          weights.map((weight, i) => (moves(target.factors[i]!) ? weight : 0)),
        )),
  };
}

/** The P&L of the scenarios when only the factors of each part move. `partOf` names each factor's. The rest is a last part. */
function byParts(
  portfolio: PricedPortfolio,
  { scenarios, pnl }: Forecast,
  tail: Tail,
  level: number,
  {
    names,
    partOf,
    restName,
  }: { names: readonly string[]; partOf: (factor: RiskFactor) => string | undefined; restName: string },
): Contribution[] {
  const still = (target: FactorSet): Paths => ({ count: 1, days: scenarios.days, at: () => target.today });
  const linearPnl = scenarios.linearPnl && (() => new Float64Array(1));
  const carry = revalue(portfolio, { ...scenarios, pathsOf: still, linearPnl })[0]!;
  const component = (gains: Float64Array, key: keyof Measures): number =>
    0 - sum(tail.map((weights) => weights[key] * gains[weights.scenario]!));
  const parts = names.map((name): Contribution => {
    const alone = withOnly(scenarios, (factor) => partOf(factor) === name);
    const gains = revalue(portfolio, alone).map((gain) => gain - carry);
    const { var: valueAtRisk, es } = measuresOf(gains, level);
    return { name, var: component(gains, 'var'), es: component(gains, 'es'), alone: { var: valueAtRisk, es } };
  });
  const left = (key: keyof Measures): number => component(pnl, key) - sum(parts.map((part) => part[key]));
  const rest = { name: restName, var: left('var'), es: left('es'), alone: null };
  return Math.hypot(rest.var, rest.es) <= NEGLIGIBLE * Math.abs(component(pnl, 'es')) ? parts : [...parts, rest];
}

/** Outright prices against differentials. Empty unless the portfolio holds one. */
export function byFlatPriceAndBasis(
  portfolio: PricedPortfolio,
  forecast: Forecast,
  tail: Tail,
  level: number,
): Contribution[] {
  function partOf(factor: RiskFactor): string | undefined {
    if (factor.kind !== 'price') return undefined;
    return historyOf(portfolio.data, factor.market).market.parent === null ? 'Flat price' : 'Basis';
  }
  const parts = { names: ['Flat price', 'Basis'], partOf, restName: 'Carry and other risks' };
  return portfolio.factors.map(partOf).includes('Basis') ? byParts(portfolio, forecast, tail, level, parts) : [];
}

const KIND_NAMES: Readonly<Record<RiskFactor['kind'], string>> = {
  price: 'Price',
  volatility: 'Volatility',
  'zero-rate': 'Interest rates',
  'exchange-rate': 'Currency',
};

export function byKind(portfolio: PricedPortfolio, forecast: Forecast, tail: Tail, level: number): Contribution[] {
  const partOf = ({ kind }: RiskFactor): string => KIND_NAMES[kind];
  const names = Object.values(KIND_NAMES).filter((name) => portfolio.factors.some((factor) => partOf(factor) === name));
  if (names.length > 1)
    return byParts(portfolio, forecast, tail, level, { names, partOf, restName: 'Time and joint effects' });
  const { var: valueAtRisk, es } = measuresOf(forecast.pnl, level);
  return [{ name: KIND_NAMES.price, var: valueAtRisk, es, alone: { var: valueAtRisk, es } }];
}
