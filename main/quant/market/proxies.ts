import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import { lowerBound } from '../numerics/search.ts';
import { covariance } from '../numerics/statistics.ts';
import { moveOver, shiftedMove, type CurveMove } from './curve-move.ts';
import { isDifferential } from './differences.ts';
import { indexOnOrBefore, type History } from './history.ts';
import { historyOf, type MarketData } from './market-data.ts';
import { unionCalendar } from './union-calendar.ts';

/** Fewer moves than this say nothing of how two markets are related. */
const FEWEST_SHARED = 20;

/** One market's moves over a list of days that several share. Undefined where it has no prices. */
export interface MarketMoves {
  readonly history: History;
  readonly moves: readonly (CurveMove | undefined)[];
}

/** A market whose moves stand in where another has none. */
export interface Proxy {
  readonly source: MarketMoves;
  /** False when the user has named none, and this is the likeliest of the markets at hand. */
  readonly chosen: boolean;
  /** Undefined when the two share too few moves, so that the proxy's are taken as they are. */
  readonly fit?: { readonly beta: number; readonly rho: number; readonly shared: readonly number[] };
}

/** The change of the first contract with at least `tenor` days to run: relative, or plain for a differential. */
export function changeAt(history: History, { from, contracts }: CurveMove, tenor: number): number {
  const { expiries, prices, first, last, toClose } = contracts;
  let i = first;
  while (i < last && expiries[i]! < from + tenor) i++;
  const [open, close] = [prices[i]!, prices[i + toClose]!];
  if (isDifferential(history)) return close - open;
  return Math.min(open, close) > 0 ? close / open - 1 : 0;
}

function fitOf(own: MarketMoves, source: MarketMoves, tenor: number): Proxy['fit'] {
  const both = [...own.moves.keys()].filter((day) => own.moves[day] && source.moves[day]);
  // In whole blocks, so that the made-up moves do not change with every new day.
  const shared = both.slice(0, both.length - (both.length % FEWEST_SHARED));
  if (shared.length === 0) return undefined;
  const changes = ({ history, moves }: MarketMoves): number[] =>
    shared.map((day) => changeAt(history, moves[day]!, tenor));
  const [x, y] = [changes(source), changes(own)];
  const [xy, xx, yy] = [covariance(x, y), covariance(x, x), covariance(y, y)];
  return xx * yy > 0 ? { beta: xy / xx, rho: xy / Math.sqrt(xx * yy), shared } : { beta: 0, rho: 0, shared };
}

/**
 * The proxy that a market's specification names, or else the one of `others` that explains most of what is missing:
 * the square of its correlation, times the days that it `covers`. They are compared at `tenor` days from expiry.
 */
export function proxyFor(
  own: MarketMoves,
  others: readonly MarketMoves[],
  tenor: number,
  covers: (other: MarketMoves) => number,
): Proxy {
  const { id, proxy } = own.history.market;
  const named = others.find(({ history, moves }) => history.market.id === proxy && moves.some(Boolean));
  if (named) return { source: named, chosen: true, fit: fitOf(own, named, tenor) };
  const [best] = others
    .map((source) => ({ source, chosen: false, fit: fitOf(own, source, tenor) }))
    .flatMap((one) => (one.fit ? { one, explained: (one.fit.rho ** 2 + 1e-9) * covers(one.source) } : []))
    .sort((a, b) => b.explained - a.explained);
  if (best) return best.one;
  throw new Failure(
    'insufficient-data',
    `${id} has ${countOf(own.moves.filter(Boolean).length, 'daily move')} in the window, and needs ${FEWEST_SHARED} on the same days as another market for a proxy to be found.`,
    `Import more prices, or choose a proxy for ${id} under Market data, Specification.`,
  );
}

/**
 * A market's moves with none missing. A missing one is a move of its own from another day, shifted in parallel by beta
 * times the difference between the proxy's moves on the two days. So it follows the proxy as closely as the market
 * does and no more, and neither a hedge against the proxy nor a calendar spread looks free of risk.
 */
export function filledMoves(own: MarketMoves, { source, fit }: Proxy, tenor: number): CurveMove[] {
  const pool = fit?.shared ?? [...source.moves.keys()].filter((day) => source.moves[day]);
  const sourceChange = (move: CurveMove): number => changeAt(source.history, move, tenor);
  return own.moves.map((move, day) => {
    if (move) return move;
    const lent = source.moves[day];
    const other = pool.at((day - pool[0]!) % pool.length)!;
    if (!fit) return lent ?? source.moves[other]!;
    const shift = lent ? fit.beta * (sourceChange(lent) - sourceChange(source.moves[other]!)) : 0;
    return shiftedMove(own.moves[other]!, shift, isDifferential(own.history));
  });
}

/** The daily moves that a proxy for a stress test is fitted to. */
const MOVES_FITTED = 1000;

const fits = cache<Proxy[]>();

/** The other markets of the data as proxies, the chosen one or else the most correlated first. */
function rankedProxies(data: MarketData, market: string, asOf: Day, tenor: number): Proxy[] {
  const ids = [...data.histories.keys()];
  const { days, markets } = unionCalendar(data, ids);
  const end = lowerBound(days, asOf + 1);
  const latest = [...days.keys()].slice(Math.max(end - MOVES_FITTED, 1), end);
  const all = markets.map((one) => ({
    history: one.history,
    moves: latest.map((at) =>
      Math.min(one.reaches[at - 1]!, one.reaches[at]!) >= 0 ? one.move(at - 1, at) : undefined,
    ),
  }));
  const own = all[ids.indexOf(market)]!;
  const merit = ({ chosen, fit }: Proxy): number => (chosen ? 2 : Math.abs(fit!.rho));
  return all
    .filter((source) => source !== own)
    .map((source) => ({
      source,
      chosen: source.history.market.id === own.history.market.proxy,
      fit: fitOf(own, source, tenor),
    }))
    .filter(({ chosen, fit }) => chosen || fit)
    .sort((a, b) => merit(b) - merit(a));
}

/**
 * For a market with no prices over a past stretch: its proxy, and beta times that proxy's change at `tenor`. Undefined
 * when it has prices, or no other market has.
 */
export function proxyChange(
  data: MarketData,
  { market, asOf, tenor }: { market: string; asOf: Day; tenor: number },
  from: Day,
  to: Day,
): { proxy: string; change: number } | undefined {
  const history = historyOf(data, market);
  const start = indexOnOrBefore(history, from);
  if (start >= 0 && indexOnOrBefore(history, to) > start) return undefined;
  for (const { source, fit } of fits(data, [asOf, tenor], () => rankedProxies(data, market, asOf, tenor), market)) {
    const move = moveOver(source.history, from, to);
    if (move)
      return { proxy: source.history.market.id, change: (fit?.beta ?? 1) * changeAt(source.history, move, tenor) };
  }
  return undefined;
}
