import type { Day } from '../../../shared/domain/dates.ts';
import type { PositionOf, PositionType } from '../../../shared/domain/positions.ts';
import { mean, sum } from '../numerics/statistics.ts';
import type { BlackOption } from './black-batch.ts';
import type { Distribution } from './formulas/european.ts';
import type { Horizon } from './horizon.ts';
import type { Price } from './market-prices.ts';
import type { Pricing } from './pricing.ts';

export interface Term {
  readonly price: Price;
  readonly weight: number;
  /** For an average: the days, ascending, that each fix an equal share of the weight. */
  readonly days?: readonly Day[];
}

/** An amount that is linear in prices: `cash`, plus each price times its weight. */
export interface Flow {
  /** The day it is discounted from. Futures are margined daily and have none. */
  readonly payment?: Day;
  /** What it is paid in, if not the holding's currency. */
  readonly currency?: string;
  readonly cash: number;
  readonly terms: readonly Term[];
}

/** The value in a state of the market, in which each factor stands at its `slot`. */
export type Valuer = (prices: Float64Array) => number;

/** A payoff that is not linear in prices. */
export interface Claim {
  /** The prices that it reads. */
  readonly prices: readonly Price[];
  /** The slots of the volatility factors that it reads, each once. */
  readonly volatilitySlots: readonly number[];
  /** Those of the interest and exchange rates that it reads. One that does not move has −1. */
  readonly rateSlots: readonly number[];
  /** The position is worth this times the valuer's answer. */
  readonly size: number;
  /** The volatility in use, where one number describes it. */
  readonly volatility?: { readonly value: number; readonly distribution: Distribution };
  /** The rise in those factors that makes one point of volatility. */
  readonly volatilityPoint: number;
  /** Whatever does not depend on the state of the market is worked out here, once for all scenarios. */
  on(horizon: Horizon): Valuer;
  /** Its terms, if Black's formula values it, which is far quicker in many states. */
  blackOn?(horizon: Horizon): BlackOption | undefined;
}

/** A position on one as-of date, as the flows and claims that are left of it. Amounts are in the portfolio's currency. */
export interface Holding {
  /** Its last day. After that it has no flows or claims. */
  readonly expiry: Day;
  /** For a spread or a strip of futures, the last day of the leg that ends first. */
  readonly nearExpiry?: Day;
  /** What its amounts were converted from at today's rate, and so move with. The portfolio's when left out. */
  readonly currency?: string;
  readonly flows?: readonly Flow[];
  readonly claims?: readonly Claim[];
  /** The market price of what was bought or, for an option, of what it is written on. */
  readonly underlying?: number;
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

/** The same terms, with each fixing before the horizon at the price of its own day. */
export function fixedOnTheWay(terms: readonly Term[], horizon: Horizon): readonly Term[] {
  if (terms.every(({ days }) => !days || days[0]! >= horizon.day)) return terms;
  return terms.flatMap(({ price, weight, days = [horizon.day] }) =>
    days.map((day) => ({ price: horizon.priceOn(price, day), weight: weight / days.length })),
  );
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
    realised: () => sum(parts.map((part) => part.realised?.() ?? 0)),
  };
}
