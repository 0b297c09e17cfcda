import { countOf } from '../../../../shared/domain/format.ts';
import { groupedBy } from '../../../../shared/domain/grouped-by.ts';
import { lineKey, netQuantity } from '../../../../shared/domain/ledger/lines.ts';
import { contractLabel, type Month } from '../../../../shared/domain/months.ts';
import { describeInstrument, describePositionIn } from '../../../../shared/domain/portfolios/describe.ts';
import { marketsOf, type Position } from '../../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { largestContributions, MOST_POSITIONS_SAVED } from '../../../../shared/domain/risk/run.ts';
import type { Contribution, Contributions } from '../../../../shared/domain/risk/run.ts';
import { curvesOf } from '../../factors/factor.ts';
import { endOf } from '../../factors/paths.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { sum } from '../../numerics/statistics.ts';
import { contractShares } from '../../pricing/ladder.ts';
import { ownContractOf } from '../../pricing/marks.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import type { Measures } from '../measures.ts';
import type { Forecast } from '../schemes/index.ts';
import { byFlatPriceAndBasis, byKind } from './by-factors.ts';
import { bookOf, indicesBy } from './groups.ts';
import { smoothedTailOf, tailLosses, type Tail, type TailLosses } from './tail.ts';

/** Below this share of VaR and ES, what no contract explains is rounding error. */
const NEGLIGIBLE = 1e-11;

export interface Part {
  /** Its line, for a position, and otherwise its name. */
  readonly key: string;
  readonly indices: readonly number[];
}

function partsBy(positions: readonly Position[], nameOf: (held: Position) => string): Part[] {
  return [...indicesBy(positions, nameOf)].map(([key, indices]) => ({ key, indices }));
}

export function positionName({ data }: PricedPortfolio, held: Position): string {
  const terms = describePositionIn(historyOf(data, held.market).market, held);
  return held.reference ? `${held.reference}: ${terms}` : terms;
}

/** Trades in one instrument and book count as one net position, or a purchase and its sale would each loom large. */
function positionParts(positions: readonly Position[]): Part[] {
  const lines = groupedBy(positions.keys(), (index) => lineKey(positions[index]!));
  return Array.from(lines.keys(), (key) => ({ key, indices: lines.get(key)! }));
}

function lineName(portfolio: PricedPortfolio, { indices }: Part): string {
  const rows = indices.map((index) => portfolio.positions[index]!);
  const [first, quantity] = [rows[0]!, netQuantity(rows)];
  if (rows.length === 1) return positionName(portfolio, first);
  const net =
    quantity === 0
      ? `Flat in ${describeInstrument(first)}`
      : positionName(portfolio, { ...first, quantity, reference: undefined });
  return `${net} (${rows.length} trades)`;
}

/** The ways in which positions are grouped, the finest first. */
export const BREAKDOWNS = {
  position: positionParts,
  book: (positions: readonly Position[]): Part[] => partsBy(positions, bookOf),
  market: (positions: readonly Position[]): Part[] => partsBy(positions, (held) => marketsOf([held]).join(' / ')),
};

/** The largest first. */
function componentsOf(parts: readonly Part[], losses: TailLosses): (Measures & { part: Part })[] {
  const rows = parts.map((part) => {
    const share = (own: Float64Array): number => part.indices.reduce((total, index) => total + own[index]!, 0);
    return { part, var: share(losses.var), es: share(losses.es) };
  });
  return rows.sort((a, b) => b.var - a.var);
}

const byName = (parts: readonly Part[], losses: TailLosses): Contribution[] =>
  componentsOf(parts, losses).map(({ part, ...share }) => ({ name: part.key, ...share, alone: null }));

/** The `most` that matter most, and the rest as one row so that the list still adds up. */
function byLine(portfolio: PricedPortfolio, losses: TailLosses, most = Infinity): Contribution[] {
  const all = componentsOf(positionParts(portfolio.positions), losses);
  const kept = new Set(all.length > most ? largestContributions(all, most) : all);
  const rows = [...kept].map(({ part, ...share }) => ({
    name: lineName(portfolio, part),
    line: part.key,
    ...share,
    alone: null,
  }));
  const rest = all.filter((row) => !kept.has(row));
  const total = (key: keyof Measures): number => sum(rest.map((row) => row[key]));
  const other = { name: countOf(rest.length, 'other position'), var: total('var'), es: total('es'), alone: null };
  return rest.length > 0 ? [...rows, other] : rows;
}

