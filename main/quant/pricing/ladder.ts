import { yearsBetween } from '../../../shared/domain/dates.ts';
import { toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import type { FactorExposure, LadderRung } from '../../../shared/domain/portfolios/valuation.ts';
import type { Curve } from '../market/history.ts';
import { historyOf, marketCurveOn, type MarketData } from '../market/market-data.ts';
import { lowerBound } from '../numerics/search.ts';
import { sum } from '../numerics/statistics.ts';
import type { Book, PriceNode } from './book.ts';
import { lotValue } from './pricing.ts';

type Deltas = Pick<Book, 'asOf' | 'currency' | 'nodes' | 'deltas'>;

/** A date between two contracts is priced from both, so it is hedged with both, in the same shares. */
export function contractShares({ months, expiries }: Curve, { delivery, month }: PriceNode): [Month, number][] {
  const next = lowerBound(expiries, delivery);
  if (next === 0 || months[next] !== month || expiries[next] === delivery) return [[month, 1]];
  const share = (delivery - expiries[next - 1]!) / (expiries[next]! - expiries[next - 1]!);
  return [
    [months[next - 1]!, 1 - share],
    [month, share],
  ];
}

/** Each market's nodes with their deltas, in the book's order. */
function byMarket({ nodes, deltas }: Deltas): [market: string, { node: PriceNode; delta: number }[]][] {
  const markets = new Map<string, { node: PriceNode; delta: number }[]>();
  nodes.forEach((node, i) => {
    if (!markets.has(node.market)) markets.set(node.market, []);
    markets.get(node.market)!.push({ node, delta: deltas[i]! });
  });
  return [...markets];
}

/** A book's delta in lots of futures, by market and then by contract month. */
export function deltaLadder(book: Deltas, data: MarketData): LadderRung[] {
  return byMarket(book).flatMap(([market, deltas]) => {
    const { curve } = marketCurveOn(data, market, book.asOf);
    const perLot = lotValue(historyOf(data, market).market, data.rates, book.currency);
    const lots = new Map<Month, number>();
    for (const { node, delta } of deltas) {
      for (const [month, share] of contractShares(curve, node)) {
        lots.set(month, (lots.get(month) ?? 0) + (share * delta) / perLot);
      }
    }
    return [...lots]
      .sort(([a], [b]) => a - b)
      .map(([month, total]) => ({ market, month: toIsoMonth(month), lots: total }));
  });
}

/** A price at τ years is level + slope·τ + curvature·τ², so its delta loads on them as 1, τ and τ². */
export function factorExposures(book: Deltas): FactorExposure[] {
  return byMarket(book).map(([market, deltas]) => {
    const loading = (power: number): number =>
      sum(deltas.map(({ node, delta }) => delta * yearsBetween(book.asOf, node.delivery) ** power));
    return { market, level: loading(0), slope: loading(1), curvature: loading(2) };
  });
}
