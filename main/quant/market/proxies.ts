import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import { covariance } from '../numerics/statistics.ts';
import { shiftedMove, type CurveMove } from './curve-move.ts';
import { isDifferential } from './differences.ts';
import type { History } from './history.ts';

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
  readonly fit?: { readonly beta: number; readonly correlation: number; readonly shared: readonly number[] };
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
  return xx * yy > 0
    ? { beta: xy / xx, correlation: xy / Math.sqrt(xx * yy), shared }
    : { beta: 0, correlation: 0, shared };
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
    .flatMap((one) => (one.fit ? { one, explained: (one.fit.correlation ** 2 + 1e-9) * covers(one.source) } : []))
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
