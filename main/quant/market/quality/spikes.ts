import { countOf } from '../../../../shared/domain/format.ts';
import { flagsByDay, labelOf, middleOf, NO_QUOTE, priceText, quoteAt, type Flag, type Scan } from './scan.ts';

/** In usual moves: the size of a spike that the neighbouring contracts may share. */
const SHARED_SPIKE = 10;
/** The same for the part of a move that they do not share. The ends of a curve, gas, power and basis stray more. */
const LONE_SPIKE = 2;
const LONE_SPIKE_AT_END = 6;
/** The usual move is the median over this many days on each side, and at least this share of the price. */
const USUAL_DAYS = 15;
const LEAST_USUAL_MOVE = 0.003;

/** The change to a quote from the day before, or with `scan.next`, from the day after. NaN where there is none. */
function riseOver({ settles }: Scan, links: Int32Array, quote: number): number {
  return links[quote] === NO_QUOTE ? NaN : settles[quote]! - settles[links[quote]!]!;
}

function usualMove(scan: Scan, quote: number): number {
  const moves: number[] = [];
  for (const links of [scan.previous, scan.next]) {
    let at = links[quote]!;
    for (let step = 0; step < USUAL_DAYS && at !== NO_QUOTE && links[at] !== NO_QUOTE; step++, at = links[at]!) {
      moves.push(Math.abs(riseOver(scan, links, at)));
    }
  }
  return moves.length < USUAL_DAYS / 3 ? Infinity : middleOf(moves)!;
}

/** How far a contract's rise lies outside the range of two other contracts' rises. */
function riseBeyond(scan: Scan, links: Int32Array, quote: number, left: number, right: number): number {
  const rise = riseOver(scan, links, quote);
  const one = riseOver(scan, links, left);
  const other = riseOver(scan, links, right);
  return rise - Math.min(Math.max(rise, Math.min(one, other)), Math.max(one, other));
}

/** The part of a move that the next day takes back, or zero if that is under half. */
function reversed(overBefore: number, overAfter: number): number {
  const share = overAfter / overBefore;
  return share > 0.5 && share < 2 ? Math.min(Math.abs(overBefore), Math.abs(overAfter)) : 0;
}

/** The size of a quote's spike over the size that is flagged. The latest day is judged without a day after. */
function spikeScore(scan: Scan, index: number, quote: number): number {
  const { previous, starts, settles } = scan;
  const after = index === scan.days.length - 1 ? previous : scan.next;
  let size = reversed(riseOver(scan, previous, quote), riseOver(scan, after, quote)) / SHARED_SPIKE;
  const first = starts[index]!;
  const last = starts[index + 1]! - 1;
  if (last - first >= 2) {
    const left = quote === first ? quote + 2 : quote - 1;
    const right = quote === last ? quote - 2 : quote + 1;
    const lone = reversed(riseBeyond(scan, previous, quote, left, right), riseBeyond(scan, after, quote, left, right));
    const strays = quote === first || quote === last || scan.market.delivery !== null || scan.market.parent !== null;
    size = Math.max(size, lone / (strays ? LONE_SPIKE_AT_END : LONE_SPIKE));
  }
  if (size === 0) return 0;
  const least = LEAST_USUAL_MOVE * Math.abs(settles[previous[quote]!]!);
  return size <= least ? 0 : size / Math.max(usualMove(scan, quote), least);
}

/** Most quotes move too little, and too like their neighbour, for `spikeScore` to find anything. */
function isQuiet({ previous, settles }: Scan, quote: number, isFirst: boolean): boolean {
  if (isFirst || previous[quote] === NO_QUOTE || previous[quote - 1] === NO_QUOTE) return false;
  const before = settles[previous[quote]!]!;
  const rise = settles[quote]! - before;
  const apart = rise - (settles[quote - 1]! - settles[previous[quote - 1]!]!);
  return Math.max(Math.abs(rise) / SHARED_SPIKE, Math.abs(apart) / LONE_SPIKE) <= LEAST_USUAL_MOVE * Math.abs(before);
}

function describeSpike(scan: Scan, quote: number, others: number): string {
  const price = (at: number): string => priceText(scan, scan.settles[at]!);
  const move = `The ${labelOf(quoteAt(scan, quote))} contract went from ${price(scan.previous[quote]!)} to ${price(quote)}`;
  const sequel = scan.next[quote] === NO_QUOTE ? 'on the latest day' : `and then to ${price(scan.next[quote]!)}`;
  const company = others > 0 ? `${countOf(others, 'other contract')} stood out too` : 'it alone stood out';
  return `${move} ${sequel}; ${company}.`;
}

/** Prices that jump and come back the next day: far beyond their usual move, or alone among their neighbours. */
export function spikes(scan: Scan): Flag[] {
  return flagsByDay(scan, (day, index) => {
    const found: { quote: number; score: number }[] = [];
    for (let quote = scan.starts[index]!; quote < scan.starts[index + 1]!; quote++) {
      if (isQuiet(scan, quote, quote === scan.starts[index])) continue;
      const score = spikeScore(scan, index, quote);
      if (score > 1) found.push({ quote, score });
    }
    if (found.length === 0) return undefined;
    const indices = found.sort((a, b) => b.score - a.score).map(({ quote }) => quote);
    const message = describeSpike(scan, indices[0]!, indices.length - 1);
    return { kind: 'spike', from: day, to: day, message, quotes: indices.map((quote) => quoteAt(scan, quote)) };
  });
}
