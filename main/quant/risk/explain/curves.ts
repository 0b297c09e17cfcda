import { toIso } from '../../../../shared/domain/dates.ts';
import { toIsoMonth } from '../../../../shared/domain/months.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import type { ScenarioDetail } from '../../../../shared/domain/risk/analyses.ts';
import { FAN_BANDS, type CurveFan } from '../../../../shared/domain/risk/run.ts';
import { curvesOf, reachOf, type FactorSet, type PriceFactor } from '../../factors/factor.ts';
import { blockOf, endOf, type Paths } from '../../factors/paths.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { quantile, sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import type { Scenarios } from '../schemes/scheme.ts';
import { positionName } from './contributions.ts';
import { tailLosses, type Tail } from './tail.ts';

/** Enough for a picture. More scenarios than this are sampled evenly. */
const MOST_IN_FAN = 5000;

interface ListedCurve extends FactorSet {
  readonly history: History;
  readonly factors: readonly PriceFactor[];
}

/** For each of the portfolio's markets, the contracts still trading out to a year or to its last delivery. */
function listedCurves(portfolio: PricedPortfolio): ListedCurve[] {
  const { asOf, data } = portfolio;
  return curvesOf(portfolio).map((held) => {
    const { market } = held;
    const { months, expiries, settles } = marketCurveOn(data, market, asOf).curve;
    const first = lowerBound(expiries, asOf + 1);
    const end = lowerBound(expiries, asOf + reachOf(held)) + 1;
    const factors = Array.from(expiries.subarray(first, end), (delivery, i) => ({
      kind: 'price' as const,
      market,
      delivery,
      month: months[first + i]!,
    }));
    return { history: historyOf(data, market), asOf, factors, today: settles.slice(first, end) };
  });
}

function contractsOf({ factors, today }: ListedCurve): { month: string; expiry: string; price: number }[] {
  return factors.map(({ month, delivery }, i) => ({
    month: toIsoMonth(month),
    expiry: toIso(delivery),
    price: today[i]!,
  }));
}

function previousPrices({ history, asOf, factors }: ListedCurve): (number | null)[] {
  const { expiries, settles } = curveAt(history, Math.max(indexOnOrBefore(history, asOf) - 1, 0));
  return factors.map(({ delivery }) => settles[expiries.indexOf(delivery)] ?? null);
}

/** Each factor's value at the end of the paths. */
function outcomesOf(paths: Paths, size: number, progress: () => void): Float64Array[] {
  const count = Math.min(paths.count, MOST_IN_FAN);
  const width = count < paths.count ? 1 : count;
  const block = blockOf(paths, size, width);
  const outcomes = Array.from({ length: size }, () => new Float64Array(count));
  for (let i = 0; i < count; i += width) {
    progress();
    block.load(Math.floor(((i + 0.5) * paths.count) / count), paths.days.length - 1);
    outcomes.forEach((own, at) => own.set(block.values.subarray(at * width, (at + 1) * width), i));
  }
  return outcomes;
}

function fanOf(curve: ListedCurve, scenarios: Scenarios, tail: Tail, progress: () => void): CurveFan {
  const paths = scenarios.pathsOf(curve);
  const pricesIn = (scenario: number): Float64Array => endOf(paths, scenario);
  const outcomes = outcomesOf(paths, curve.factors.length, progress);
  const minusTailPrices = tailLosses(tail, pricesIn, noProgress).es;
  const previous = previousPrices(curve);
  return {
    market: curve.history.market,
    contracts: contractsOf(curve).map((contract, at) => {
      const sorted = outcomes[at]!.sort();
      return {
        ...contract,
        previousPrice: previous[at]!,
        tailPrice: -minusTailPrices[at]!,
        bands: FAN_BANDS.map((share) => [quantile(sorted, (1 - share) / 2), quantile(sorted, (1 + share) / 2)]),
      };
    }),
  };
}

/** Where the scenarios take each market's curve. */
export function curveFans(
  portfolio: PricedPortfolio,
  scenarios: Scenarios,
  tail: Tail,
  progress: Progress,
): CurveFan[] {
  return listedCurves(portfolio).map((curve, i, all) => fanOf(curve, scenarios, tail, () => progress(i / all.length)));
}

/** One state of the market, from each position's P&L in it and the prices that it gives any curve. */
export function scenarioDetail(
  portfolio: PricedPortfolio,
  pnl: Float64Array,
  pricesOf: (curve: FactorSet) => Float64Array,
): ScenarioDetail {
  const { currency, positions } = portfolio;
  return {
    currency,
    pnl: sum(pnl),
    curves: listedCurves(portfolio).map((curve) => {
      const prices = pricesOf(curve);
      return {
        market: curve.history.market,
        contracts: contractsOf(curve).map((contract, at) => ({ ...contract, scenarioPrice: prices[at]! })),
      };
    }),
    positions: positions
      .map((held, index) => ({ name: positionName(portfolio, held), book: held.book ?? null, pnl: pnl[index]! }))
      .sort((a, b) => a.pnl - b.pnl),
  };
}
