import { cache, memoised } from '../../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { datesOf } from '../../../../shared/domain/notices/definition.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { curvesOf, reachOf, type CurveSection } from '../../factors/factor.ts';
import { pastMoves } from '../../factors/past-moves.ts';
import { listPairs, type CurveMove } from '../../market/curve-move.ts';
import { movesByDifferences, PLAIN_DAYS } from '../../market/differences.ts';
import type { Curve } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { EXPIRING_DAYS } from '../../market/quadratic-curve.ts';
import { fitGarch, type GarchFit } from '../garch/fit.ts';
import type { SchemeRequest } from './scheme.ts';
import { windowInputsOf, windowOf, type MoveWindow } from './window.ts';

/** A nearby rank: the contract that holds it today, and the model of its log returns. */
export interface Nearby {
  readonly expiry: Day;
  readonly price: number;
  /** In a market that moves by differences, prices and their changes stand for log prices and returns. */
  readonly isPlain: boolean;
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

const isRanked = ({ day, expiries, settles }: Curve, index: number, isPlain: boolean): boolean =>
  expiries[index]! - day > EXPIRING_DAYS && (isPlain || settles[index]! > 0);

const isPlainIn = ({ portfolio }: SchemeRequest, market: string): boolean =>
  movesByDifferences(historyOf(portfolio.data, market), portfolio.asOf, PLAIN_DAYS.fit);

function noRankedContract(market: string, day: Day): Failure {
  return new Failure(
    'insufficient-data',
    `${market} has no contract with a positive price and over ${EXPIRING_DAYS} days to run on ${toIso(day)}.`,
    'Choose a scheme that takes no logarithms, such as FHS.',
  );
}

function rankedMove(market: string, { from, to, contracts }: CurveMove, isPlain: boolean): RankedMove {
  const ranked = listPairs(contracts).filter(
    ({ expiry, opening, closing }) => expiry - from > EXPIRING_DAYS && (isPlain || (opening > 0 && closing > 0)),
  );
  if (ranked.length === 0) throw noRankedContract(market, to);
  return {
    logPrices: ranked.map(({ opening }) => (isPlain ? opening : Math.log(opening))),
    logReturns: ranked.map(({ opening, closing }) => (isPlain ? closing - opening : Math.log(closing / opening))),
  };
}

/** A past day with fewer ranks than today lends its last to those beyond. */
function rankFitter(moves: readonly RankedMove[]): (rank: number) => GarchFit {
  const [returns, logPrices] = [new Float64Array(moves.length), new Float64Array(moves.length)];
  return (rank) => {
    for (let i = 0; i < moves.length; i++) {
      const move = moves[i]!;
      const index = Math.min(rank, move.logReturns.length - 1);
      returns[i] = move.logReturns[index]!;
      logPrices[i] = move.logPrices[index]!;
    }
    return fitGarch(returns, logPrices);
  };
}

const rankedMoves = pastMoves<RankedMove, CurveMove>();
const rankedDays = cache<(day: Day) => boolean>();
const models = cache<NearbyModels>();

/** The same contracts as the quadratic curve is fitted to: out to a year, or to the portfolio's longest delivery. */
function fitNearbys(request: SchemeRequest, section: CurveSection, moves: CurveMove[]): Nearby[] {
  const [{ portfolio }, { market }] = [request, section];
  const isPlain = isPlainIn(request, market);
  const { curve } = marketCurveOn(portfolio.data, market, portfolio.asOf);
  const furthest = curve.day + reachOf(section);
  const indices = [...curve.expiries.keys()].filter(
    (i) => isRanked(curve, i, isPlain) && !(curve.expiries[i - 1]! >= furthest),
  );
  if (indices.length === 0) throw noRankedContract(market, curve.day);
  const ranked = moves.map(
    rankedMoves(portfolio.data, `${market} ${isPlain}`, (move) => rankedMove(market, move, isPlain)),
  );
  const fitRank = rankFitter(ranked);
  return indices.map((index, rank) => ({
    expiry: curve.expiries[index]!,
    price: curve.settles[index]!,
    isPlain,
    fit: fitRank(rank),
  }));
}

function noticesOf(market: string, moves: readonly CurveMove[], nearbys: readonly Nearby[]): Notice[] {
  const negative = moves.filter(({ contracts }) => !contracts.allPositive).map(({ to }) => to);
  const failed = nearbys.flatMap(({ fit }, rank) => (fit.converged ? [] : rank + 1));
  return [
    negative.length > 0 && !nearbys[0]!.isPlain && notice('no-log-returns', { market, dates: datesOf(negative) }),
    failed.length > 0 && notice('garch-not-converged', { market, nearbys: failed }),
  ].filter((found) => found !== false);
}

function fitMarkets(request: SchemeRequest): NearbyModels {
  const { portfolio, settings, progress } = request;
  const groups = curvesOf(portfolio);
  const hasRanks = groups.map(({ market }) => {
    const isPlain = isPlainIn(request, market);
    function isRankedOn(day: Day): boolean {
      const { curve } = marketCurveOn(portfolio.data, market, day);
      return curve.expiries.some((_, i) => isRanked(curve, i, isPlain));
    }
    return rankedDays(portfolio.data, [isPlain], () => memoised(isRankedOn), market);
  });
  const window = windowOf(portfolio.data, portfolio, {
    size: settings.window,
    accepts: (day, market) => hasRanks[market]!(day),
  });
  const notices = [...window.notices];
  const nearbys = groups.map((group, market) => {
    progress(market / groups.length);
    const moves = window.moves.map(({ curves }) => curves[market]!);
    const fitted = fitNearbys(request, group, moves);
    notices.push(...noticesOf(group.market, moves, fitted));
    return fitted;
  });
  return { ...window, notices, nearbys };
}

/** Mean reversion with GARCH errors for each nearby. The two schemes that use these fits share them. */
export function nearbyModelsOf(request: SchemeRequest): NearbyModels {
  return models(request.portfolio.data, windowInputsOf(request), () => fitMarkets(request));
}
