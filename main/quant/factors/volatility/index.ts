import { memoised, once, perObject } from '../../../../shared/domain/cache.ts';
import { toDay, type Day } from '../../../../shared/domain/dates.ts';
import { groupedBy } from '../../../../shared/domain/grouped-by.ts';
import { notice, type Notice } from '../../../../shared/domain/notices/index.ts';
import { shocksOn, type StressTest } from '../../../../shared/domain/risk/stress.ts';
import type { CurveMove } from '../../market/curve-move.ts';
import { indexOfMarket, type JointMove } from '../../market/joint-moves.ts';
import { marketCurveOn, markingSurfaceOn, type MarketData } from '../../market/market-data.ts';
import { pricesFrom } from '../../market/surfaces/realised.ts';
import { smileAt, type SmileAt } from '../../market/surfaces/surface.ts';
import { reusedRoom } from '../../numerics/room.ts';
import { expm1 } from '../../numerics/series.ts';
import {
  replayOnce,
  type FactorKind,
  type FactorSet,
  type Replay,
  type Replaying,
  type Section,
  type VolatilityFactor,
} from '../factor.ts';
import { isWorthNotice, type Period } from '../past-moves.ts';
import { flatChanges, tenorMultiple, volatilityMoves } from './moves.ts';
import { Strikes, volatilitySectionsOf } from './smiles.ts';

type Volatilities = Section<VolatilityFactor>;

/** A move is read at multiples of this log moneyness, each when first needed, and is linear between them. */
const [KNOT_SPACING, MIDDLE_KNOT] = [0.025, 120];

/** How far a past move shifted the log moneyness of a fixed strike, on a future with some days to run. */
function shiftIn({ from, contracts }: CurveMove, tenor: number): number {
  const [open, close] = pricesFrom(contracts, from + tenor);
  return open > 0 && close > 0 ? Math.log(open / close) : 0;
}

/** The same change, worked out once for each knot. */
function atKnots(change: SmileAt): SmileAt {
  const atKnot = memoised((knot: number) => change(knot * KNOT_SPACING));
  return (logMoneyness) => atKnot(Math.round(logMoneyness / KNOT_SPACING));
}

type Move = Period & Partial<JointMove>;

const room = reusedRoom();

function grow(
  values: Float64Array,
  start: number,
  logChanges: Float64Array,
  multiple: number,
  lifts: Float64Array,
): void {
  for (let path = 0; path < lifts.length; path++)
    values[start + path]! *= 1 + expm1(multiple * logChanges[path]! + lifts[path]!);
}

function smileMover(
  section: Volatilities,
  data: MarketData,
  curve: number | undefined,
  repeats: boolean,
): (values: Float64Array, width: number, path: number, move: Move, scale: number, lift: number, day: Day) => void {
  const { first, factors, market, whole } = section;
  const moveOver = volatilityMoves(data, market);
  const strikes = new Strikes(section);
  const expiries = Int32Array.from(factors, ({ expiry }) => expiry);
  const [ratios, readIn] = [new Float64Array(2 * MIDDLE_KNOT + 2), new Float64Array(2 * MIDDLE_KNOT + 2)];
  let reading = 0;
  function ratioAt(knot: number, change: SmileAt, scale: number, lift: number): number {
    if (readIn[knot] !== reading) {
      readIn[knot] = reading;
      ratios[knot] = 1 + expm1(scale * change((knot - MIDDLE_KNOT) * KNOT_SPACING) + lift);
    }
    return ratios[knot]!;
  }
  const deliveries = Int32Array.from(factors, ({ struck }) => (curve === undefined ? 0 : (struck?.delivery ?? 0)));
  function changeOf(i: number, move: Move, day: Day): SmileAt {
    const past = moveOver(move);
    const shift = deliveries[i] === 0 ? 0 : shiftIn(move.curves![curve!]!, deliveries[i]! - day);
    const change = past.changeAt(expiries[i]! - day, shift);
    // Realised volatility has no smile to slide along, so today's serves.
    const smile = past.source === 'realised' && shift !== 0 ? factors[i]!.smile : undefined;
    return smile ? (at) => change(at) + Math.log(smile(at + shift) / smile(at)) : change;
  }
  const kept = new Map<object, SmileAt[]>();
  function keptChangeOf(i: number, move: Move): SmileAt {
    if (!kept.has(move)) kept.set(move, []);
    return (kept.get(move)![i] ??= atKnots(changeOf(i, move, section.asOf)));
  }
  return (values, width, path, move, scale, lift, day) => {
    let change: SmileAt | undefined;
    for (let i = 0; i < expiries.length; i++) {
      if (expiries[i]! <= day) continue;
      if (!change || expiries[i] !== expiries[i - 1] || deliveries[i] !== deliveries[i - 1]) {
        change = repeats && day === section.asOf ? keptChangeOf(i, move) : changeOf(i, move, day);
        reading++;
      }
      const moneyness =
        curve === undefined ? strikes.logMoneyness(i, values, width, path) : strikes.logMoneyness(i, whole.today);
      const along = Math.min(Math.max(moneyness / KNOT_SPACING + MIDDLE_KNOT, 0), 2 * MIDDLE_KNOT);
      const knot = along | 0;
      const low = ratioAt(knot, change, scale, lift);
      values[(first + i) * width + path]! *=
        along === knot ? low : low + (along - knot) * (ratioAt(knot + 1, change, scale, lift) - low);
    }
  };
}

