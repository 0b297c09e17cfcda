import { cache } from '../../../../shared/domain/cache.ts';
import type { Day } from '../../../../shared/domain/dates.ts';
import { marketsOf } from '../../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import {
  curvesOf,
  sectionKey,
  sectionsOf,
  type CurveSection,
  type PnlSeries,
  type Replaying,
  type Section,
  type VolatilityFactor,
} from '../../factors/factor.ts';
import { replayedAlone, replaysOn } from '../../factors/index.ts';
import { addGains, inOrder, spread, steppedPaths, type Stepper } from '../../factors/paths.ts';
import { priceSeries } from '../../factors/price/series.ts';
import { changesWithoutShape } from '../../factors/volatility/index.ts';
import { isOfVolatilities } from '../../factors/volatility/smiles.ts';
import { isDifferential } from '../../market/differences.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { log1p } from '../../numerics/series.ts';
import { dot, meanSize, sum } from '../../numerics/statistics.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { volatilityFilter, type VolatilityFilter } from './volatility-filter.ts';

/** Markets share a filter when the portfolio's P&L in them is correlated at least this much, either way. */
const LEAST_CORRELATION = 0.5;
/** In that correlation no day counts for more than this many times the mean absolute P&L. */
const OUTLIER = 3;
/** The delta given to options that have none left. Without one, every move would seem a rise, and so a trend. */
const TRACE = 1e-9;

/** Sections of risk factors whose past moves are all multiplied by one number. */
export interface FilterGroup {
  /** By `sectionKey`. */
  readonly sections: readonly string[];
  readonly markets: readonly string[];
  /** The net money held in prices over the gross: 1 if all long, −1 if all short, and near 0 for a spread. */
  readonly netLong?: number;
  /** For a surface: the change in log volatility that all strikes shared in each move, which has a filter of its own. */
  readonly level?: FilterGroup & { readonly changes: Float64Array };
  /** For a move from a day of the horizon. It is the same object while the same contracts and deliveries are left. */
  filterOn(day: Day): VolatilityFilter | undefined;
}

/** Capped, and of length 1, so that the product of two is their correlation about zero. */
function direction(pnl: Float64Array): Float64Array {
  const cap = OUTLIER * meanSize(pnl);
  const capped = new Float64Array(pnl.length);
  for (let move = 0; move < pnl.length; move++) capped[move] = Math.min(Math.max(pnl[move]!, -cap), cap);
  const length = Math.sqrt(dot(capped, capped)) || 1;
  for (let move = 0; move < pnl.length; move++) capped[move]! /= length;
  return capped;
}

/** The indices of the series, in sets that chains of high correlations link. */
function linked(series: readonly PnlSeries[]): number[][] {
  if (series.length === 1) return [[0]];
  const directions = series.map(({ pnl }) => direction(pnl));
  let sets: number[][] = [];
  directions.forEach((own, index) => {
    const isLinked = (other: number): boolean => Math.abs(dot(own, directions[other]!)) >= LEAST_CORRELATION;
    const joined = sets.filter((set) => set.some(isLinked));
    sets = [...sets.filter((set) => !joined.includes(set)), [...joined.flat(), index].sort((a, b) => a - b)];
  });
  return sets;
}

/** Gives the options with a leg in some markets, if there are any, so that each group revalues only its own. */
function optionsBy(portfolio: PricedPortfolio): (markets: readonly string[]) => PricedPortfolio | undefined {
  const { nonlinear, positions } = portfolio;
  const byMarket = new Map<string, number[]>();
  nonlinear.forEach((option, i) => {
    for (const market of marketsOf([option])) if (!byMarket.get(market)?.push(i)) byMarket.set(market, [i]);
  });
  return (markets) => {
    const indices = new Set(markets.flatMap((market) => byMarket.get(market) ?? []));
    if (indices.size === 0) return undefined;
    if (indices.size === positions.length) return portfolio;
    return portfolio.withPositions([...indices].sort((a, b) => a - b).map((i) => nonlinear[i]!));
  };
}

/**
 * What options add to the square of each move's size. Their P&L grows with the square of a move, so it enters by its
 * root; otherwise doubled volatility would scale a straddle's P&L sixteenfold.
 */
function convexityOf(
  options: PricedPortfolio | undefined,
  sections: readonly string[],
  replaying: Replaying,
  progress: Progress,
): Float64Array {
  const count = replaying.moves.length;
  const [linear, picks] = [new Float64Array(count), inOrder(count)];
  if (!options) return linear;
  const { asOf, today, deltas } = options;
  const replays = replaysOn(options, replaying).filter(({ section }) => sections.includes(sectionKey(section)));
  const stepper: Stepper = (values, width) => (first) => {
    const [taken, gains] = [picks.subarray(first, first + width), linear.subarray(first, first + width).fill(0)];
    const unscaled = new Float64Array(width).fill(1);
    replays.forEach(({ section, replay }) => {
      replay(spread(today, values, width, section.first, section.end), taken, unscaled, asOf);
      for (let i = section.first; i < section.end; i++) addGains(gains, deltas[i]!, values, i * width, today[i]!);
    });
  };
  const convex = options.pnl(steppedPaths(options, { count, days: [asOf, asOf] }, [stepper], false), progress);
  addGains(convex, -1, linear, 0, 0);
  const typical = meanSize(convex);
  for (let move = 0; move < count; move++) convex[move] = typical * Math.abs(convex[move]!);
  return convex;
}

