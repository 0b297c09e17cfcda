import { countOf } from '../../../../shared/domain/format.ts';
import { priceUnit, quoteValue } from '../../../../shared/domain/market.ts';
import type { History, Quote } from '../history.ts';
import { labelOf, middleOf, priceText, quoteAt, runsOf, type Flag } from './scan.ts';

type Range = readonly [number, number];

const ZERO: Range = [-Number.MIN_VALUE, Number.MIN_VALUE];
const [HUNDREDFOLD, HUNDREDTH]: [Range, Range] = [
  [40, 250],
  [1 / 250, 1 / 40],
];

interface OddDay {
  readonly index: number;
  readonly quotes: readonly Quote[];
}

/** A history with the least and the greatest price of each day, by which most days are seen to be in order. */
interface Bounded extends History {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

function bounded(history: History): Bounded {
  const { days, starts, settles } = history;
  const [lows, highs] = [new Float64Array(days.length), new Float64Array(days.length)];
  for (let index = 0; index < days.length; index++) {
    let low = Infinity;
    let high = -Infinity;
    for (let quote = starts[index]!, end = starts[index + 1]!; quote < end; quote++) {
      if (settles[quote]! < low) low = settles[quote]!;
      if (settles[quote]! > high) high = settles[quote]!;
    }
    lows[index] = low;
    highs[index] = high;
  }
  return { ...history, lows, highs };
}

/** The quotes that lie strictly between two multiples of their day's level, in stretches of consecutive days. */
function stretches(history: Bounded, [low, high]: Range, levelOn: (dayIndex: number) => number): Quote[][] {
  const { days, starts, settles, lows, highs } = history;
  const odd: OddDay[] = [];
  for (let index = 0; index < days.length; index++) {
    const level = levelOn(index);
    if (highs[index]! <= low * level || lows[index]! >= high * level) continue;
    let quotes: Quote[] | undefined;
    for (let quote = starts[index]!, end = starts[index + 1]!; quote < end; quote++) {
      if (settles[quote]! > low * level && settles[quote]! < high * level)
        (quotes ??= []).push(quoteAt(history, quote));
    }
    if (quotes) odd.push({ index, quotes });
  }
  return runsOf(odd, (day, before) => day.index === before.index + 1).map((run) => run.flatMap((day) => day.quotes));
}

function stretchFlag(quotes: readonly Quote[], verdict: string): Omit<Flag, 'kind'> {
  const { day } = quotes[0]!;
  const subject =
    quotes.length === 1 ? `The ${labelOf(quotes[0]!)} contract is` : `${countOf(quotes.length, 'price')} are`;
  return { from: day, to: quotes.at(-1)!.day, message: `${subject} ${verdict}.`, quotes };
}

function zeroPrices(history: Bounded): Flag[] {
  return stretches(history, ZERO, () => 1).map((quotes) => ({
    kind: 'zero',
    ...stretchFlag(quotes, 'exactly zero, which often stands for a missing price'),
  }));
}

/** 1 for a ratio of about a hundred, −1 for about a hundredth, and otherwise 0. */
function hundredfolds(ratio: number): number {
  if (ratio > HUNDREDFOLD[0] && ratio < HUNDREDFOLD[1]) return 1;
  return ratio > HUNDREDTH[0] && ratio < HUNDREDTH[1] ? -1 : 0;
}

/** Each day's typical price as it would be in the units of the first day. */
function levelsInFirstUnits({ days, starts, settles, lows, highs }: Bounded): number[] {
  let level: number | undefined;
  return Array.from(days, (_, index) => {
    const [from, to] = [starts[index]!, starts[index + 1]!];
    // Where all are alike, any will do, and sorting would be the slowest part of a scan.
    const middle = highs[index]! < 2 * lows[index]! ? settles[(from + to) >> 1]! : (middleOf(settles, from, to) ?? 0);
    if (middle > 0) level = middle / 100 ** hundredfolds(middle / (level ?? middle));
    return level ?? 0;
  });
}

/** What turns those levels into the market's quoted units: by its price range, or else by most of the history. */
function scaleToQuoted(history: History, levels: readonly number[]): number {
  const typical = (middleOf(levels) ?? 0) * quoteValue(history.market);
  const [low, high] = history.market.priceRange ?? [Infinity, Infinity];
  const inRange = [1, 100, 0.01].find((scale) => typical * scale >= low && typical * scale <= high);
  const shifts = levels.map((level, index) => hundredfolds(history.settles[history.starts[index]!]! / level));
  return inRange ?? 100 ** (middleOf(shifts) ?? 0);
}

/** Prices that look like cents among dollars, or dollars among cents: one quote, a stretch, or the whole history. */
function changesOfUnits(history: Bounded): Flag[] {
  const levels = levelsInFirstUnits(history);
  const scale = scaleToQuoted(history, levels);
  return [1, -1].flatMap((shift) =>
    stretches(history, shift > 0 ? HUNDREDFOLD : HUNDREDTH, (index) => scale * levels[index]!).map((quotes): Flag => {
      const size = shift > 0 ? 'a hundred times too high' : 'a hundred times too low';
      const verdict = `${size} for ${priceUnit(history.market)}, as in ${priceText(history, quotes[0]!.settle)}`;
      return { kind: 'units', ...stretchFlag(quotes, verdict), factor: shift > 0 ? 0.01 : 100 };
    }),
  );
}

/** For outright prices. A differential passes through zero, so its size says nothing. */
export function oddLevels(history: History): { units: Flag[]; zeros: Flag[] } {
  if (history.market.parent !== null) return { units: [], zeros: [] };
  const prices = bounded(history);
  return { units: changesOfUnits(prices), zeros: zeroPrices(prices) };
}
