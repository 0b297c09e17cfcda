import { toIso, type Day } from '../../../shared/dates.ts';
import { countOf } from '../../../shared/format.ts';
import type { Position } from '../../../shared/positions.ts';
import type { MarketData } from '../market/market-data.ts';
import type { Book, BookOn, MarketMove } from './book.ts';
import type { Holding, Valuer } from './holding.ts';
import { holdingOf } from './instruments/index.ts';
import type { Price } from './market-prices.ts';
import { currencyOf, Pricing } from './pricing.ts';
import { deltasOf, valuerOf } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

const byMarketAndDelivery = (a: Price, b: Price): number =>
  a.market === b.market ? a.delivery - b.delivery : a.market < b.market ? -1 : 1;

/** The prices that can still move, in the order of a book's nodes. */
export function nodesOf(pricing: Pricing): Price[] {
  return pricing.prices.filter((price) => price.delivery > pricing.asOf).sort(byMarketAndDelivery);
}

/** A large book can have thousands of doubtful prices, so each market names its furthest and counts the rest. */
export function warningsOf(pricing: Pricing, untraded: number): string[] {
  const warnings = [...pricing.warnings];
  const doubtful = nodesOf(pricing).filter((node) => node.caveat !== undefined);
  for (const market of new Set(doubtful.map((node) => node.market))) {
    const [furthest, ...others] = doubtful.filter((node) => node.market === market).reverse();
    const rest = others.length > 0 ? ` There is no quote for ${countOf(others.length, 'earlier date')} either.` : '';
    warnings.push(furthest!.caveat! + rest);
  }
  if (untraded > 0) {
    warnings.push(`Left out: ${countOf(untraded, 'position')} traded after ${toIso(pricing.asOf)}.`);
  }
  return warnings;
}

/** Scenarios come a thousand at a time for one day and volatility, so what those two decide is kept. */
function perDay<T>(prepare: (day: Day, volatilityScale: number) => T): (move: MarketMove) => T {
  let last: { day: Day; volatilityScale: number; prepared: T } | undefined;
  return ({ day, volatilityScale = 1 }) => {
    if (last?.day !== day || last.volatilityScale !== volatilityScale) {
      last = { day, volatilityScale, prepared: prepare(day, volatilityScale) };
    }
    return last.prepared;
  };
}

/** All the flows as one weight per price, and what they gain by `day` if no price moves. */
function netFlows(holdings: readonly Holding[], pricing: Pricing, day: Day): { weights: Float64Array; carry: number } {
  const weights = new Float64Array(pricing.prices.length);
  let carry = 0;
  for (const { flows = [] } of holdings) {
    for (const { payment, cash, terms } of flows) {
      const discount = pricing.discount(day, payment);
      let amount = cash;
      for (const { price, weight } of terms) {
        weights[price.slot]! += discount * weight;
        amount += weight * price.value;
      }
      carry += (discount - pricing.discount(pricing.asOf, payment)) * amount;
    }
  }
  return { weights, carry };
}

function bookOf(holdings: readonly Holding[], pricing: Pricing, untraded: number): Book {
  const { asOf } = pricing;
  const nodes = nodesOf(pricing);
  const claims = holdings.flatMap((holding) => holding.claims ?? []);
  const sizes = claims.map((claim) => claim.size);
  const today = pricing.values();
  const moved = today.slice();
  let claimsToday: number | undefined;
  let valuesToday: number[] | undefined;
  let deltas: Float64Array | undefined;

  function bySlot(move: MarketMove): Float64Array {
    for (let i = 0; i < nodes.length; i++) moved[nodes[i]!.slot] = move.prices[i]!;
    return moved;
  }

  function claimsValue(valuers: readonly Valuer[], prices: Float64Array): number {
    let total = 0;
    for (let i = 0; i < claims.length; i++) total += sizes[i]! * valuers[i]!(prices);
    return total;
  }

  function nodeDeltas(): Float64Array {
    const totals = new Float64Array(today.length);
    for (const holding of holdings) {
      for (const { price, weight } of deltasOf(holding, pricing, today)) totals[price.slot]! += weight;
    }
    return new Float64Array(nodes.map((node) => totals[node.slot]!));
  }

  const claimsOn = (day: Day, scale: number): Valuer[] => claims.map((claim) => claim.on(day, scale));
  const netted = perDay((day, scale) => ({ ...netFlows(holdings, pricing, day), valuers: claimsOn(day, scale) }));
  const apart = perDay((day, scale) => holdings.map((holding) => valuerOf(holding, pricing, day, scale)));

  return {
    asOf,
    currency: pricing.currency,
    nodes: nodes.map(({ market, delivery, month }) => ({ market, delivery, month })),
    prices: new Float64Array(nodes.map((node) => node.value)),
    get deltas() {
      return (deltas ??= nodeDeltas());
    },
    isLinear: claims.length === 0,
    warnings: warningsOf(pricing, untraded),

    pnl(move) {
      const { weights, carry, valuers } = netted(move);
      let pnl = carry;
      for (let i = 0; i < nodes.length; i++) pnl += weights[nodes[i]!.slot]! * (move.prices[i]! - nodes[i]!.value);
      if (claims.length === 0) return pnl;
      claimsToday ??= claimsValue(claimsOn(asOf, 1), today);
      return pnl + (claimsValue(valuers, bySlot(move)) - claimsToday);
    },

    pnlByPosition(move) {
      const before = (valuesToday ??= holdings.map((holding) => valuerOf(holding, pricing, asOf)(today)));
      const prices = bySlot(move);
      return new Float64Array(apart(move).map((value, i) => value(prices) - before[i]!));
    },
  };
}

/**
 * The positions as a `Book` on any day. One that has expired, or is not yet traded, adds nothing; so on some days a
 * book has no nodes, and nothing to forecast. Give `currency` to keep part of a portfolio in the currency of the whole.
 */
export function bookOn(
  positions: readonly Position[],
  data: MarketData,
  currency = currencyOf(positions, data),
): BookOn {
  return (asOf) => {
    const pricing = new Pricing(data, asOf, currency);
    const holdings = positions.map((position) => holdingOf(position, pricing) ?? NOT_HELD);
    return bookOf(holdings, pricing, holdings.filter((holding) => holding === NOT_HELD).length);
  };
}