/** The portfolio's prices, with the markets that move its P&L together in one group. */
export function priceGroups(portfolio: PricedPortfolio, replaying: Replaying, progress: Progress): FilterGroup[] {
  const { asOf, data } = portfolio;
  const [curves, deltas, optionsIn] = [curvesOf(portfolio), portfolio.deltas.slice(), optionsBy(portfolio)];
  for (const { market, first, end } of curves) {
    const own = deltas.subarray(first, end);
    if (own.every((delta) => delta === 0) && optionsIn([market])) own.fill(TRACE);
  }
  const seriesOn = (curve: CurveSection, day: Day): PnlSeries =>
    priceSeries(curve, replaying, deltas.subarray(curve.first, curve.end), day);
  const today = curves.map((curve) => seriesOn(curve, asOf));

  return linked(today).map((indices, i, all): FilterGroup => {
    const [members, series] = [indices.map((at) => curves[at]!), indices.map((at) => today[at]!)];
    const [sections, markets] = [members.map(sectionKey), members.map(({ market }) => market)];
    const advance = partOf(progress, i / all.length, (i + 1) / all.length);
    const convexity = convexityOf(optionsIn(markets), sections, replaying, advance);
    const endings = members.flatMap(({ market, factors }) => [
      marketCurveOn(data, market, asOf).curve.expiries,
      factors.map(({ delivery }) => delivery),
    ]);
    const endedBy = (day: Day): number => endings.reduce((count, days) => count + lowerBound(days, day + 1), 0);
    const filters = new Map([[endedBy(asOf), volatilityFilter(series, convexity, asOf)]]);
    function filterOn(day: Day): VolatilityFilter | undefined {
      const ended = endedBy(day);
      if (!filters.has(ended)) {
        const later = members.map((curve) => seriesOn(curve, day));
        filters.set(ended, volatilityFilter(later, convexity, day));
      }
      return filters.get(ended);
    }
    const amounts = members
      .filter(({ market }) => !isDifferential(historyOf(data, market)))
      .flatMap(({ first, today: prices }) => Array.from(prices, (price, at) => deltas[first + at]! * Math.abs(price)));
    return { sections, markets, netLong: sum(amounts) / (sum(amounts.map(Math.abs)) || 1), filterOn };
  });
}

const steadyGroup = (section: Section, filter: VolatilityFilter | undefined): FilterGroup => ({
  sections: [sectionKey(section)],
  markets: [section.market],
  filterOn: () => filter,
});

function toLogs(ratios: Float64Array): void {
  for (let at = 0; at < ratios.length; at++) ratios[at] = log1p(ratios[at]! - 1);
}

const noisyFilter = (pnl: Float64Array, day: Day): VolatilityFilter | undefined =>
  volatilityFilter([{ pnl }], new Float64Array(pnl.length), day, 'noisy');

/** Below this share of the gross vega's, P&L from a surface's shape is only rounding. */
const NO_SHAPE = 1e-9;

/**
 * A surface's level goes by its own changes, and its shape by what the portfolio's vega gained from the rest. One filter
 * for both would multiply a day's fall in all volatilities by the noise in today's skew.
 */
function surfaceGroup(section: Section, vegas: Float64Array, replayed: Float64Array): FilterGroup {
  const { asOf } = section;
  const [net, gross, count] = [sum(vegas), sum(vegas.map(Math.abs)), replayed.length / vegas.length];
  const [changes, shape] = [new Float64Array(count), new Float64Array(count)];
  toLogs(replayed);
  vegas.forEach((vega, i) => {
    addGains(changes, gross > 0 ? Math.abs(vega) / gross : 1 / vegas.length, replayed, i * count, 0);
    addGains(shape, vega, replayed, i * count, 0);
  });
  addGains(shape, -net, changes, 0, 0);
  const groupOn = (pnl: Float64Array): FilterGroup => steadyGroup(section, noisyFilter(pnl, asOf));
  const level = groupOn(changes);
  return shape.some((gain) => Math.abs(gain) > NO_SHAPE * gross)
    ? { ...groupOn(shape), level: { ...level, changes } }
    : level;
}

const knownFilters = cache<VolatilityFilter | undefined>();

/** Where all volatilities move by multiples of one change, any portfolio's filter is that of the change. */
function volatilityGroup(
  section: Section<VolatilityFactor>,
  portfolio: PricedPortfolio,
  replaying: Replaying,
): FilterGroup {
  const { asOf, first, end } = section;
  const changes = changesWithoutShape(section, replaying);
  if (!changes)
    return surfaceGroup(section, portfolio.vegas.subarray(first, end), replayedAlone(section, replaying, asOf));
  const filter = knownFilters(changes, [asOf], () => noisyFilter(changes, asOf));
  return steadyGroup(section, filter);
}

/** Rates go by their mean change. */
function ratesGroup(section: Section, replayed: Float64Array): FilterGroup {
  const { asOf, today } = section;
  const pnl = new Float64Array(replayed.length / today.length);
  today.forEach((rate, i) => addGains(pnl, 1, replayed, i * pnl.length, rate));
  return steadyGroup(section, volatilityFilter([{ pnl }], new Float64Array(pnl.length), asOf));
}

/** A group for each section that is not of prices. */
export function otherGroups(portfolio: PricedPortfolio, replaying: Replaying): FilterGroup[] {
  return sectionsOf(portfolio).flatMap((section) => {
    if (section.kind === 'price') return [];
    return isOfVolatilities(section)
      ? volatilityGroup(section, portfolio, replaying)
      : ratesGroup(section, replayedAlone(section, replaying, section.asOf));
  });
}
