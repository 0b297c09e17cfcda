import { z } from 'zod';
import { isoDate } from './dates.ts';
import { marketId, type MarketSpec } from './market.ts';
import { isoMonth } from './months.ts';
import { PERIOD_KINDS } from './periods.ts';
import { curveTrade } from './pricer/trade.ts';
import { MARGININGS, SETTLEMENTS } from './specifications.ts';

export const MAX_POSITIONS = 100_000;
export const MAX_TENOR_DAYS = 11_000;
const MAX_STRIP_YEARS = 30;

const amount = z.number().min(-1e12).max(1e12);
const label = z.string().trim().min(1).max(80);

/** Calendar months, each settled apart. */
const months = z
  .object({ from: isoMonth, to: isoMonth })
  .refine(({ from, to }) => from <= to, 'must not end before it starts')
  .refine(
    ({ from, to }) => parseInt(to) - parseInt(from) <= MAX_STRIP_YEARS,
    `must be within ${MAX_STRIP_YEARS} years`,
  );
export type Months = z.infer<typeof months>;

const fixedContract = z.object({ kind: z.literal('month'), month: isoMonth });
/** Counted afresh each day among the contracts that still trade tomorrow, so it rolls on a last trading day. */
const nearby = z.object({ kind: z.literal('nearby'), rank: z.number().int().min(1).max(240) });
/** A quarter, season, year or any other run of months, held in each of them. */
const strip = z.object({ kind: z.literal('strip'), months });
/** `M+1`, `Q+1`, `S+1` or `Y+1`. It rolls as a nearby does. */
const ahead = z.object({ kind: z.literal('ahead'), period: z.enum(PERIOD_KINDS), rank: nearby.shape.rank });
const contract = z.discriminatedUnion('kind', [fixedContract, nearby, strip, ahead]);
export type Contract = z.infer<typeof contract>;
export type SingleContract = Extract<Contract, { kind: 'month' | 'nearby' }>;

const delivery = z.discriminatedUnion('kind', [
  fixedContract,
  strip,
  ahead,
  z.object({ kind: z.literal('date'), date: isoDate }),
  /** Counted afresh from each as-of date, so it never ages. */
  z.object({
    kind: z.literal('tenor'),
    days: z.number().int().min(1).max(MAX_TENOR_DAYS),
    count: z.enum(['weekdays', 'calendar']),
  }),
]);
export type Delivery = z.infer<typeof delivery>;

/**
 * `ratio` is the lots of this leg in one spread, negative for a leg that the buyer sells. Where gas or power is among the
 * legs, a leg in another market than the spread's has that many units for each of the spread's.
 */
const leg = z.object({ market: marketId, contract, ratio: amount.refine((ratio) => ratio !== 0, 'must not be zero') });
export type Leg = z.infer<typeof leg>;

const volatility = z.discriminatedUnion('kind', [
  /** A fraction a year: 0.35. `second` is for the other leg of a spread option. */
  z.object({
    kind: z.literal('lognormal'),
    value: z.number().positive().max(10),
    second: z.number().positive().max(10).optional(),
  }),
  /** In quoted price units a year. */
  z.object({ kind: z.literal('normal'), value: amount.positive() }),
  /** From `premium` on the as-of date if there is one. Otherwise from the trade price, on the trade date if known. */
  z.object({
    kind: z.literal('implied'),
    model: z.enum(['lognormal', 'normal']),
    premium: amount.positive().optional(),
    /** No volatility was asked for, so the market's surface is read instead on any day that has one. */
    untilSurface: z.boolean().optional(),
  }),
  /** The market's, each day. `fallback` serves on days that have none. */
  z.object({ kind: z.literal('surface'), fallback: z.number().min(0).optional() }),
  z.object({ kind: z.literal('calibration'), id: z.number().int().positive() }),
]);
export type Volatility = z.infer<typeof volatility>;

const trade = z.object({
  market: marketId,
  /** Negative for short. For a strip, the quantity of each month, except that units of gas and power are of the whole. */
  quantity: amount,
  /** `units` are the market's own: barrels, bushels. */
  quantityIn: z.enum(['lots', 'units']).default('lots'),
  /**
   * The price dealt, in quoted units: the strike of a forward or swap, the premium of an option. Without it a linear
   * position is struck at the market on each as-of date.
   */
  tradePrice: amount.optional(),
  tradeDate: isoDate.optional(),
  /** The desk's own name for the trade. */
  reference: label.optional(),
  book: label.optional(),
  tags: z.array(label).max(20).default([]),
});

const option = trade.extend({
  right: z.enum(['call', 'put']),
  strike: amount,
  volatility,
  /** When left out: the market's for an option on a future, and up front for others. */
  margining: z.enum(MARGININGS).optional(),
});

