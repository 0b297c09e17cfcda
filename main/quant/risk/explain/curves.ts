import { toIso } from '../../../../shared/domain/dates.ts';
import { toIsoMonth } from '../../../../shared/domain/months.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import type { ScenarioDetail } from '../../../../shared/domain/risk/analyses.ts';
import { FAN_BANDS, type CurveFan } from '../../../../shared/domain/risk/run.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { quantile, sum } from '../../numerics/statistics.ts';
import type { Exposure } from '../exposure.ts';
import { nodesByMarket, type PricedNodes, type Scenarios } from '../schemes/scheme.ts';
import { positionName } from './contributions.ts';
import { tailLosses, type Tail } from './tail.ts';

/** Enough for a picture. More scenarios than this are sampled evenly. */
const MOST_IN_FAN = 5000;

interface ListedCurve extends PricedNodes {
  readonly history: History;
}

/** For each of the book's markets, the contracts still trading out to a year or to its last delivery. */
function listedCurves({ past, book }: Exposure): ListedCurve[] {
  const { asOf } = book;
  return nodesByMarket(book).map(({ market, reach }) => {
    const { months, expiries, settles } = marketCurveOn(past.data, market, asOf).curve;
    const first = lowerBound(expiries, asOf + 1);
    const end = lowerBound(expiries, asOf + reach) + 1;
    const nodes = Array.from(expiries.subarray(first, end), (delivery, i) => ({
      market,
      delivery,
      month: months[first + i]!,
    }));
    return { history: historyOf(past.data, market), asOf, nodes, prices: settles.slice(first, end) };
  });
}

function contractsOf({ nodes, prices }: ListedCurve): { month: string; expiry: string; price: number }[] {
  return nodes.map(({ month, delivery }, i) => ({
    month: toIsoMonth(month),
    expiry: toIso(delivery),
    price: prices[i]!,
  }));
}

function previousPrices({ history, asOf, nodes }: ListedCurve): (number | null)[] {
  const { expiries, settles } = curveAt(history, Math.max(indexOnOrBefore(history, asOf) - 1, 0));
  return nodes.map(({ delivery }) => settles[expiries.indexOf(delivery)] ?? null);
}

function fanOf(curve: ListedCurve, scenarios: Scenarios, tail: Tail, progress: () => void): CurveFan {
  const pricesIn = scenarios.at(curve);
  const count = Math.min(scenarios.count, MOST_IN_FAN);
  const outcomes = curve.nodes.map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    progress();
    const prices = pricesIn(Math.floor(((i + 0.5) * scenarios.count) / count));
    for (let node = 0; node < prices.length; node++) outcomes[node]![i] = prices[node]!;
  }
  const minusTailPrices = tailLosses(tail, pricesIn, noProgress).es;
  const previous = previousPrices(curve);
  return {
    market: curve.history.market,
    contracts: contractsOf(curve).map((contract, node) => {
      const sorted = outcomes[node]!.sort();
      return {
        ...contract,
        previousPrice: previous[node]!,
        tailPrice: -minusTailPrices[node]!,
        bands: FAN_BANDS.map((share) => [quantile(sorted, (1 - share) / 2), quantile(sorted, (1 + share) / 2)]),
      };
    }),
  };
}

/** Where the scenarios take each market's curve. */
export function curveFans(exposure: Exposure, scenarios: Scenarios, tail: Tail, progress: Progress): CurveFan[] {
  return listedCurves(exposure).map((curve, i, all) => fanOf(curve, scenarios, tail, () => progress(i / all.length)));
}

/** One state of the market, from each position's P&L in it and the prices that it gives any nodes. */
export function scenarioDetail(
  exposure: Exposure,
  pnl: Float64Array,
  pricesOf: (curve: PricedNodes) => Float64Array,
): ScenarioDetail {
  const { book, positions } = exposure;
  return {
    currency: book.currency,
    pnl: sum(pnl),
    curves: listedCurves(exposure).map((curve) => {
      const prices = pricesOf(curve);
      return {
        market: curve.history.market,
        contracts: contractsOf(curve).map((contract, node) => ({ ...contract, scenarioPrice: prices[node]! })),
      };
    }),
    positions: positions
      .map((held, place) => ({ name: positionName(exposure, held), book: held.book ?? null, pnl: pnl[place]! }))
      .sort((a, b) => a.pnl - b.pnl),
  };
}
