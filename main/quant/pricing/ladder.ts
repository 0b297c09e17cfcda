import { yearsBetween } from '../../../shared/domain/dates.ts';
import { toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import type { FactorExposure, LadderRung } from '../../../shared/domain/portfolios/valuation.ts';
import { curvesOf, type FactorSet, type PriceFactor } from '../factors/factor.ts';
import { monthVolume } from '../market/delivery-volume.ts';
import type { Curve } from '../market/history.ts';
import { historyOf, marketCurveOn } from '../market/market-data.ts';
import { lowerBound } from '../numerics/search.ts';
import { sum } from '../numerics/statistics.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { lotValue } from './pricing.ts';

type Deltas = Pick<PricedPortfolio, keyof FactorSet | 'data' | 'currency' | 'deltas'>;

/** A date between two contracts is priced from both, so it is hedged with both, in the same shares. */
export function contractShares({ months, expiries }: Curve, { delivery, month }: PriceFactor): [Month, number][] {
  const next = lowerBound(expiries, delivery);
  if (next === 0 || months[next] !== month || expiries[next] === delivery) return [[month, 1]];
  const share = (delivery - expiries[next - 1]!) / (expiries[next]! - expiries[next - 1]!);
  return [
    [months[next - 1]!, 1 - share],
    [month, share],
  ];
}

/** A portfolio's delta in lots of futures, by market and then by contract month. */
export function deltaLadder(portfolio: Deltas): LadderRung[] {
  const { data, deltas } = portfolio;
  return curvesOf(portfolio).flatMap(({ market, factors, first }) => {
    const { curve } = marketCurveOn(data, market, portfolio.asOf);
    const spec = historyOf(data, market).market;
    const perLot = lotValue(spec, data.rates, portfolio.currency, portfolio.asOf);
    const lots = new Map<Month, number>();
    for (const [i, factor] of factors.entries()) {
      for (const [month, share] of contractShares(curve, factor)) {
        lots.set(month, (lots.get(month) ?? 0) + (share * deltas[first + i]!) / (perLot * monthVolume(spec, month)));
      }
    }
    return [...lots]
      .sort(([a], [b]) => a - b)
      .map(([month, total]) => ({ market, month: toIsoMonth(month), lots: total }));
  });
}

/** A price at τ years is level + slope·τ + curvature·τ², so its delta loads on them as 1, τ and τ². */
export function factorExposures(portfolio: Deltas): FactorExposure[] {
  return curvesOf(portfolio).map(({ market, factors, first }) => {
    const loading = (power: number): number =>
      sum(
        factors.map(
          ({ delivery }, i) => portfolio.deltas[first + i]! * yearsBetween(portfolio.asOf, delivery) ** power,
        ),
      );
    const { parent } = historyOf(portfolio.data, market).market;
    return { market, parent, level: loading(0), slope: loading(1), curvature: loading(2) };
  });
}
