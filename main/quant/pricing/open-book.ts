import { once } from '../../../shared/domain/cache.ts';
import { toIso, type Day } from '../../../shared/domain/dates.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { MarketData } from '../market/market-data.ts';
import type { Book, BookOn, Horizon } from './book.ts';
import { firstFixing, type Claim, type Holding } from './holding.ts';
import { holdingOf } from './instruments/index.ts';
import type { Price } from './market-prices.ts';
import { currencyOf, Pricing } from './pricing.ts';
import { deltasOf, valuerOf } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

const FIXED_AT_THE_END =
  'A fixing or an option expiry inside the horizon takes the price at its end, so that payment varies more than it will.';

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
    warnings.push(`Not yet held: ${countOf(untraded, 'position')} traded after ${toIso(pricing.asOf)}.`);
  }
  return warnings;
}

/** Scenarios come a thousand at a time for one day and volatility, so what those two decide is kept. */
function perDay<T>(prepare: (day: Day, volatilityScale: number) => T): (horizon: Horizon) => T {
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

/**
 * The scenarios that one claim is valued in before the next is taken up. A large book's claims outgrow the processor's
 * cache, so going through them all for each scenario would cost more per claim the more there are.
 */
const BATCH = 64;

/** What the claims are worth together in each of some sets of prices. */
function claimsValuer(
  claims: readonly Claim[],
  day: Day,
  volatilityScale: number,
): (batch: readonly Float64Array[]) => Float64Array {
  const valuers = claims.map((claim) => ({ size: claim.size, value: claim.on(day, volatilityScale) }));
  return (batch) => {
    const totals = new Float64Array(batch.length);
    for (const { size, value } of valuers) {
      for (let i = 0; i < batch.length; i++) totals[i]! += size * value(batch[i]!);
    }
    return totals;
  };
}

function bookOf(holdings: readonly Holding[], pricing: Pricing, untraded: number): Book {
  const { asOf } = pricing;
  const nodes = nodesOf(pricing);
  const claims = holdings.flatMap((holding) => holding.claims ?? []);
  const today = pricing.values();
  const nodePrices = new Float64Array(nodes.map((node) => node.value));
  const byNode = (bySlot: Float64Array): Float64Array => new Float64Array(nodes.map((node) => bySlot[node.slot]!));

  function bySlot(prices: Float64Array, into: Float64Array): Float64Array {
    for (let i = 0; i < nodes.length; i++) into[nodes[i]!.slot] = prices[i]!;
    return into;
  }

  const deltas = once(() => {
    const totals = new Float64Array(today.length);
    for (const holding of holdings) {
      for (const { price, weight } of deltasOf(holding, pricing, today)) totals[price.slot]! += weight;
    }
    return byNode(totals);
  });
  const claimsToday = once(() => claimsValuer(claims, asOf, 1)([today])[0]!);
  const valuesToday = once(() => holdings.map((holding) => valuerOf(holding, pricing, asOf)(today)));
  const apart = perDay((day, scale) => holdings.map((holding) => valuerOf(holding, pricing, day, scale)));
  const netted = perDay((day, scale) => {
    const { weights, carry } = netFlows(holdings, pricing, day);
    return { weights: byNode(weights), carry, claimsIn: claimsValuer(claims, day, scale) };
  });
  const buffers: Float64Array[] = [];

  const pnlInEach: Book['pnlInEach'] = (horizon, count, pricesIn) => {
    const { weights, carry, claimsIn } = netted(horizon);
    const pnl = new Float64Array(count);
    let batch: Float64Array[] = [];
    for (let scenario = 0; scenario < count; scenario++) {
      const prices = pricesIn(scenario);
      let linear = carry;
      for (let i = 0; i < weights.length; i++) linear += weights[i]! * (prices[i]! - nodePrices[i]!);
      pnl[scenario] = linear;
      if (claims.length === 0) continue;
      batch.push(bySlot(prices, (buffers[batch.length] ??= today.slice())));
      if (batch.length < BATCH && scenario < count - 1) continue;
      const first = scenario + 1 - batch.length;
      claimsIn(batch).forEach((value, i) => (pnl[first + i]! += value - claimsToday()));
      batch = [];
    }
    return pnl;
  };

  return {
    asOf,
    currency: pricing.currency,
    nodes: nodes.map(({ market, delivery, month }) => ({ market, delivery, month })),
    prices: nodePrices.slice(),
    get deltas() {
      return deltas();
    },
    isLinear: claims.length === 0,
    warnings: warningsOf(pricing, untraded),
    caveatFor: (day) => (firstFixing(holdings) < day ? FIXED_AT_THE_END : undefined),
    pnl: (move) => pnlInEach(move, 1, () => move.prices)[0]!,
    pnlInEach,
    pnlByPosition(move) {
      const prices = bySlot(move.prices, today.slice());
      return new Float64Array(apart(move).map((value, i) => value(prices) - valuesToday()[i]!));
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
