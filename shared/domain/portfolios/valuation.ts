import { z } from 'zod';
import type { IsoDate } from '../dates.ts';
import type { Problem } from '../errors.ts';
import { isoMonth } from '../months.ts';
import type { Notice } from '../notices/index.ts';

export type PositionStatus = 'open' | 'expired' | 'not yet traded' | 'unpriced';

/** Money is in the portfolio's currency, and prices are in the market's quoted units. Null stands for not known. */
export interface PositionValue {
  readonly status: PositionStatus;
  /** Its last day. */
  readonly expiry: IsoDate | null;
  /** For a spread or a strip of futures, the last day of the leg that ends first. The others stay open after it. */
  readonly nearExpiry?: IsoDate;
  /** The market price of what was bought: for an option, its premium. */
  readonly price: number | null;
  /** The price that an option is written on. */
  readonly underlying: number | null;
  /** A fraction if lognormal, and in price units if normal. */
  readonly volatility: { readonly value: number; readonly distribution: 'lognormal' | 'normal' } | null;
  readonly value: number | null;
  /** Against the trade price, with whatever has already been paid. */
  readonly pnl: number | null;
  /** In lots of futures of the position's own market. */
  readonly delta: number | null;
  /** The lots by which delta grows when that market's prices rise by 1. */
  readonly gamma: number | null;
  /** Money for one point of volatility. For a normal volatility, a point is 1% of the underlying price. */
  readonly vega: number | null;
  /** Money for one calendar day, with prices unchanged. */
  readonly theta: number | null;
  /** Why it is unpriced. */
  readonly problem: Problem | null;
  /** Something to check, such as a strike that is a hundredfold off the market. */
  readonly notice: Notice | null;
}

/** The futures of one contract that move as the positions do. */
export const ladderRung = z.object({ market: z.string(), month: isoMonth, lots: z.number() });
export type LadderRung = z.infer<typeof ladderRung>;

/** The Greeks of the options on one future, in the units of a position's. */
export const greekRung = z.object({
  market: z.string(),
  month: isoMonth,
  delta: z.number(),
  gamma: z.number(),
  vega: z.number(),
  theta: z.number(),
});
export type GreekRung = z.infer<typeof greekRung>;

/** Changes are in per cent of each price and of each volatility. A row has a P&L for each change of price. */
export interface PnlGrid {
  readonly currency: string;
  readonly prices: readonly number[];
  readonly rows: readonly { readonly volatility: number; readonly pnl: readonly number[] }[];
}

/** The gain when one factor of a market's quadratic curve rises by 1. */
export interface FactorExposure {
  readonly market: string;
  /** For basis risk, the market that this one is a differential to. Null for flat-price risk. */
  readonly parent: string | null;
  readonly level: number;
  readonly slope: number;
  readonly curvature: number;
}

/** The totals leave out unpriced positions, and `pnl` those whose P&L is not known. */
export interface Valuation {
  readonly asOf: IsoDate;
  readonly currency: string;
  readonly total: number;
  /** Null when no position has one. */
  readonly pnl: number | null;
  readonly vega: number;
  readonly theta: number;
  /** In the order they were given. */
  readonly positions: readonly PositionValue[];
  readonly ladder: readonly LadderRung[];
  readonly greeks: readonly GreekRung[];
  readonly exposures: readonly FactorExposure[];
  readonly notices: readonly Notice[];
}

/** A position with no figures. */
export function blankValue(status: PositionStatus, problem: Problem | null = null): PositionValue {
  const amount = status === 'unpriced' ? null : 0;
  return {
    status,
    expiry: null,
    price: null,
    underlying: null,
    volatility: null,
    value: amount,
    pnl: null,
    delta: amount,
    gamma: amount,
    vega: amount,
    theta: amount,
    problem,
    notice: null,
  };
}

/** The sum over months, by market. */
export function netLots(rungs: readonly LadderRung[]): Record<string, number> {
  const lots: Record<string, number> = {};
  for (const rung of rungs) lots[rung.market] = (lots[rung.market] ?? 0) + rung.lots;
  return lots;
}