const flatChangesOf = (
  { factors, market }: Volatilities,
  data: MarketData,
  moves: readonly Move[],
): Float64Array | undefined => (factors.some(({ smile }) => smile) ? undefined : flatChanges(data, market, moves));

const hasGaps = perObject((changes: Float64Array) => changes.includes(NaN));

/** The one change in each move of which the log of every volatility takes a fixed multiple, if all the moves have one. */
export function changesWithoutShape(section: Volatilities, { data, moves }: Replaying): Float64Array | undefined {
  const changes = flatChangesOf(section, data, moves);
  return changes && !hasGaps(changes) ? changes : undefined;
}

/**
 * Multiplies each volatility by the change at its tenor, and at the moneyness to which prices have moved. With `curve`,
 * the index of the market in the moves, it is the change at a fixed strike of today's moneyness instead.
 */
function replayOf(
  section: Volatilities,
  data: MarketData,
  moves: readonly Move[],
  curve?: number,
  repeats = false,
): Replay {
  const { first, factors } = section;
  const moveSmiles = once(() => smileMover(section, data, curve, repeats));
  const changes = flatChangesOf(section, data, moves);
  return (values, picks, scales, day, lifts = new Float64Array(picks.length)) => {
    const width = picks.length;
    const both = room(2 * width);
    const [flat, flatLifts] = [both.subarray(0, width), both.subarray(width, 2 * width)];
    for (let path = 0; path < width; path++) {
      const change = changes ? changes[picks[path]!]! : NaN;
      if (Number.isNaN(change))
        moveSmiles()(values, width, path, moves[picks[path]!]!, scales[path]!, lifts[path]!, day);
      else {
        flat[path] = scales[path]! * change;
        flatLifts[path] = lifts[path]!;
      }
    }
    if (!changes) return;
    for (let i = 0; i < factors.length; i++) {
      const tenor = factors[i]!.expiry - day;
      if (tenor > 0) grow(values, (first + i) * width, flat, tenorMultiple(tenor), flatLifts);
    }
  };
}

/** The later day's surface over today's, at each strike. A market with no surface has nothing to observe. */
function observed({ market, asOf, factors }: Volatilities, data: MarketData, day: Day): number[] {
  const later = markingSurfaceOn(data, market, day);
  const [before, after] = [marketCurveOn(data, market, asOf), marketCurveOn(data, market, day)];
  return factors.map(({ smile, expiry, struck }) => {
    if (!smile || !later || expiry <= day) return 1;
    const [was = 0, is = 0] = struck
      ? [before, after].map((curve) => struck.strike / (curve.price(struck.delivery) ?? 0))
      : [1, 1];
    return smileAt(later, expiry)(Math.log(is > 0 && is < Infinity ? is : was)) / smile(Math.log(was));
  });
}

export const volatility: FactorKind<VolatilityFactor> = {
  observed,
  replay: (section, { data, markets, moves, strikes, repeats }) =>
    replayOf(section, data, moves, strikes ? indexOfMarket(markets, section.market) : undefined, repeats),
  shock(section, data, test, values) {
    for (const shock of shocksOn(test, section.market)) {
      if (shock.kind === 'replay')
        replayOnce(replayOf(section, data, [{ from: toDay(shock.from), to: toDay(shock.to) }]), values, section.asOf);
      for (let i = section.first; i < section.end; i++) values[i]! *= 1 + shock.volatility / 100;
    }
  },
  gaps({ market }, data, moves) {
    const moveOver = volatilityMoves(data, market);
    const counts = { own: 0, proxy: 0, realised: 0 };
    if (data.surfaces.has(market)) for (const move of moves) counts[moveOver(move).source]++;
    else counts.realised = moves.length;
    const proxies = { proxy: data.surfaces.get(market)?.proxy?.market, realised: undefined };
    return (['proxy', 'realised'] as const)
      .filter((source) => isWorthNotice(counts[source], moves.length))
      .map((source) =>
        notice('volatility-stand-in', { market, proxy: proxies[source], count: counts[source], of: moves.length }),
      );
  },
};

/** For a backtest: the markets whose volatility moves in its forecasts, and cannot in its P&L. */
export const unobservedVolatilities = (set: FactorSet): Notice[] =>
  volatilitySectionsOf(set).flatMap(({ market, factors }) =>
    factors[0]!.smile ? [] : notice('volatility-unobserved', { market }),
  );

const MOST_NAMED = 4;

function volatilityIn(markets: readonly string[]): string {
  if (markets.length === 1) return `${markets[0]} volatility`;
  const named = `${markets.slice(0, -1).join(', ')} and ${markets.at(-1)}`;
  return `volatility in ${markets.length > MOST_NAMED ? `${markets.length} markets` : named}`;
}

/** `NG volatility from realised`, for each source of the markets that a replay moves without a surface of their own. */
export function standInsOf(set: FactorSet, data: MarketData, test: StressTest): string[] {
  const standIns = volatilitySectionsOf(set).flatMap(({ market }) =>
    shocksOn(test, market).flatMap((shock) => {
      if (shock.kind !== 'replay') return [];
      const { source } = volatilityMoves(data, market)({ from: toDay(shock.from), to: toDay(shock.to) });
      if (source === 'own') return [];
      return { market, source: source === 'proxy' ? data.surfaces.get(market)!.proxy!.market : source };
    }),
  );
  return [...groupedBy(standIns, ({ source }) => source)].map(
    ([source, own]) => `${volatilityIn(own.map(({ market }) => market))} from ${source}`,
  );
}
