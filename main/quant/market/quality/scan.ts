import type { Day } from '../../../../shared/domain/dates.ts';
import { formatNumber } from '../../../../shared/domain/format.ts';
import { priceFormat } from '../../../../shared/domain/market.ts';
import type { FlagKind } from '../../../../shared/domain/markets/flags.ts';
import { periodLabel } from '../../../../shared/domain/periods.ts';
import { lowerBound } from '../../numerics/search.ts';
import { periodOf, type History, type Quote } from '../history.ts';

/** Something in a market's prices that a person should look at. */
export interface Flag {
  readonly kind: FlagKind;
  readonly from: Day;
  readonly to: Day;
  /** What was seen, in a sentence. */
  readonly message: string;
  /** The prices in doubt, the most telling first. There are none where the fault is that prices are absent. */
  readonly quotes: readonly Quote[];
  /** Multiplying the prices by this would mend them. */
  readonly factor?: number;
}

export const NO_QUOTE = -1;

/** A history in which each quote, named by its index, leads to the same contract's on the days before and after. */
export interface Scan extends History {
  readonly previous: Int32Array;
  readonly next: Int32Array;
}

/** A tenor in months is longer or shorter by up to this many days from one date to the next. */
const TENOR_SLACK = 3;

/** Constant maturities have no contracts, so their quotes are linked by tenor. */
export function scanOf(history: History, constantMaturity: boolean): Scan {
  const { market, span, days, starts, months, expiries, settles } = history;
  const previous = new Int32Array(expiries.length).fill(NO_QUOTE);
  const next = previous.slice();
  const slack = constantMaturity ? TENOR_SLACK : 0;
  for (let day = 1; day < days.length; day++) {
    const ageing = constantMaturity ? days[day]! - days[day - 1]! : 0;
    let before = starts[day - 1]!;
    for (let index = starts[day]!; index < starts[day + 1]!; index++) {
      const expiry = expiries[index]! - ageing;
      while (before < starts[day]! && expiries[before]! < expiry - slack) before++;
      if (before === starts[day] || expiries[before]! > expiry + slack) continue;
      previous[index] = before;
      next[before++] = index;
    }
  }
  // A spread would give each scan a shape of its own, and V8 would compile the checks again for it.
  return { market, span, days, starts, months, expiries, settles, previous, next };
}

export function quoteAt(history: History, index: number): Quote {
  return {
    day: history.days[lowerBound(history.starts, index + 1) - 1]!,
    month: history.months[index]!,
    span: history.span,
    expiry: history.expiries[index]!,
    settle: history.settles[index]!,
  };
}

/** All quotes from one day's index to another's, both included. */
export function quotesOn(history: History, first: number, last = first): Quote[] {
  const from = history.starts[first]!;
  return Array.from({ length: history.starts[last + 1]! - from }, (_, i) => quoteAt(history, from + i));
}

/** The flags that `flagOn` finds, given each day and its index. */
export function flagsByDay({ days }: History, flagOn: (day: Day, index: number) => Flag | undefined): Flag[] {
  const flags: Flag[] = [];
  for (let index = 0; index < days.length; index++) {
    const flag = flagOn(days[index]!, index);
    if (flag) flags.push(flag);
  }
  return flags;
}

/** Splits items into runs, each going on for as long as an item `follows` the one before it. */
export function runsOf<Item>(items: readonly Item[], follows: (item: Item, before: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, i) => (i > 0 && follows(item, items[i - 1]!) ? runs.at(-1)!.push(item) : runs.push([item])));
  return runs;
}

let room = new Float64Array(0);

/** The upper of the two middle values when their count is even, so always one of the values. */
export function middleOf(values: ArrayLike<number>, from = 0, to = values.length): number | undefined {
  // Each day of a history asks, and a new array would cost more than the sort.
  if (room.length !== to - from) room = new Float64Array(to - from);
  for (let i = from; i < to; i++) room[i - from] = values[i]!;
  return room.sort()[room.length >> 1];
}

export const priceText = ({ market }: History, price: number): string => formatNumber(price, priceFormat(market));

export const labelOf = (quote: Quote): string => periodLabel(periodOf(quote));
