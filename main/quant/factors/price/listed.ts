import type { Day } from '../../../../shared/domain/dates.ts';
import type { PricePairs } from '../../market/curve-move.ts';
import { movesByDifferences } from '../../market/differences.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { isSeasonal } from '../../market/seasons.ts';
import { reusedRoom } from '../../numerics/room.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { CurveSection, Replay } from '../factor.ts';
import { StandIns, type Listing } from './stand-ins.ts';

/** False for quotes at constant maturities, whose expiries move on with the date. */
export function hasContracts(history: History, day: Day): boolean {
  const index = indexOnOrBefore(history, day);
  if (index < 1) return true;
  const [before, now] = [curveAt(history, index - 1), curveAt(history, index)];
  return now.expiries[0]! - now.day !== before.expiries[0]! - before.day;
}

/** What a price gains from the move of the pair at an index. A `price` of 0 asks for the plain change. */
export function changeOf({ prices, toClose, least }: PricePairs, index: number, price: number): number {
  const open = prices[index]!;
  const close = prices[index + toClose]!;
  return price > 0 && open > least && close > least ? (price * (close - open)) / open : close - open;
}

/** A price as a blend of two of today's contracts, which are given by their places among those in use. */
interface Blend {
  /** Its index in the section. */
  readonly factor: number;
  readonly near: number;
  readonly far: number;
  readonly farShare: number;
  /** The blend of their settlements, or 0 if it moves by plain changes. */
  readonly base: number;
}

/** Some prices of one market in terms of the listed contracts that still trade after a day. */
export interface ListedPrices {
  readonly listing: Listing;
  readonly blends: readonly Blend[];
  /** The settlement of each contract in use, or 0 if it moves by plain changes. */
  readonly prices: Float64Array;
  readonly standIns: StandIns;
}

/** `factors` are indices in the section. Those that have delivered by `day` are left out. */
export function listedPrices(
  section: CurveSection,
  history: History,
  factors: readonly number[],
  day: Day,
): ListedPrices {
  const { expiries, settles } = curveAt(history, indexOnOrBefore(history, section.asOf));
  const last = expiries.length - 1;
  const first = Math.min(lowerBound(expiries, day + 1), last);
  const isPlain = movesByDifferences(history, section.asOf);
  const priceOf = (contract: number): number => (isPlain ? 0 : Math.max(settles[contract]!, 0));
  const used: number[] = [];
  const placeOf = (contract: number): number =>
    used.includes(contract) ? used.indexOf(contract) : used.push(contract) - 1;

  const blends = factors
    .filter((factor) => section.factors[factor]!.delivery > day)
    .map((factor): Blend => {
      const { delivery } = section.factors[factor]!;
      const far = Math.min(lowerBound(expiries, delivery), last);
      const near = far > first && expiries[far]! > delivery ? far - 1 : far;
      const farShare = near === far ? 1 : (delivery - expiries[near]!) / (expiries[far]! - expiries[near]!);
      const [low, high] = [priceOf(near), priceOf(far)];
      const base = Math.min(low, high) > 0 ? low + farShare * (high - low) : 0;
      return { factor, near: placeOf(near), far: placeOf(far), farShare, base };
    });
  const listing = { expiries, first, last };
  return {
    listing,
    blends,
    prices: new Float64Array(used.map(priceOf)),
    standIns: new StandIns(listing, new Int32Array(used), isSeasonal(history, section.asOf)),
  };
}

const room = reusedRoom();

function addBlend(values: Float64Array, start: number, changes: Float64Array, width: number, blend: Blend): void {
  const { farShare, base } = blend;
  const near = blend.near * width;
  const far = blend.far * width;
  for (let path = 0; path < width; path++) {
    const value = values[start + path]!;
    const change = changes[near + path]! + farShare * (changes[far + path]! - changes[near + path]!);
    values[start + path] = value + change * (base > 0 && value > 0 ? value / base : 1);
  }
}

/** For a section that starts at index `first`, and the market at index `market` of the moves. */
export function listedReplay({ blends, prices, standIns }: ListedPrices, first: number, market: number): Replay {
  const { owners, ranks, weights } = standIns;
  return (values, moves, scales) => {
    const width = moves.length;
    const changes = room(prices.length * width);
    for (let path = 0; path < width; path++) {
      const pairs = moves[path]!.curves[market]!.contracts;
      standIns.match(pairs, pairs.expiryHash);
      for (let i = 0; i < standIns.count; i++) {
        const owner = owners[i]!;
        changes[owner * width + path]! +=
          scales[path]! * weights[i]! * changeOf(pairs, pairs.first + ranks[i]!, prices[owner]!);
      }
    }
    for (const blend of blends) addBlend(values, (first + blend.factor) * width, changes, width, blend);
  };
}
