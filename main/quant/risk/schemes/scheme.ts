import { DAYS_PER_YEAR, type Day } from '../../../../shared/domain/dates.ts';
import type { Progress } from '../../../../shared/domain/progress.ts';
import type { SchemeSettings } from '../../../../shared/domain/schemes.ts';
import type { Book } from '../../pricing/book.ts';
import type { Past } from './past.ts';

/** Nodes, ordered as a book orders them, with today's prices. A `Book` is one. */
export type PricedNodes = Pick<Book, 'asOf' | 'nodes' | 'prices'>;

/** False once every position has expired, and before any is traded. */
export const isOpen = ({ nodes }: PricedNodes): boolean => nodes.length > 0;

/** A scenario's price at each node. The array is reused by the next call, so copy it to keep it. */
export type ScenarioPrices = (scenario: number) => Float64Array;

export interface Span {
  readonly from: Day;
  readonly to: Day;
}

/** The past move that a scenario replays. It goes by the date on which it ends. */
export interface Source extends Span {
  /** What the move was multiplied by. */
  readonly scale: number;
}

/** Equally likely states of whole curves. Prices are worked out on demand, so a large book needs no large table. */
export interface Scenarios {
  readonly count: number;
  /** The day they describe, on which a book is revalued. */
  readonly day: Day;
  /** One per scenario. Undefined when scenarios are drawn at random, and so carry a Monte Carlo error. */
  readonly sources: readonly Source[] | undefined;
  /** The stretch of prices that they were made from. */
  readonly span: Span;
  /** What was left out or approximated, each a sentence for the user. */
  readonly warnings: readonly string[];
  /** Carries the scenarios to any nodes in the book's markets: its own, a whole curve, or candidate hedges. */
  at(target: PricedNodes): ScenarioPrices;
}

export interface SchemeRequest {
  readonly past: Past;
  readonly book: Book;
  readonly settings: SchemeSettings & { readonly window: number };
  readonly progress: Progress;
}

/** It reads nothing after the book's as-of date, and throws `insufficient-data` when the past is too short. */
export type Scheme = (request: SchemeRequest) => Scenarios;

/** The nodes of one market: those from place `first` up to, not including, `end`. */
export interface MarketNodes {
  readonly market: string;
  readonly first: number;
  readonly end: number;
  /** Calendar days to the last delivery. */
  readonly longestTenor: number;
  /** How far out the curve is fitted and drawn: that far, and at least a year. */
  readonly reach: number;
}

export function nodesByMarket({ asOf, nodes }: PricedNodes): MarketNodes[] {
  const groups: MarketNodes[] = [];
  let first = 0;
  nodes.forEach(({ market, delivery }, place) => {
    if (nodes[place + 1]?.market === market) return;
    const longestTenor = delivery - asOf;
    groups.push({ market, first, end: place + 1, longestTenor, reach: Math.max(longestTenor, DAYS_PER_YEAR) });
    first = place + 1;
  });
  return groups;
}

export function marketsIn(target: PricedNodes): string[] {
  return nodesByMarket(target).map(({ market }) => market);
}

/** The place of a market among those that scenarios were made for. */
export function placeOfMarket(markets: readonly string[], market: string): number {
  const place = markets.indexOf(market);
  if (place < 0) throw new Error(`These scenarios do not cover ${market}.`);
  return place;
}

/** Writes one market's prices in a scenario into their places among all the nodes. */
export type CurveWriter = (scenario: number, prices: Float64Array) => void;

export function pricesByMarket(target: PricedNodes, writerFor: (group: MarketNodes) => CurveWriter): ScenarioPrices {
  const prices = target.prices.slice();
  const writers = nodesByMarket(target).map(writerFor);
  return (scenario) => {
    for (let i = 0; i < writers.length; i++) writers[i]!(scenario, prices);
    return prices;
  };
}

export function deliveriesOf({ nodes }: PricedNodes, { first, end }: MarketNodes): Day[] {
  return nodes.slice(first, end).map(({ delivery }) => delivery);
}
