import { weekdaysBetween, type Day } from '../../../../shared/domain/dates.ts';
import type { PricePairs } from '../../market/curve-move.ts';
import { historyOf } from '../../market/market-data.ts';
import { rankChanges, type RankChanges } from '../../market/rank-changes.ts';
import { meanSize } from '../../numerics/statistics.ts';
import type { CurveSection, PnlSeries, Replaying } from '../factor.ts';
import { replayedAlone } from '../index.ts';
import { addGains } from '../paths.ts';
import { contractChanges, hasContracts, listedPrices, type ListedPrices } from './listed.ts';

/** What the prices gain for a rise of 1 in each contract in use. */
function contractDeltas({ today }: CurveSection, { blends, prices }: ListedPrices, deltas: Float64Array): Float64Array {
  const totals = new Float64Array(prices.length);
  for (const { factor, near, far, farShare, base } of blends) {
    const delta = deltas[factor]! * (base > 0 && today[factor]! > 0 ? today[factor]! / base : 1);
    totals[near]! += (1 - farShare) * delta;
    totals[far]! += farShare * delta;
  }
  return totals;
}

/** The rank of the contract with this expiry, or 0 if it was not quoted. */
function rankOf({ expiries, first, last }: PricePairs, expiry: Day): number {
  let i = first;
  while (i < last && expiries[i]! < expiry) i++;
  return expiries[i] === expiry ? i - first : 0;
}

/**
 * Adds to `totals` the P&L of the matched stand-ins over the moves from `from` up to `to`, which quote the same contracts.
 * The stand-ins stood `offset` ranks further out then.
 */
function addContractGains(
  totals: Float64Array,
  past: RankChanges,
  from: number,
  to: number,
  offset: number,
  { standIns: { count, owners, ranks, weights }, prices }: ListedPrices,
  deltas: Float64Array,
): void {
  const furthest = past.pairs[from]!.last - past.pairs[from]!.first;
  for (let i = 0; i < count; i++) {
    const price = prices[owners[i]!]!;
    const delta = deltas[owners[i]!]! * weights[i]!;
    const rank = ranks[i]! + offset;
    past.add(totals, delta, price, Math.min(rank, furthest), from, to);
    if (rank <= furthest) continue;
    // A contract that was not yet listed keeps its rank's distance from the last that was.
    past.add(totals, delta, price, Math.min(ranks[i]!, furthest), from, to);
    past.add(totals, -delta, price, furthest - offset, from, to);
  }
}

function tenorGains(section: CurveSection, replaying: Replaying, deltas: Float64Array, day: Day): Float64Array {
  const [values, pnl] = [replayedAlone(section, replaying, day), new Float64Array(replaying.moves.length)];
  section.today.forEach((price, i) => addGains(pnl, deltas[i]!, values, i * pnl.length, price));
  return pnl;
}

/** Undefined if any price takes the move at its tenor. */
function asListed(section: CurveSection, { data, tenors }: Replaying, day: Day): ListedPrices | undefined {
  const history = historyOf(data, section.market);
  if (!hasContracts(history, section.asOf) || (tenors && section.factors.some(({ keepsTenor }) => keepsTenor)))
    return undefined;
  return listedPrices(section, history, [...section.factors.keys()], day);
}

/** The P&L that `deltas`, one for each price of the section, make in each past move, as it would be replayed on `day`. */
export function replayedGains(
  section: CurveSection,
  replaying: Replaying,
  deltas: Float64Array,
  day: Day,
): Float64Array {
  const listed = asListed(section, replaying, day);
  if (!listed) return tenorGains(section, replaying, deltas, day);
  const [held, pnl] = [contractDeltas(section, listed, deltas), new Float64Array(replaying.moves.length)];
  const changes = contractChanges(listed, rankChanges(replaying, section.market));
  changes.forEach((own, i) => addGains(pnl, held[i]!, own, 0, 0));
  return pnl;
}

/** Those gains, with what a filter needs to know of the contracts behind them. */
export function priceSeries(section: CurveSection, replaying: Replaying, deltas: Float64Array, day: Day): PnlSeries {
  const [pnl, listed] = [replayedGains(section, replaying, deltas, day), asListed(section, replaying, day)];
  if (!listed) return { pnl };
  const { listing, prices, standIns } = listed;
  const held = contractDeltas(section, listed, deltas);
  const past = rankChanges(replaying, section.market);
  const { moves, pairs, ends } = past;
  const count = moves.length;
  const fronts = new Int32Array(count + 1).fill(listing.expiries[listing.first]!);
  for (let move = 0; move < count; move = ends[move]!)
    fronts.fill(pairs[move]!.expiries[pairs[move]!.first]!, move, ends[move]);

  // The contracts in use ascend, so the front is the first if it is one of them.
  standIns.match(listing);
  const holdsFront = standIns.count > 0 && standIns.ranks[0] === 0;
  return {
    pnl,
    contracts: {
      fronts,
      inFront: holdsFront ? Math.abs(held[0]! * (prices[0] || 1)) : 0,
      frontPnlSize: () => Math.abs(held[0]!) * meanSize(contractChanges(listed, past)[0]!),
      daysLeft: (move) => weekdaysBetween(moves[move]!.from, fronts[move]!),
      addOwnPnl(totals, from, to, of) {
        standIns.match(pairs[of] ?? listing);
        for (let move = from; move < to; move = ends[move]!) {
          addContractGains(
            totals,
            past,
            move,
            Math.min(ends[move]!, to),
            rankOf(pairs[move]!, fronts[of]!),
            listed,
            held,
          );
        }
      },
    },
  };
}
