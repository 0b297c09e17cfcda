import { attemptOr } from '../../../../shared/domain/attempt.ts';
import { contractLabel, toMonth, type Month } from '../../../../shared/domain/months.ts';
import { describePositionIn } from '../../../../shared/domain/portfolios/describe.ts';
import { marketsOf, type Position } from '../../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { Contribution, Contributions, Diversification } from '../../../../shared/domain/risk/run.ts';
import type { RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { sum } from '../../numerics/statistics.ts';
import { contractShares } from '../../pricing/ladder.ts';
import { measure, withPositions, type Exposure } from '../exposure.ts';
import { measuresOf, type Measures } from '../measures.ts';
import type { Forecast } from '../schemes/index.ts';
import { bookOf, placesBy } from './groups.ts';
import { smoothedTailOf, tailLosses, type Tail, type TailLosses } from './tail.ts';

/** Each stand-alone figure is a forecast of its own, so a breakdown with more parts goes without them. */
const MOST_MEASURED_ALONE = 40;
/** Below this share of VaR and ES, what no contract explains is rounding error. */
const NEGLIGIBLE = 1e-9;

const largestFirst = (a: Contribution, b: Contribution): number => b.var - a.var;

interface Part {
  readonly name: string;
  readonly places: readonly number[];
}

function partsBy(positions: readonly Position[], nameOf: (held: Position) => string): Part[] {
  return [...placesBy(positions, nameOf)].map(([name, places]) => ({ name, places }));
}

export function positionName({ past }: Exposure, held: Position): string {
  const terms = describePositionIn(historyOf(past.data, held.market).market, held);
  return held.reference ? `${held.reference}: ${terms}` : terms;
}

function positionParts(exposure: Exposure): Part[] {
  return exposure.positions.map((held, place) => ({ name: positionName(exposure, held), places: [place] }));
}

function componentOf({ name, places }: Part, losses: TailLosses): Contribution {
  const share = (key: keyof Measures): number => sum(places.map((place) => losses[key][place]!));
  return { name, var: share('var'), es: share('es'), alone: null };
}

function lossesByPosition({ book }: Exposure, { scenarios }: Forecast, tail: Tail, progress: Progress): TailLosses {
  const pricesIn = scenarios.at(book);
  return tailLosses(
    tail,
    (scenario) => book.pnlByPosition({ day: scenarios.day, prices: pricesIn(scenario) }),
    progress,
  );
}

/** A listed option counts wholly under its contract, and any other position by its deltas. */
function byContract(
  exposure: Exposure,
  { scenarios }: Forecast,
  tail: Tail,
  byPosition: TailLosses,
  progress: Progress,
): Contribution[] {
  const rows = new Map<string, { market: string; month: Month; var: number; es: number }>();
  function add(market: string, month: Month, losses: TailLosses, place: number, share = 1): void {
    const row = rows.get(`${market} ${month}`) ?? { market, month, var: 0, es: 0 };
    row.var += share * losses.var[place]!;
    row.es += share * losses.es[place]!;
    rows.set(`${market} ${month}`, row);
  }

  exposure.positions.forEach((held, place) => {
    const isAtRisk = byPosition.var[place] !== 0 || byPosition.es[place] !== 0;
    if (held.type === 'option' && isAtRisk) add(held.market, toMonth(held.month), byPosition, place);
  });
  const { book } = withPositions(
    exposure,
    exposure.positions.filter(({ type }) => type !== 'option'),
  );
  const pricesIn = scenarios.at(book);
  const byNode = tailLosses(
    tail,
    (scenario) => pricesIn(scenario).map((price, node) => book.deltas[node]! * (price - book.prices[node]!)),
    progress,
  );
  book.nodes.forEach((node, place) => {
    const { curve } = marketCurveOn(exposure.past.data, node.market, book.asOf);
    for (const [month, share] of contractShares(curve, node)) add(node.market, month, byNode, place, share);
  });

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
  exposure: Exposure,
  forecast: Forecast,
  level: number,
  progress: Progress,
): Contribution[] {
  const losses = lossesByPosition(exposure, forecast, smoothedTailOf(forecast.pnl, level), progress);
  return positionParts(exposure)
    .map((part) => componentOf(part, losses))
    .sort(largestFirst);
}

/** A part's component is its own loss in the scenarios behind the figure, under the same weights. */
export function contributionsOf(
  exposure: Exposure,
  forecast: Forecast,
  settings: RiskSettings,
  progress: Progress,
): Contributions {
  const { positions } = exposure;
  const tail = smoothedTailOf(forecast.pnl, settings.level);
  const losses = lossesByPosition(exposure, forecast, tail, partOf(progress, 0, 0.1));

  function breakdown(parts: readonly Part[], from: number, to: number): Contribution[] {
    const advance = partOf(progress, from, to);
    function alone({ places }: Part, i: number): Measures | null {
      if (parts.length > MOST_MEASURED_ALONE) return null;
      if (parts.length === 1) return measuresOf(forecast.pnl, settings.level);
      const own = withPositions(
        exposure,
        places.map((place) => positions[place]!),
      );
      return attemptOr(
        () => measure(own, settings, partOf(advance, i / parts.length, (i + 1) / parts.length)),
        () => null,
      );
    }
    return parts.map((part, i) => ({ ...componentOf(part, losses), alone: alone(part, i) })).sort(largestFirst);
  }

  return {
    contract: byContract(exposure, forecast, tail, losses, partOf(progress, 0.1, 0.2)),
    position: breakdown(positionParts(exposure), 0.2, 0.4),
    book: breakdown(partsBy(positions, bookOf), 0.4, 0.7),
    market: breakdown(
      partsBy(positions, (held) => marketsOf([held]).join(' / ')),
      0.7,
      1,
    ),
  };
}

/** For each breakdown of several parts that were all measured alone, the finest first. */
export function diversificationOf(contributions: Contributions, total: Measures): Diversification[] {
  return (['position', 'book', 'market'] as const).flatMap((across) => {
    const parts = contributions[across].map(({ alone }) => alone);
    if (parts.length < 2 || !parts.every((part) => part !== null)) return [];
    const benefit = (key: keyof Measures): number => sum(parts.map((part) => part[key])) - total[key];
    return { across, var: benefit('var'), es: benefit('es') };
  });
}
