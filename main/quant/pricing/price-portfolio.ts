import { cache, once } from '../../../shared/domain/cache.ts';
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
import { claimsValuer, flowsGain, type BatchValuer } from './netting.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { currencyOf, Pricing, type Slotted } from './pricing.ts';
import { deltasOf, valuerOf, vegaOf, volatilitySlope } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

/** The most paths in a batch. More would outgrow the processor's cache, and fewer would cost more calls. */
const WIDEST = 250;

type Netted = [flows: BatchValuer, claims: BatchValuer];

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
    const { pricing, holdings, factors } = this;
    const { prepared, batchesOf } = keptNetted(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, (horizon): Netted => [
        flowsGain(holdings, pricing, horizon),
        claimsValuer(holdings, pricing, horizon),
      ]),
    );
    const [addFlows, addClaims] = prepared;
    const pnl = new Float64Array(paths.count);
    const width = Math.ceil(pnl.length / Math.ceil(pnl.length / WIDEST));
    const [batchFrom, gains] = [batchesOf(paths, width), new Float64Array(width)];
    for (let next = 0; next < pnl.length; next += width) {
      progress(next / pnl.length);
      // The last batch may overlap the one before.
      const first = Math.min(next, pnl.length - width);
      const batch = batchFrom(first);
      gains.fill(0);
      if (this.nonlinear.length > 0) {
        addClaims(batch, gains);
        const before = this.claimsToday();
        for (let i = 0; i < width; i++) gains[i]! -= before;
      }
      addFlows(batch, gains);
      pnl.set(gains, first);
    }
    return pnl;
  }

  /** By the same sums as in a scenario, so that one in which nothing happens gains exactly nothing. */
  private readonly claimsToday = once(() => {
    const total = new Float64Array(1);
    claimsValuer(this.holdings, this.pricing, directly(this.asOf))(new Batch(this.pricing.values(), 1), total);
    return total[0]!;
  });

  pnlByPosition(paths: Paths, path: number): Float64Array {
    const { pricing, holdings, factors } = this;
    const valuersOn = (horizon: Horizon): Valuer[] => holdings.map((holding) => valuerOf(holding, pricing, horizon));
    const { prepared, batchesOf } = keptApart(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, valuersOn),
    );
    const before = (this.known.values ??= valuersOn(directly(this.asOf)).map((value) => value(pricing.values())));
    const state = batchesOf(paths, 1)(path).states[0]!;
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
