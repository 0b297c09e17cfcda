import { memoised } from '../../../../shared/domain/cache.ts';
import { listDays, DAYS_PER_YEAR, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import type { Curve } from '../../market/history.ts';
import { marketCurveOn } from '../../market/market-data.ts';
import {
  EXPIRING_DAYS,
  FEWEST_CONTRACTS,
  fitQuadratic,
  quadraticPrice,
  usableContracts,
  withOrigin,
  type Factors,
} from '../../market/quadratic-curve.ts';
import type { Book } from '../../pricing/book.ts';
import type { CurveMove } from './curve-move.ts';
import { pathsThrough, sourcesOf, type Paths } from './paths.ts';
import { deliveriesOf, nodesByMarket, placeOfMarket, pricesByMarket } from './scheme.ts';
import type { CurveWriter, MarketNodes, PricedNodes, Scheme, SchemeRequest } from './scheme.ts';
import type { Shocks, ShockSource } from './shocks.ts';
import { spanOf, windowKeyOf, windowOf, type MoveWindow } from './window.ts';

/** A market's residuals: the level's log change, or else its plain change, and the changes of slope and curvature. */
const SERIES_PER_MARKET = 4;

interface FittedMarket {
  readonly today: Factors;
  readonly factorsOn: (day: Day) => Factors | undefined;
  /** τ for a delivery seen from a day. It stops where the fit does, since a quadratic runs away beyond. */
  timeTo(delivery: Day, day: Day): number;
}

function tooFewContracts(market: string, curve: Curve, reach: number): Failure {
  const usable = usableContracts(curve);
  return new Failure(
    'insufficient-data',
    usable < FEWEST_CONTRACTS
      ? `${market} has ${countOf(usable, 'contract')} with over ${EXPIRING_DAYS} days to run on ${toIso(curve.day)}. Level, slope and curvature need ${FEWEST_CONTRACTS}: ${FEWEST_CONTRACTS - usable} more.`
      : `${market} has too few contracts within ${reach} days of ${toIso(curve.day)}: level, slope and curvature need ${FEWEST_CONTRACTS}.`,
    'Import more contracts, or choose a scheme that fits no curve, such as FHS.',
  );
}

function fitMarket({ past, book, settings }: SchemeRequest, { market, reach }: MarketNodes): FittedMarket {
  const { originOffset } = settings;
  const factorsOn = past.remember(`factors of ${market}`, `${reach} ${originOffset}`, () =>
    memoised((day: Day) => {
      const fit = fitQuadratic(marketCurveOn(past.data, market, day).curve, reach);
      return fit && withOrigin(fit, originOffset);
    }),
  );
  const { curve } = marketCurveOn(past.data, market, book.asOf);
  const today = factorsOn(curve.day);
  if (!today) throw tooFewContracts(market, curve, reach);
  const longest = Math.min(reach, curve.expiries[curve.expiries.length - 1]! + FLAT_EXTENSION_DAYS - curve.day);
  return {
    today,
    factorsOn,
    timeTo: (delivery, day) => Math.min(Math.max(delivery - day, 0), longest) / DAYS_PER_YEAR + originOffset,
  };
}

function residualsOf(fitted: FittedMarket, moves: readonly CurveMove[]): { series: Float64Array[]; plainDays: Day[] } {
  const series = Array.from({ length: SERIES_PER_MARKET }, () => new Float64Array(moves.length));
  const [logLevel, plainLevel, slope, curvature] = series;
  const plainDays: Day[] = [];
  moves.forEach((move, i) => {
    const before = fitted.factorsOn(move.from)!;
    const after = fitted.factorsOn(move.to)!;
    if (Math.min(before.level, after.level, fitted.today.level) > 0) {
      logLevel![i] = Math.log(after.level / before.level);
    } else {
      plainLevel![i] = after.level - before.level;
      plainDays.push(move.to);
    }
    slope![i] = after.slope - before.slope;
    curvature![i] = after.curvature - before.curvature;
  });
  return { series, plainDays };
}

function exposuresOf(book: Book, { first, end }: MarketNodes, fitted: FittedMarket): number[] {
  let [level, slope, curvature] = [0, 0, 0];
  for (let node = first; node < end; node++) {
    const time = fitted.timeTo(book.nodes[node]!.delivery, book.asOf);
    level += book.deltas[node]!;
    slope += book.deltas[node]! * time;
    curvature += book.deltas[node]! * time * time;
  }
  return [level * fitted.today.level, level, slope, curvature];
}

/** Only the fitted curve's change is added, so fitting error is no risk. */
function curveWriter(
  target: PricedNodes,
  group: MarketNodes,
  fitted: FittedMarket,
  [logLevels, plainLevels, slopes, curvatures]: readonly Float64Array[],
  { steps, days, day, picks }: Paths,
): CurveWriter {
  const { today } = fitted;
  const { first } = group;
  const deliveries = deliveriesOf(target, group);
  const times = deliveries.map((delivery) => fitted.timeTo(delivery, day));
  const errors = deliveries.map(
    (delivery, i) => target.prices[first + i]! - quadraticPrice(today, fitted.timeTo(delivery, target.asOf)),
  );
  return (scenario, prices) => {
    let { level, slope, curvature } = today;
    let node = 0;
    for (let step = 1; step <= steps; step++) {
      const pick = picks[scenario * steps + step - 1]!;
      level = level * Math.exp(logLevels![pick]!) + plainLevels![pick]!;
      slope += slopes![pick]!;
      curvature += curvatures![pick]!;
      // A node takes the curve of the day it delivers, or else of the last day.
      for (; node < times.length && (step === steps || deliveries[node]! <= days[step]!); node++) {
        prices[first + node] = errors[node]! + level + (slope + curvature * times[node]!) * times[node]!;
      }
    }
  };
}

function seriesOf(shocks: Shocks, market: number): Float64Array[] {
  return Array.from({ length: SERIES_PER_MARKET }, (_, series) => shocks.of(market * SERIES_PER_MARKET + series));
}

interface FittedWindow extends MoveWindow {
  readonly fits: readonly FittedMarket[];
  /** Each market's series in turn. */
  readonly residuals: readonly Float64Array[];
}

function fitWindow(request: SchemeRequest): FittedWindow {
  const { past, book, settings } = request;
  const fits = nodesByMarket(book).map((group) => fitMarket(request, group));
  const window = windowOf(past, book, {
    size: settings.window,
    accepts: (day, market) => fits[market]!.factorsOn(day) !== undefined,
  });
  const warnings = [...window.warnings];
  const residuals = fits.flatMap((fitted, market) => {
    const moves = window.moves.map(({ curves }) => curves[market]!);
    const { series, plainDays } = residualsOf(fitted, moves);
    if (plainDays.length > 0) {
      warnings.push(
        `The level of ${window.markets[market]!} was not positive, so its plain change stands for its log change on ${listDays(plainDays)}.`,
      );
    }
    return series;
  });
  return { ...window, warnings, fits, residuals };
}

/** Escobar, Hernández and Seco's scheme: shocks to the level, slope and curvature of each market's fitted curve. */
export function quadraticScheme(shocksFrom: ShockSource): Scheme {
  return (request) => {
    const { past, book, settings } = request;
    const key = `${windowKeyOf(request)} ${settings.originOffset}`;
    const { markets, moves, warnings, fits, residuals } = past.remember('fitted curves', key, () => fitWindow(request));
    const exposures = nodesByMarket(book).flatMap((group, market) => exposuresOf(book, group, fits[market]!));
    const shocks = shocksFrom(residuals, exposures, request);
    const paths = pathsThrough(shocks.size, book.asOf, settings);
    return {
      count: paths.count,
      day: paths.day,
      sources: shocks.drawn ? undefined : sourcesOf(paths, moves),
      span: spanOf(moves),
      warnings,
      at: (target) =>
        pricesByMarket(target, (group) => {
          const market = placeOfMarket(markets, group.market);
          return curveWriter(target, group, fits[market]!, seriesOf(shocks, market), paths);
        }),
    };
  };
}
