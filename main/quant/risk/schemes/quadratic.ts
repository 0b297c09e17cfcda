import { cache, memoised } from '../../../../shared/domain/cache.ts';
import { addWeekdays, DAYS_PER_YEAR, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { datesOf } from '../../../../shared/domain/notices/definition.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, deliveriesOf, reachOf, type CurveSection } from '../../factors/factor.ts';
import type { Stepper } from '../../factors/paths.ts';
import type { CurveMove } from '../../market/curve-move.ts';
import { FLAT_EXTENSION_DAYS } from '../../market/delivery-price.ts';
import { movesByDifferences, PLAIN_DAYS } from '../../market/differences.ts';
import type { Curve } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import {
  EXPIRING_DAYS,
  FEWEST_CONTRACTS,
  fitQuadratic,
  quadraticPrice,
  usableContracts,
  withOrigin,
} from '../../market/quadratic-curve.ts';
import type { CurveFactors } from '../../market/quadratic-curve.ts';
import { lowerBound } from '../../numerics/search.ts';
import { expm1 } from '../../numerics/series.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { resample, sourcesOf, type Resampling } from './resampling.ts';
import { curvePaths, type Scheme, type SchemeRequest } from './scheme.ts';
import type { Shocks, ShockSource } from './shocks.ts';
import { spanOf, windowInputsOf, windowOf, type MoveWindow } from './window.ts';

/** A market's residuals: the level's log change, or else its plain change, and the changes of slope and curvature. */
const SERIES_PER_MARKET = 4;

interface FittedMarket {
  readonly today: CurveFactors;
  /** Its level moves by plain changes on every day. */
  readonly isPlain: boolean;
  readonly factorsOn: (day: Day) => CurveFactors | undefined;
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

const dailyFits = cache<FittedMarket['factorsOn']>();

function fitMarket({ portfolio, settings: { originOffset } }: SchemeRequest, section: CurveSection): FittedMarket {
  const [{ market }, reach] = [section, reachOf(section)];
  function fitOn(day: Day): CurveFactors | undefined {
    const fit = fitQuadratic(marketCurveOn(portfolio.data, market, day).curve, reach);
    return fit && withOrigin(fit, originOffset);
  }
  const factorsOn = dailyFits(portfolio.data, [reach, originOffset], () => memoised(fitOn), market);
  const { curve } = marketCurveOn(portfolio.data, market, portfolio.asOf);
  const today = factorsOn(curve.day);
  if (!today) throw tooFewContracts(market, curve, reach);
  const longest = Math.min(reach, curve.expiries[curve.expiries.length - 1]! + FLAT_EXTENSION_DAYS - curve.day);
  return {
    today,
    isPlain: movesByDifferences(historyOf(portfolio.data, market), portfolio.asOf, PLAIN_DAYS.fit),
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
    if (!fitted.isPlain && Math.min(before.level, after.level, fitted.today.level) > 0) {
      logLevel![i] = Math.log(after.level / before.level);
    } else {
      plainLevel![i] = after.level - before.level;
      if (!fitted.isPlain) plainDays.push(move.to);
    }
    slope![i] = after.slope - before.slope;
    curvature![i] = after.curvature - before.curvature;
  });
  return { series, plainDays };
}

function exposuresOf(
  { deltas }: PricedPortfolio,
  { asOf, factors, first }: CurveSection,
  fitted: FittedMarket,
): number[] {
  let [level, slope, curvature] = [0, 0, 0];
  factors.forEach(({ delivery }, i) => {
    const time = fitted.timeTo(delivery, asOf);
    level += deltas[first + i]!;
    slope += deltas[first + i]! * time;
    curvature += deltas[first + i]! * time * time;
  });
  return [level * fitted.today.level, level, slope, curvature];
}

/** Only the fitted curve's change is added, so fitting error is no risk. */
function stepperOf(
  curve: CurveSection,
  fitted: FittedMarket,
  [logLevels, plainLevels, slopes, curvatures]: readonly Float64Array[],
  { steps, days, picks }: Resampling,
): Stepper {
  const { today } = fitted;
  const { first, asOf } = curve;
  const deliveries = deliveriesOf(curve);
  // A step ages the curve by a weekday, as in the paper, even across a holiday.
  const timesAt = days.map((day, step) =>
    deliveries.map((delivery) => fitted.timeTo(delivery, delivery <= day ? day : addWeekdays(asOf, step))),
  );
  const errors = curve.today.map((price, i) => price - quadraticPrice(today, timesAt[0]![i]!));
  return (prices, width) => {
    const [level, slope, curvature] = [new Float64Array(width), new Float64Array(width), new Float64Array(width)];
    function shock(at: number): void {
      for (let path = 0; path < width; path++, at += steps) {
        const pick = picks[at]!;
        level[path]! += level[path]! * expm1(logLevels![pick]!) + plainLevels![pick]!;
        slope[path]! += slopes![pick]!;
        curvature[path]! += curvatures![pick]!;
      }
    }
    function setPrice(start: number, error: number, time: number): void {
      for (let path = 0; path < width; path++)
        prices[start + path] = error + level[path]! + (slope[path]! + curvature[path]! * time) * time;
    }
    return (scenario, from, to) => {
      if (from === 0) {
        level.fill(today.level);
        slope.fill(today.slope);
        curvature.fill(today.curvature);
      }
      let i = from === 0 ? 0 : lowerBound(deliveries, days[from]! + 1);
      for (let step = from + 1; step <= to; step++) {
        shock(scenario * steps + step - 1);
        // A price takes the curve of the day it delivers, or else of the last day.
        for (; i < deliveries.length && (step === to || deliveries[i]! <= days[step]!); i++)
          setPrice((first + i) * width, errors[i]!, timesAt[step]![i]!);
      }
    };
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
  const { portfolio, settings } = request;
  const fits = curvesOf(portfolio).map((group) => fitMarket(request, group));
  const window = windowOf(portfolio.data, portfolio, {
    size: settings.window,
    accepts: (day, market) => fits[market]!.factorsOn(day) !== undefined,
  });
  const notices = [...window.notices];
  const residuals = fits.flatMap((fitted, market) => {
    const moves = window.moves.map(({ curves }) => curves[market]!);
    const { series, plainDays } = residualsOf(fitted, moves);
    if (plainDays.length > 0) {
      notices.push(notice('plain-level-changes', { market: window.markets[market]!, dates: datesOf(plainDays) }));
    }
    return series;
  });
  return { ...window, notices, fits, residuals };
}

const fittedWindows = cache<FittedWindow>();

/** Escobar, Hernández and Seco's scheme: shocks to the level, slope and curvature of each market's fitted curve. */
export function quadraticScheme(shocksFrom: ShockSource): Scheme {
  return (request) => {
    const { portfolio, settings } = request;
    const inputs = [...windowInputsOf(request), settings.originOffset];
    const { markets, moves, notices, fits, residuals } = fittedWindows(portfolio.data, inputs, () =>
      fitWindow(request),
    );
    const exposures = curvesOf(portfolio).flatMap((curve, market) => exposuresOf(portfolio, curve, fits[market]!));
    const shocks = shocksFrom(residuals, exposures, request);
    const resampling = resample(shocks.size, portfolio, settings);
    return {
      count: resampling.count,
      days: resampling.days,
      sources: shocks.drawn ? undefined : sourcesOf(resampling, moves),
      span: spanOf(moves),
      notices,
      pathsOf: curvePaths(markets, resampling, (curve, market) =>
        stepperOf(curve, fits[market]!, seriesOf(shocks, market), resampling),
      ),
    };
  };
}