/** When left out: the plain average, whatever the market's convention, so that a saved position keeps its meaning. */
const settlement = z.enum(SETTLEMENTS);

const location = trade.extend({
  contract,
  /** The market that `market` is a differential to, if it is one. */
  parent: marketId.optional(),
});

const hasLegInOwnMarket = (spread: { market: string; legs: readonly Leg[] }): boolean =>
  spread.legs.some(({ market }) => market === spread.market);
const OWN_MARKET = { path: ['market'], error: 'must be the market of one of the legs' };

export const position = z.discriminatedUnion('type', [
  trade.extend({ type: z.literal('future'), contract }),
  trade.extend({ type: z.literal('forward'), delivery }),
  /** Its price is quoted in the units of `market`. */
  trade.extend({ type: z.literal('spread'), legs: z.array(leg).min(2).max(6) }).refine(hasLegInOwnMarket, OWN_MARKET),
  trade.extend({ type: z.literal('swap'), months, settlement: settlement.optional() }),
  option.extend({
    type: z.literal('option'),
    month: isoMonth,
    exercise: z.enum(['european', 'american']),
    /** The listed option's last trading day when left out. */
    expiry: isoDate.optional(),
    /** When left out, the future that the market gives for its month. */
    exercisesInto: z.union([isoMonth, z.literal('cash')]).optional(),
  }),
  /** Struck afresh on each as-of date, at `moneyness` times its future's price. */
  option.omit({ strike: true }).extend({
    type: z.literal('rolling-option'),
    contract: z.discriminatedUnion('kind', [fixedContract, nearby]),
    moneyness: z.number().min(0.01).max(10),
    exercise: z.enum(['european', 'american']),
  }),
  option.extend({ type: z.literal('average-option'), months, settlement: settlement.exclude(['contract']).optional() }),
  option
    .extend({
      type: z.literal('spread-option'),
      legs: z
        .tuple([leg.extend({ contract: fixedContract }), leg.extend({ contract: fixedContract })])
        .refine(([bought, sold]) => bought.ratio > 0 && sold.ratio < 0, 'must be one contract less another'),
      correlation: z.number().min(-1).max(1).optional(),
      expiry: isoDate.optional(),
    })
    .refine(hasLegInOwnMarket, OWN_MARKET),
  trade.extend({ type: z.literal('curve-derivative'), trade: curveTrade }),
  location.extend({
    type: z.literal('physical'),
    /** The market whose price is paid. The trade price is then the differential to it. */
    index: marketId.optional(),
    /** What the months are priced on, other than in a differential. When left out, their own contracts. */
    settlement: z.enum(SETTLEMENTS).optional(),
    /** The market that `index` is a differential to, if it is one. */
    indexParent: marketId.optional(),
  }),
  location.extend({ type: z.literal('inventory') }),
]);
export type Position = z.infer<typeof position>;
export type PositionType = Position['type'];
export type PositionOf<Type extends PositionType> = Extract<Position, { type: Type }>;
export type OptionPosition = Extract<Position, { strike: number }>;

export const positionList = z.array(position).max(MAX_POSITIONS);

/** Every market that the positions touch, in alphabetical order. */
export function marketsOf(positions: readonly Position[]): string[] {
  const markets = new Set<string>();
  for (const held of positions) {
    markets.add(held.market);
    if ('legs' in held) for (const { market } of held.legs) markets.add(market);
    const linked =
      held.type === 'physical'
        ? [held.parent, held.index, held.indexParent]
        : held.type === 'inventory'
          ? [held.parent]
          : [];
    for (const market of linked) if (market !== undefined) markets.add(market);
  }
  return [...markets].sort();
}

/** The saved calibrations that the options take their volatility from. */
export function calibrationsOf(positions: readonly Position[]): number[] {
  const ids = positions.flatMap((held) =>
    'volatility' in held && held.volatility.kind === 'calibration' ? [held.volatility.id] : [],
  );
  return [...new Set(ids)];
}

export function lotsOf(held: Position, market: MarketSpec): number {
  return held.quantityIn === 'lots' ? held.quantity : held.quantity / market.lotSize;
}

const NOT_TERMS = new Set(['volatility', 'correlation', 'book', 'tags']);

/**
 * A distinct name for each position that holds while its terms do, through new marks, labels and imports. It tells
 * which trades two days' portfolios have in common.
 */
export function positionKeys(positions: readonly Position[]): string[] {
  const seen = new Map<string, number>();
  return positions.map((held) => {
    const terms = JSON.stringify(held, (key, value: unknown) => (NOT_TERMS.has(key) ? undefined : value));
    const count = (seen.get(terms) ?? 0) + 1;
    seen.set(terms, count);
    return `${terms}#${count}`;
  });
}
