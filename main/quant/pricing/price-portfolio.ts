import { cache } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { GreekRung } from '../../../shared/domain/portfolios/valuation.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import type { Paths } from '../factors/paths.ts';
import type { MarketData } from '../market/market-data.ts';
import { sum } from '../numerics/statistics.ts';
import { Batch } from './batch.ts';
import { GreekLadder } from './greek-ladder.ts';
import type { Holding, Valuer } from './holding.ts';
import { alongPaths, directly, type AlongPaths, type Horizon } from './horizon.ts';
import { holdingOf } from './instruments/index.ts';
import { claimsValuer, flowsGain, type FlowsGain } from './netting.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { currencyOf, Pricing, type Slotted } from './pricing.ts';
import { deltasOf, valuerOf, vegaOf, volatilitySlope } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

/**
 * The paths that one claim is valued on before the next is taken up. A large portfolio's claims outgrow the processor's
 * cache, so going through them all for each path would cost more per claim the more there are.
 */
const BATCH = 64;

type Netted = [flows: FlowsGain, claims: (batch: Batch) => Float64Array];

/** Paths come a thousand at a time on the same days, so what those days decide is kept. */
const [keptApart, keptNetted] = [cache<AlongPaths<Valuer[]>>(), cache<AlongPaths<Netted>>()];

class Priced implements PricedPortfolio {
  readonly positions: readonly Position[];
  readonly data: MarketData;
  readonly asOf: Day;
  readonly currency: string;
  readonly factors: readonly Slotted[];
  readonly today: Float64Array;
  readonly nonlinear: readonly Position[];
  readonly notices: readonly Notice[];
  private readonly pricing: Pricing;
  private readonly holdings: readonly Holding[];
  private readonly known: {
    deltas?: Float64Array;
    vegas?: Float64Array;
    claims?: number;
    values?: number[];
    withFlatRates?: PricedPortfolio;
  } = {};

  constructor(positions: readonly Position[], pricing: Pricing) {
    const holdings = positions.map((position) => holdingOf(position, pricing) ?? NOT_HELD);
    this.positions = positions;
    this.data = pricing.data;
    this.asOf = pricing.asOf;
    this.currency = pricing.currency;
    this.factors = pricing.liveFactors();
    this.today = this.ofFactors(pricing.values());
    this.nonlinear = positions.filter((_, i) => holdings[i]!.claims?.length);
    this.notices = pricing.notices(holdings.filter((holding) => holding === NOT_HELD).length);
    this.pricing = pricing;
    this.holdings = holdings;
  }

  private ofFactors(bySlot: Float64Array): Float64Array {
    const values = new Float64Array(this.factors.length);
    this.factors.forEach(({ slot }, i) => (values[i] = bySlot[slot]!));
    return values;
  }

  get deltas(): Float64Array {
    const { pricing, known } = this;
    if (known.deltas) return known.deltas;
    const totals = new Float64Array(pricing.nextSlot);
    for (const holding of this.holdings)
      for (const { price, weight } of deltasOf(holding, pricing, pricing.values())) totals[price.slot]! += weight;
    return (known.deltas = this.ofFactors(totals));
  }

  get vegas(): Float64Array {
    const { pricing, known, asOf } = this;
    if (known.vegas) return known.vegas;
    const totals = new Float64Array(pricing.nextSlot);
    for (const claim of this.holdings.flatMap(({ claims = [] }) => claims))
      for (const slot of claim.volatilitySlots) totals[slot]! += volatilitySlope(claim, [slot], asOf, pricing.values());
    return (known.vegas = this.ofFactors(totals));
  }

  pnl(paths: Paths, progress = noProgress): Float64Array {
    const { pricing, holdings, factors, known } = this;
    const { prepared, today, read } = keptNetted(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, (horizon): Netted => [
        flowsGain(holdings, pricing, horizon),
        claimsValuer(holdings, pricing, horizon),
      ]),
    );
    const [flows, claimsIn] = prepared;
    const { endsOf } = paths;
    if (endsOf && paths.days.length === 2 && this.nonlinear.length === 0) {
      const factorAt = new Map(factors.map(({ slot }, factor) => [slot, factor]));
      return flows.inColumns(paths.count, (slot) => (factorAt.has(slot) ? endsOf(factorAt.get(slot)!) : undefined));
    }
    const pnl = new Float64Array(paths.count);
    const batch = this.nonlinear.length > 0 ? new Batch(today, Math.min(BATCH, pnl.length)) : undefined;
    const states = batch?.states ?? [today.slice()];
    for (let first = 0; first < pnl.length; first += BATCH) {
      progress(first / pnl.length);
      const count = Math.min(BATCH, pnl.length - first);
      for (let i = 0; i < count; i++) pnl[first + i] = flows.inState(read(paths, first + i, states[batch ? i : 0]!));
      if (!batch) continue;
      known.claims ??= claimsValuer(holdings, pricing, directly(this.asOf))(new Batch(pricing.values(), 1))[0]!;
      const values = claimsIn(batch);
      for (let i = 0; i < count; i++) pnl[first + i]! += values[i]! - known.claims;
    }
    return pnl;
  }

  pnlByPosition(paths: Paths, path: number): Float64Array {
    const { pricing, holdings, factors } = this;
    const valuersOn = (horizon: Horizon): Valuer[] => holdings.map((holding) => valuerOf(holding, pricing, horizon));
    const { prepared, today, read } = keptApart(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, valuersOn),
    );
    const before = (this.known.values ??= valuersOn(directly(this.asOf)).map((value) => value(pricing.values())));
    const state = read(paths, path, today.slice());
    return new Float64Array(prepared.map((value, i) => value(state) - before[i]!));
  }

  greeks(): GreekRung[] {
    const { pricing, positions } = this;
    const ladder = new GreekLadder();
    this.holdings.forEach((holding, i) => ladder.add(holding, positions[i]!.market, pricing));
    return ladder.rungs();
  }

  vegaByPosition(): number[] {
    return this.holdings.map(({ claims = [] }) =>
      sum(claims.map((claim) => vegaOf(claim, this.asOf, this.pricing.values()))),
    );
  }

  withPositions(positions: readonly Position[], asOf = this.asOf): PricedPortfolio {
    return pricePortfolio(positions, this.data, asOf, this.currency);
  }

  withFlatRates(): PricedPortfolio {
    return (this.known.withFlatRates ??= new Priced(
      this.positions,
      new Pricing(this.data, this.asOf, this.currency, true),
    ));
  }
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
  return new Priced(positions, new Pricing(data, asOf, currency));
}