function lossesByPosition(
  portfolio: PricedPortfolio,
  { scenarios }: Forecast,
  tail: Tail,
  progress: Progress,
): TailLosses {
  const paths = scenarios.pathsOf(portfolio);
  return tailLosses(tail, (scenario) => portfolio.pnlByPosition(paths, scenario), progress);
}

/** A listed option counts wholly under its contract, and any other position by its deltas. */
function byContract(
  portfolio: PricedPortfolio,
  { scenarios }: Forecast,
  tail: Tail,
  byPosition: TailLosses,
  progress: Progress,
): Contribution[] {
  const rows = new Map<string, { market: string; month: Month; var: number; es: number }>();
  function add(market: string, month: Month, losses: TailLosses, index: number, share = 1): void {
    const row = rows.get(`${market} ${month}`) ?? { market, month, var: 0, es: 0 };
    row.var += share * losses.var[index]!;
    row.es += share * losses.es[index]!;
    rows.set(`${market} ${month}`, row);
  }

  portfolio.positions.forEach((held, index) => {
    const isAtRisk = byPosition.var[index] !== 0 || byPosition.es[index] !== 0;
    const month = ownContractOf(held, portfolio.data);
    if (month !== undefined && isAtRisk) add(held.market, month, byPosition, index);
  });
  const others = portfolio.withPositions(
    portfolio.positions.filter((held) => ownContractOf(held, portfolio.data) === undefined),
  );
  const paths = scenarios.pathsOf(others);
  const byFactor = tailLosses(
    tail,
    (scenario) => endOf(paths, scenario).map((value, i) => others.deltas[i]! * (value - others.today[i]!)),
    progress,
  );
  for (const { market, factors, first } of curvesOf(others)) {
    const { curve } = marketCurveOn(portfolio.data, market, portfolio.asOf);
    factors.forEach((factor, i) => {
      for (const [month, share] of contractShares(curve, factor)) add(market, month, byFactor, first + i, share);
    });
  }

  const contracts = [...rows.values()]
    .sort((a, b) => (a.market === b.market ? a.month - b.month : a.market < b.market ? -1 : 1))
    .map(({ market, month, ...share }) => ({ name: `${market} ${contractLabel(month)}`, ...share, alone: null }));
  const left = (key: keyof Measures): number => sum(byPosition[key]) - sum(contracts.map((row) => row[key]));
  const rest = { name: 'Carry and convexity', var: left('var'), es: left('es'), alone: null };
  const isNegligible = Math.hypot(rest.var, rest.es) <= NEGLIGIBLE * sum(byPosition.es.map(Math.abs));
  return isNegligible ? contracts : [...contracts, rest];
}

/** Every position's component, the largest first. */
export function positionContributions(
  portfolio: PricedPortfolio,
  forecast: Forecast,
  level: number,
  progress: Progress,
): Contribution[] {
  const losses = lossesByPosition(portfolio, forecast, smoothedTailOf(forecast.pnl, level), progress);
  return byLine(portfolio, losses);
}

/**
 * A part's component is its own loss in the scenarios behind the figure, under the same weights. Positions, books and
 * markets are not yet measured alone.
 */
export function contributionsOf(
  portfolio: PricedPortfolio,
  forecast: Forecast,
  level: number,
  progress: Progress,
): Contributions {
  const tail = smoothedTailOf(forecast.pnl, level);
  const losses = lossesByPosition(portfolio, forecast, tail, partOf(progress, 0, 0.3));
  return {
    contract: byContract(portfolio, forecast, tail, losses, partOf(progress, 0.3, 0.5)),
    basis: byFlatPriceAndBasis(portfolio, forecast, tail, level),
    kind: byKind(portfolio, forecast, tail, level),
    position: byLine(portfolio, losses, MOST_POSITIONS_SAVED),
    book: byName(BREAKDOWNS.book(portfolio.positions), losses),
    market: byName(BREAKDOWNS.market(portfolio.positions), losses),
  };
}
