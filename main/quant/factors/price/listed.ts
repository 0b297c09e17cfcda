import { cache } from '../../../../shared/domain/cache.ts';
import type { Day } from '../../../../shared/domain/dates.ts';
import { movesByDifferences } from '../../market/differences.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import type { RankChanges } from '../../market/rank-changes.ts';
import { isSeasonal } from '../../market/seasons.ts';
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
  readonly asOf: Day;
  readonly listing: Listing;
  readonly blends: readonly Blend[];
  /** The settlement of each contract in use, or 0 if it moves by plain changes. */
  readonly prices: Float64Array;
  readonly standIns: StandIns;
}

function newListedPrices(section: CurveSection, history: History, factors: readonly number[], day: Day): ListedPrices {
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
    asOf: section.asOf,
    listing,
    blends,
    prices: new Float64Array(used.map(priceOf)),
    standIns: new StandIns(listing, new Int32Array(used), isSeasonal(history, section.asOf)),
  };
}

const knownPrices = cache<ListedPrices>();

/** `factors` are indices in the section. Those that have delivered by `day` are left out. */
export function listedPrices(
  section: CurveSection,
  history: History,
  factors: readonly number[],
  day: Day,
): ListedPrices {
  const make = (): ListedPrices => newListedPrices(section, history, factors, day);
  return knownPrices(section.factors, [history, section.asOf, day, ...factors], make);
}

const known = cache<Map<number, Float64Array>>();

/** What each contract in use gains in each past move. That depends on no portfolio, so all on the same moves share it. */
export function contractChanges({ asOf, listing, prices, standIns }: ListedPrices, past: RankChanges): Float64Array[] {
  const byContract = known(past, [asOf], () => new Map(), String(listing.first));
  const { contracts, owners, ranks, weights } = standIns;
  const { pairs, ends } = past;
  const missing = Array.from(contracts, (contract) =>
    byContract.has(contract) ? undefined : new Float64Array(pairs.length),
  );
  if (missing.some(Boolean)) {
    for (let move = 0; move < pairs.length; move = ends[move]!) {
      standIns.match(pairs[move]!);
      for (let i = 0; i < standIns.count; i++) {
        const changes = missing[owners[i]!];
        if (changes) past.add(changes, weights[i]!, prices[owners[i]!]!, ranks[i]!, move, ends[move]!);
      }
    }
    missing.forEach((changes, i) => changes && byContract.set(contracts[i]!, changes));
  }
  return Array.from(contracts, (contract) => byContract.get(contract)!);
}

function addBlend(
  values: Float64Array,
  start: number,
  picks: Int32Array,
  scales: Float64Array,
  changes: readonly Float64Array[],
  blend: Blend,
): void {
  const { farShare, base } = blend;
  const near = changes[blend.near]!;
  const far = changes[blend.far]!;
  const perBase = base > 0 ? 1 / base : 0;
  for (let path = 0; path < picks.length; path++) {
    const value = values[start + path]!;
    const pick = picks[path]!;
    const change = near[pick]! + farShare * (far[pick]! - near[pick]!);
    values[start + path] = value + scales[path]! * change * (base > 0 && value > 0 ? value * perBase : 1);
  }
}

/** For a section that starts at index `first`. */
export function listedReplay(listed: ListedPrices, first: number, past: RankChanges): Replay {
  const changes = contractChanges(listed, past);
  return (values, picks, scales) => {
    listed.blends.forEach((blend) =>
      addBlend(values, (first + blend.factor) * picks.length, picks, scales, changes, blend),
    );
  };
}
