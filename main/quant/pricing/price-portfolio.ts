import { cache, once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import type { MarketData } from '../market/market-data.ts';
import { sum } from '../numerics/statistics.ts';
import { Batch } from './batch.ts';
import { GreekLadder } from './greek-ladder.ts';
import type { Holding } from './holding.ts';
import { alongPaths, directly, type AlongPaths, type Horizon } from './horizon.ts';
import { holdingOf } from './instruments/index.ts';
import { claimsValuer, flowsGain } from './netting.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { currencyOf, Pricing } from './pricing.ts';
import { deltasOf, valuerOf, vegaOf, volatilitySlope } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

/**
 * The paths that one claim is valued on before the next is taken up. A large portfolio's claims outgrow the processor's
 * cache, so going through them all for each path would cost more per claim the more there are.
 */
const BATCH = 64;

/**
 * A position that has expired, or is not yet traded, adds nothing, and one that keeps its tenor is struck afresh. It
 * throws `insufficient-data` on a day too thin to price.
 */
export function pricePortfolio(
  positions: readonly Position[],
  data: MarketData,
  asOf: Day,
  currency = currencyOf(positions, data),
  withFlatRates = false,
): PricedPortfolio {
  const pricing = new Pricing(data, asOf, currency, withFlatRates);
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
  const vegas = once(() => {
    const totals = new Float64Array(bySlot.length);
    for (const claim of claims)
      for (const slot of claim.volatilitySlots) totals[slot]! += volatilitySlope(claim, [slot], asOf, bySlot);
    return new Float64Array(factors.map(({ slot }) => totals[slot]!));
  });
  const claimsToday = once(() => claimsValuer(holdings, pricing, directly(asOf))(new Batch(bySlot, 1))[0]!);
  const valuesToday = once(() => holdings.map((holding) => valuerOf(holding, pricing, directly(asOf))(bySlot)));

  /** Paths come a thousand at a time on the same days, so what those days decide is kept. */
  function perDays<Prepared>(prepare: (horizon: Horizon) => Prepared): (days: readonly Day[]) => AlongPaths<Prepared> {
    const kept = cache<AlongPaths<Prepared>>();
    return (days) => kept(pricing, days, () => alongPaths(pricing, slots, days, prepare));
  }
  const apart = perDays((horizon) => holdings.map((holding) => valuerOf(holding, pricing, horizon)));
  const netted = perDays(
    (horizon) => [flowsGain(holdings, pricing, horizon), claimsValuer(holdings, pricing, horizon)] as const,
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
    get vegas() {
      return vegas();
    },
    nonlinear: positions.filter((_, i) => holdings[i]!.claims?.length),
    notices: pricing.notices(holdings.filter((holding) => holding === NOT_HELD).length),
    pnl(paths, progress = noProgress) {
      const { prepared, today, read } = netted(paths.days);
      const [flowsIn, claimsIn] = prepared;
      const pnl = new Float64Array(paths.count);
      const batch = claims.length > 0 ? new Batch(today, Math.min(BATCH, pnl.length)) : undefined;
      const states = batch?.states ?? [today.slice()];
      for (let first = 0; first < pnl.length; first += BATCH) {
        progress(first / pnl.length);
        const count = Math.min(BATCH, pnl.length - first);
        for (let i = 0; i < count; i++) pnl[first + i] = flowsIn(read(paths, first + i, states[batch ? i : 0]!));
        if (!batch) continue;
        const values = claimsIn(batch);
        for (let i = 0; i < count; i++) pnl[first + i]! += values[i]! - claimsToday();
      }
      return pnl;
    },
    pnlByPosition(paths, path) {
      const { prepared, today, read } = apart(paths.days);
      const state = read(paths, path, today.slice());
      return new Float64Array(prepared.map((value, i) => value(state) - valuesToday()[i]!));
    },
    greeks() {
      const ladder = new GreekLadder();
      holdings.forEach((holding, i) => ladder.add(holding, positions[i]!.market, pricing, bySlot));
      return ladder.rungs();
    },
    vegaByPosition: () =>
      holdings.map((holding) => sum(holding.claims?.map((claim) => vegaOf(claim, asOf, bySlot)) ?? [])),
    withPositions: (others, day = asOf) => pricePortfolio(others, data, day, currency),
    withFlatRates: once(() => pricePortfolio(positions, data, asOf, currency, true)),
  };
}
