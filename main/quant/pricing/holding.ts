import type { Day } from '../../../shared/domain/dates.ts';
import type { PositionOf, PositionType } from '../../../shared/domain/positions.ts';
import { mean, sum } from '../numerics/statistics.ts';
import type { Distribution } from './formulas/european.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

export interface Term {
  readonly price: Price;
  readonly weight: number;
}

/** An amount that is linear in prices: `cash`, plus each price times its weight. */
export interface Flow {
  /** The day it is discounted from. Futures are margined daily and have none. */
  readonly payment?: Day;
  readonly cash: number;
  readonly terms: readonly Term[];
}

/** The value for a set of prices, each of which stands at its `slot`. */
export type Valuer = (prices: Float64Array) => number;

/** A payoff that is not linear in prices. */
export interface Claim {
  /** The prices that it reads. */
  readonly prices: readonly Price[];
  /** The position is worth this times the valuer's answer. */
  readonly size: number;
  /** The volatility in use, where one number describes it. */
  readonly volatility?: { readonly value: number; readonly distribution: Distribution };
  /** The rise in the volatility scale that makes one point of volatility. */
  readonly volatilityPoint: number;
  /** Whatever does not depend on prices is worked out here, once for all scenarios. */
  on(day: Day, volatilityScale: number): Valuer;
}

/** A position on one as-of date, as the flows and claims that are left of it. Amounts are in the book's currency. */
export interface Holding {
  /** Its last day. After that it has no flows or claims. */
  readonly expiry: Day;
  readonly flows?: readonly Flow[];
  readonly claims?: readonly Claim[];
  /** The market price of what was bought or, for an option, of what it is written on. */
  readonly underlying?: number;
  /** The first day after the as-of date on which it takes a settlement from a contract that goes on trading. */
  readonly nextFixing?: Day;
  /** What it paid on days now past, less any premium. Risk never asks, so a gap in old prices cannot stop it. */
  readonly realised?: () => number;
}

/** How one type of position is valued. It throws a `Failure` when the market data cannot price it. */
export type Instrument<Type extends PositionType> = (position: PositionOf<Type>, pricing: Pricing) => Holding;

export function weightedSum(terms: readonly Term[], prices?: Float64Array): number {
  let total = 0;
  for (const { price, weight } of terms) total += weight * (prices ? prices[price.slot]! : price.value);
  return total;
}

/** Infinity if there is none. */
export function firstFixing(holdings: readonly Holding[]): Day {
  return holdings.reduce((first, { nextFixing = Infinity }) => Math.min(first, nextFixing), Infinity);
}

/** The months of a strip as one holding. Its underlying is the mean of those still to be paid. */
export function combined(parts: readonly Holding[]): Holding {
  if (parts.length === 1) return parts[0]!;
  const [flows, claims, underlyings]: [Flow[], Claim[], number[]] = [[], [], []];
  for (const part of parts) {
    if (part.flows) flows.push(...part.flows);
    if (part.claims) claims.push(...part.claims);
    if (part.underlying !== undefined) underlyings.push(part.underlying);
  }
  return {
    expiry: Math.max(...parts.map((part) => part.expiry)),
    flows,
    claims,
    underlying: underlyings.length > 0 ? mean(underlyings) : undefined,
    nextFixing: firstFixing(parts),
    realised: () => sum(parts.map((part) => part.realised?.() ?? 0)),
  };
}
