import { memoised } from '../../../../shared/domain/cache.ts';
import { listDays, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import type { Curve } from '../../market/history.ts';
import { marketCurveOn } from '../../market/market-data.ts';
import { EXPIRING_DAYS } from '../../market/quadratic-curve.ts';
import { fitGarch, type GarchFit } from '../garch/fit.ts';
import { listPairs, type CurveMove } from './curve-move.ts';
import { nodesByMarket, type MarketNodes, type SchemeRequest } from './scheme.ts';
import { windowKeyOf, windowOf, type MoveWindow } from './window.ts';

/** A nearby rank: the contract that holds it today, and the model of its log returns. */
export interface Nearby {
  readonly expiry: Day;
  readonly price: number;
  readonly fit: GarchFit;
}

export interface NearbyModels extends MoveWindow {
  /** For each market, by ascending expiry. */
  readonly nearbys: readonly (readonly Nearby[])[];
}

/** A move's contracts by rank, counting only those that a log model can read. */
interface RankedMove {
  readonly logPrices: readonly number[];
  readonly logReturns: readonly number[];
}

const isRanked = ({ day, expiries, settles }: Curve, place: number): boolean =>
  expiries[place]! - day > EXPIRING_DAYS && settles[place]! > 0;

function noRankedContract(market: string, day: Day): Failure {
  return new Failure(
    'insufficient-data',
    `${market} has no contract with a positive price and over ${EXPIRING_DAYS} days to run on ${toIso(day)}.`,
    'Choose a scheme that takes no logarithms, such as FHS.',
  );
}

function rankedMove(market: string, { from, to, contracts }: CurveMove): RankedMove {
  const ranked = listPairs(contracts).filter(
    ({ expiry, opening, closing }) => expiry - from > EXPIRING_DAYS && opening > 0 && closing > 0,
  );
  if (ranked.length === 0) throw noRankedContract(market, to);
  return {
    logPrices: ranked.map(({ opening }) => Math.log(opening)),
    logReturns: ranked.map(({ opening, closing }) => Math.log(closing / opening)),
  };
}

/** A past day with fewer ranks than today lends its last to those beyond. */
function fitRank(moves: readonly RankedMove[], rank: number): GarchFit {
  const returns = new Float64Array(moves.length);
  const logPrices = new Float64Array(moves.length);
  for (let i = 0; i < moves.length; i++) {
    const move = moves[i]!;
    const place = Math.min(rank, move.logReturns.length - 1);
    returns[i] = move.logReturns[place]!;
    logPrices[i] = move.logPrices[place]!;
  }
  return fitGarch(returns, logPrices);
}

/** The same contracts as the quadratic curve is fitted to: out to a year, or to the book's longest delivery. */
function fitNearbys({ past, book }: SchemeRequest, { market, reach }: MarketNodes, moves: CurveMove[]): Nearby[] {
  const { curve } = marketCurveOn(past.data, market, book.asOf);
  const furthest = curve.day + reach;
  const places = [...curve.expiries.keys()].filter((i) => isRanked(curve, i) && !(curve.expiries[i - 1]! >= furthest));
  if (places.length === 0) throw noRankedContract(market, curve.day);
  const known = past.remember('ranked moves', '', () => new WeakMap<CurveMove, RankedMove>());
  const ranked = moves.map((move) => known.get(move) ?? known.set(move, rankedMove(market, move)).get(move)!);
  return places.map((place, rank) => ({
    expiry: curve.expiries[place]!,
    price: curve.settles[place]!,
    fit: fitRank(ranked, rank),
  }));
}

function warningsOf(market: string, moves: readonly CurveMove[], nearbys: readonly Nearby[]): string[] {
  const negative = moves.filter(({ contracts }) => !contracts.allPositive).map(({ to }) => to);
  const failed = nearbys.flatMap(({ fit }, rank) => (fit.converged ? [] : rank + 1));
  return [
    negative.length > 0 && `The log returns of ${market} leave out prices at or below zero: ${listDays(negative)}.`,
    failed.length > 0 &&
      `A GARCH fit did not converge, and the best parameters reached stand in: ${market} nearby ${failed.join(', ')}.`,
  ].filter((warning) => warning !== false);
}

function fitMarkets(request: SchemeRequest): NearbyModels {
  const { past, book, settings, progress } = request;
  const groups = nodesByMarket(book);
  const hasRanks = groups.map(({ market }) =>
    past.remember(`ranked days of ${market}`, '', () =>
      memoised((day: Day) => {
        const { curve } = marketCurveOn(past.data, market, day);
        return curve.expiries.some((_, place) => isRanked(curve, place));
      }),
    ),
  );
  const window = windowOf(past, book, { size: settings.window, accepts: (day, market) => hasRanks[market]!(day) });
  const warnings = [...window.warnings];
  const nearbys = groups.map((group, market) => {
    progress(market / groups.length);
    const moves = window.moves.map(({ curves }) => curves[market]!);
    const fitted = fitNearbys(request, group, moves);
    warnings.push(...warningsOf(group.market, moves, fitted));
    return fitted;
  });
  return { ...window, warnings, nearbys };
}

/** Mean reversion with GARCH errors for each nearby. The two schemes that use these fits share them. */
export function nearbyModelsOf(request: SchemeRequest): NearbyModels {
  return request.past.remember('nearby models', windowKeyOf(request), () => fitMarkets(request));
}
