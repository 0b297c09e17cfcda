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
import { claimsValuer, flowsGain, type BatchValuer } from './netting.ts';
import type { PricedPortfolio } from './priced-portfolio.ts';
import { PricedPosition } from './priced-position.ts';
import { currencyOf, Pricing, type Slotted } from './pricing.ts';
import { valuerOf, vegaOf } from './sensitivities.ts';

/** The most paths in a batch. More would outgrow the processor's cache, and fewer would cost more calls. */
const WIDEST = 250;

type Netted = [flows: BatchValuer, claims: BatchValuer];

/** Paths come a thousand at a time on the same days, so what those days decide is kept. */
const [keptApart, keptNetted] = [cache<AlongPaths<Valuer[]>>(), cache<AlongPaths<Netted>>()];

/** Positions that were priced together. Any of them make a portfolio without being priced again. */
class Together {
  readonly pricing: Pricing;
  readonly members: readonly PricedPosition[];
  readonly factors: readonly Slotted[];
  readonly notices: readonly Notice[];
  /** Each slot's index among the factors, or −1, starting with slot −1. */
  private readonly places: Int32Array;
  private readonly byPosition = once(() => new Map(this.members.map((member) => [member.position, member])));

  constructor(positions: readonly Position[], pricing: Pricing) {
    this.pricing = pricing;
    this.members = positions.map((position) => new PricedPosition(position, pricing));
    this.factors = pricing.liveFactors();
    this.places = new Int32Array(pricing.nextSlot + 1).fill(-1);
    this.factors.forEach(({ slot }, place) => (this.places[slot + 1] = place));
    this.notices = pricing.notices(this.members.filter(({ isHeld }) => !isHeld).length);
  }

  /** Undefined if any is not among them. */
  find(positions: readonly Position[]): PricedPosition[] | undefined {
    const members = positions.map((position) => this.byPosition().get(position));
    return members.every((member) => member !== undefined) ? members : undefined;
  }

  factorsOf(members: readonly PricedPosition[]): readonly Slotted[] {
    if (members === this.members) return this.factors;
    const places = new Set<number>();
    for (const { slots } of members) for (const slot of slots) places.add(this.places[slot + 1]!);
    places.delete(-1);
    return Array.from(Int32Array.from(places).sort(), (place) => this.factors[place]!);
  }
}

class Priced implements PricedPortfolio {
  readonly positions: readonly Position[];
  readonly data: MarketData;
  readonly asOf: Day;
  readonly currency: string;
  readonly factors: readonly Slotted[];
  readonly today: Float64Array;
  readonly nonlinear: readonly Position[];
  readonly notices: readonly Notice[];
  private readonly together: Together;
  private readonly pricing: Pricing;
  private readonly members: readonly PricedPosition[];
  private readonly holdings: readonly Holding[];
  /** The members that have claims. */
  private readonly options: readonly PricedPosition[];
  private readonly known: {
    deltas?: Float64Array;
    vegas?: Float64Array;
    values?: number[];
    withFlatRates?: PricedPortfolio;
  } = {};

  constructor(together: Together, members = together.members) {
    const { pricing } = together;
    this.together = together;
    this.pricing = pricing;
    this.members = members;
    this.holdings = members.map(({ holding }) => holding);
    this.options = members.filter(({ holding }) => holding.claims?.length);
    this.positions = members.map(({ position }) => position);
    this.nonlinear = this.options.map(({ position }) => position);
    this.data = pricing.data;
    this.asOf = pricing.asOf;
    this.currency = pricing.currency;
    this.factors = together.factorsOf(members);
    this.today = this.ofFactors(pricing.values());
    this.notices = together.notices;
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
    for (const { deltas } of this.members) for (const { price, weight } of deltas) totals[price.slot]! += weight;
    return (known.deltas = this.ofFactors(totals));
  }

  get vegas(): Float64Array {
    const { pricing, known } = this;
    if (known.vegas) return known.vegas;
    const totals = new Float64Array(pricing.nextSlot);
    for (const { vegas } of this.options) for (const { slot, vega } of vegas) totals[slot]! += vega;
    return (known.vegas = this.ofFactors(totals));
  }

  pnl(paths: Paths, progress = noProgress): Float64Array {
    const { pricing, holdings, factors } = this;
    const { prepared, batchesOf } = keptNetted(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, (horizon): Netted => [
        flowsGain(holdings, pricing, horizon),
        this.claimsAt(horizon),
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

  private claimsAt(horizon: Horizon): BatchValuer {
    return claimsValuer(this.options.flatMap((option) => option.claimsAt(horizon)));
  }

  /** By the same sums as in a scenario, so that one in which nothing happens gains exactly nothing. */
  private readonly claimsToday = once(() => {
    const total = new Float64Array(1);
    this.claimsAt(directly(this.asOf))(new Batch(this.pricing.values(), 1), total);
    return total[0]!;
  });

  pnlByPosition(paths: Paths, path: number): Float64Array {
    const { pricing, holdings, factors } = this;
    const valuersOn = (horizon: Horizon): Valuer[] => holdings.map((holding) => valuerOf(holding, pricing, horizon));
    const { prepared, batchesOf } = keptApart(this, paths.days, () =>
      alongPaths(pricing, factors, paths.days, valuersOn),
    );
    const before = (this.known.values ??= valuersOn(directly(this.asOf)).map((value) => value(pricing.values())));
    const state = batchesOf(paths, 1)(path).states()(0);
    const gains = new Float64Array(prepared.length);
    for (let i = 0; i < gains.length; i++) gains[i] = prepared[i]!(state) - before[i]!;
    return gains;
  }

  greeks(): GreekRung[] {
    const ladder = new GreekLadder();
    for (const { holding, position, deltas } of this.options)
      ladder.add(holding, position.market, this.pricing, deltas);
    return ladder.rungs();
  }

  vegaByPosition(): number[] {
    return this.holdings.map(({ claims = [] }) =>
      sum(claims.map((claim) => vegaOf(claim, this.asOf, this.pricing.values()))),
    );
  }

  withPositions(positions: readonly Position[], asOf = this.asOf): PricedPortfolio {
    const members = asOf === this.asOf ? this.together.find(positions) : undefined;
    return members ? new Priced(this.together, members) : pricePortfolio(positions, this.data, asOf, this.currency);
  }

  withFlatRates(): PricedPortfolio {
    return (this.known.withFlatRates ??= new Priced(
      new Together(this.positions, new Pricing(this.data, this.asOf, this.currency, true)),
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
  return new Priced(new Together(positions, new Pricing(data, asOf, currency)));
}
