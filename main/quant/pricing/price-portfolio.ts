import { cache, once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import type { MarketData } from '../market/market-data.ts';
import { fixedOnTheWay, type Claim, type Holding, type Term } from './holding.ts';
import { alongPaths, directly, type AlongPaths, type Horizon } from './horizon.ts';
import { holdingOf } from './instruments/index.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { currencyOf, Pricing } from './pricing.ts';
import { claimValuer, deltasOf, valuerOf } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

/** All the flows as one weight per slot, and what they gain by the horizon if no price moves. */
function netFlows(holdings: readonly Holding[], pricing: Pricing, horizon: Horizon): [Float64Array, number] {
  const weights: (number | undefined)[] = [];
  let carry = 0;
  function add({ price, weight }: Term, discount: number): number {
    weights[price.slot] = (weights[price.slot] ?? 0) + discount * weight;
    return weight * price.value;
  }
  for (const { flows = [] } of holdings) {
    for (const { payment, cash, terms } of flows) {
      const discount = pricing.discount(horizon.day, payment);
      let amount = cash;
      for (const term of fixedOnTheWay(terms, horizon)) amount += add(term, discount);
      carry += (discount - pricing.discount(pricing.asOf, payment)) * amount;
    }
  }
  return [Float64Array.from(weights, (weight) => weight ?? 0), carry];
}

/**
 * The paths that one claim is valued on before the next is taken up. A large portfolio's claims outgrow the processor's
 * cache, so going through them all for each path would cost more per claim the more there are.
 */
const BATCH = 64;

/** What the claims are worth together in each of some states of the market. */
function claimsValuer(claims: readonly Claim[], horizon: Horizon): (batch: readonly Float64Array[]) => Float64Array {
  const valuers = claims.map((claim) => ({ size: claim.size, value: claimValuer(claim, horizon) }));
  return (batch) => {
    const totals = new Float64Array(batch.length);
    for (const { size, value } of valuers) {
      for (let i = 0; i < batch.length; i++) totals[i]! += size * value(batch[i]!);
    }
    return totals;
  };
}

/**
 * A position that has expired, or is not yet traded, adds nothing, and one that keeps its tenor is struck afresh. It
 * throws `insufficient-data` on a day too thin to price.
 */
export function pricePortfolio(
  positions: readonly Position[],
  data: MarketData,
  asOf: Day,
  currency = currencyOf(positions, data),
): PricedPortfolio {
  const pricing = new Pricing(data, asOf, currency);
  const holdings = positions.map((position) => holdingOf(position, pricing) ?? NOT_HELD);
  const claims = holdings.flatMap((holding) => holding.claims ?? []);
  const factors = pricing.liveFactors();
  const slots = new Int32Array(factors.map(({ slot }) => slot));
  const bySlot = pricing.values();

  const deltas = once(() => {
    const totals = new Float64Array(bySlot.length);
    for (const holding of holdings) {
      for (const { price, weight } of deltasOf(holding, pricing, bySlot)) totals[price.slot]! += weight;
    }
    return new Float64Array(factors.map(({ slot }) => totals[slot]!));
  });
  const claimsToday = once(() => claimsValuer(claims, directly(asOf))([bySlot])[0]!);
  const valuesToday = once(() => holdings.map((holding) => valuerOf(holding, pricing, directly(asOf))(bySlot)));

  /** Paths come a thousand at a time on the same days, so what those days decide is kept. */
  function perDays<Prepared>(prepare: (horizon: Horizon) => Prepared): (days: readonly Day[]) => AlongPaths<Prepared> {
    const kept = cache<AlongPaths<Prepared>>();
    return (days) => kept(pricing, days, () => alongPaths(pricing, slots, days, prepare));
  }
  const apart = perDays((horizon) => holdings.map((holding) => valuerOf(holding, pricing, horizon)));
  const netted = perDays(
    (horizon) => [...netFlows(holdings, pricing, horizon), claimsValuer(claims, horizon)] as const,
  );

  return {
    positions,
    data,
    asOf,
    currency,
    factors,
    today: new Float64Array(factors.map(({ value }) => value)),
    get deltas() {
      return deltas();
    },
    isLinear: claims.length === 0,
    notices: pricing.notices(holdings.filter((holding) => holding === NOT_HELD).length),
    pnl(paths, progress = noProgress) {
      const { prepared, today, read } = netted(paths.days);
      const [weights, carry, claimsIn] = prepared;
      const pnl = new Float64Array(paths.count);
      const states = Array.from({ length: Math.min(claims.length > 0 ? BATCH : 1, pnl.length) }, () => today.slice());
      for (let first = 0; first < pnl.length; first += BATCH) {
        progress(first / pnl.length);
        const count = Math.min(BATCH, pnl.length - first);
        for (let i = 0; i < count; i++) {
          const state = read(paths, first + i, states[claims.length > 0 ? i : 0]!);
          let linear = carry;
          for (let slot = 0; slot < weights.length; slot++) linear += weights[slot]! * (state[slot]! - today[slot]!);
          pnl[first + i] = linear;
        }
        if (claims.length === 0) continue;
        claimsIn(states.slice(0, count)).forEach((value, i) => (pnl[first + i]! += value - claimsToday()));
      }
      return pnl;
    },
    pnlByPosition(paths, path) {
      const { prepared, today, read } = apart(paths.days);
      const state = read(paths, path, today.slice());
      return new Float64Array(prepared.map((value, i) => value(state) - valuesToday()[i]!));
    },
    withPositions: (others, day = asOf) => pricePortfolio(others, data, day, currency),
  };
}
