import { cache, memoised, once } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import type { GreekRung } from '../../../shared/domain/portfolios/valuation.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import type { Paths } from '../factors/paths.ts';
import type { MarketData } from '../market/market-data.ts';
import { reusedRoom } from '../numerics/room.ts';
import { sum } from '../numerics/statistics.ts';
import { Batch, type BatchValuer } from './batch.ts';
import { DatedFlows } from './dated-flows.ts';
import { GreekLadder } from './greek-ladder.ts';
import type { Valuer } from './holding.ts';
import { alongPaths, directly, type AlongPaths, type Horizon } from './horizon.ts';
import { claimsValuer } from './netting.ts';
import type { PricedPortfolio, Split } from './priced-portfolio.ts';
import { PricedPosition } from './priced-position.ts';
import { currencyOf, Pricing, type Slotted } from './pricing.ts';
import { valuerOf, vegaOf } from './sensitivities.ts';

/** The most paths in a batch. More would outgrow the processor's cache, and fewer would cost more calls. */
const WIDEST = 250;

/** The flows of a portfolio at a horizon, with the indices in them of its own holdings. */
type OwnFlows = [flows: DatedFlows, indices: readonly number[]];

type Netted = [flows: BatchValuer, claims: BatchValuer];

/** A net delta below this share of the gross is rounding error, which must not tell a filter what is held. */
const ROUNDING = 1e-12;

const [room, grossRoom] = [reusedRoom(), reusedRoom()];

/** Paths come a thousand at a time on the same days, so what those days decide is kept. */
const [keptApart, keptNetted] = [cache<AlongPaths<[OwnFlows, Valuer[]]>>(), cache<AlongPaths<Netted>>()];

const keptClaims = cache<BatchValuer>();

/** Positions that were priced together. Any of them make a portfolio without being priced again. */
class Together {
  readonly pricing: Pricing;
  readonly members: readonly PricedPosition[];
  readonly notices: readonly Notice[];
  readonly flowsOn: (day: Day) => DatedFlows;
  private readonly factors: readonly Slotted[];
  private readonly slots: readonly number[];
  private readonly byPosition = once(() => new Map(this.members.map(({ position }, index) => [position, index])));

  constructor(positions: readonly Position[], pricing: Pricing) {
    this.pricing = pricing;
    this.members = positions.map((position) => new PricedPosition(position, pricing));
    this.factors = pricing.liveFactors();
    this.slots = this.factors.map(({ slot }) => slot);
    this.notices = pricing.notices(this.members.filter(({ isHeld }) => !isHeld).length);
    const holdings = this.members.map(({ holding }) => holding);
    this.flowsOn = memoised((day) => new DatedFlows(holdings, pricing, directly(day)));
  }

  /** Their indices. Undefined if any is not among them. */
  find(positions: readonly Position[]): number[] | undefined {
    const byPosition = this.byPosition();
    const indices = positions.map((position) => byPosition.get(position) ?? -1);
    return indices.includes(-1) ? undefined : indices;
  }

  factorsOf(indices: readonly number[] | undefined, options: readonly PricedPosition[]): readonly Slotted[] {
    if (!indices) return this.factors;
    const isRead = new Uint8Array(this.pricing.nextSlot + 1);
    const read = (slot: number): void => void (isRead[slot + 1] = 1);
    this.flowsOn(this.pricing.asOf).forSlots(indices, read);
    for (const { claimSlots } of options) claimSlots.forEach(read);
    const [{ factors, slots }, own] = [this, [] as Slotted[]];
    for (let i = 0; i < slots.length; i++) if (isRead[slots[i]! + 1]) own.push(factors[i]!);
    return own;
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
  /** Of its members among those priced together. */
  private readonly indices: readonly number[];
  private readonly members: readonly PricedPosition[];
  /** The members that have claims. */
  private readonly options: readonly PricedPosition[];
  private readonly known: {
    deltas?: Float64Array;
    vegas?: Float64Array;
    values?: number[];
    withFlatRates?: PricedPortfolio;
  } = {};

  constructor(together: Together, indices?: readonly number[]) {
    const { pricing } = together;
    this.together = together;
    this.pricing = pricing;
    this.indices = indices ?? [...together.members.keys()];
    this.members = this.indices.map((index) => together.members[index]!);
    this.options = this.members.filter(({ hasClaims }) => hasClaims);
    this.positions = this.members.map(({ position }) => position);
    this.nonlinear = this.options.map(({ position }) => position);
    this.data = pricing.data;
    this.asOf = pricing.asOf;
    this.currency = pricing.currency;
    this.factors = together.factorsOf(indices, this.options);
    this.today = this.ofFactors(pricing.values());
    this.notices = together.notices;
  }

  private ofFactors(bySlot: Float64Array): Float64Array {
    const values = new Float64Array(this.factors.length);
    this.factors.forEach(({ slot }, i) => (values[i] = bySlot[slot]!));
    return values;
  }

  get deltas(): Float64Array {
    const { together, pricing, known } = this;
    if (known.deltas) return known.deltas;
    const [nets, grosses] = [room(pricing.nextSlot), grossRoom(pricing.nextSlot)];
    function add(slot: number, weight: number): void {
      nets[slot]! += weight;
      grosses[slot]! += Math.abs(weight);
    }
    const linear = this.indices.filter((index) => !together.members[index]!.hasClaims);
    if (linear.length > 0) together.flowsOn(this.asOf).forWeights(linear, add);
    for (const { deltas } of this.options) for (const { price, weight } of deltas) add(price.slot, weight);
    for (const { slot } of this.factors) if (Math.abs(nets[slot]!) < ROUNDING * grosses[slot]!) nets[slot] = 0;
    return (known.deltas = this.ofFactors(nets));
  }

  get vegas(): Float64Array {
    const { pricing, known } = this;
    if (known.vegas) return known.vegas;
    const totals = room(pricing.nextSlot);
    for (const { vegas } of this.options) for (const { slot, vega } of vegas) totals[slot]! += vega;
    return (known.vegas = this.ofFactors(totals));
  }

  private flowsAt(horizon: Horizon): OwnFlows {
    if (horizon.isDirect) return [this.together.flowsOn(horizon.day), this.indices];
    const holdings = this.members.map(({ holding }) => holding);
    return [new DatedFlows(holdings, this.pricing, horizon), [...holdings.keys()]];
  }

  pnl(paths: Paths, progress = noProgress): Float64Array {
    const { prepared, batchesOf } = keptNetted(this, paths.days, () =>
      alongPaths(this.pricing, this.factors, paths.days, (horizon): Netted => {
        const [flows, indices] = this.flowsAt(horizon);
        return [flows.valuer(indices), this.claimsAt(horizon)];
      }),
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
    const make = (): BatchValuer => claimsValuer(this.options.flatMap((option) => option.claimsAt(horizon)));
    return horizon.isDirect ? keptClaims(this.options, [], make, String(horizon.day)) : make();
  }

  /** By the same sums as in a scenario, so that one in which nothing happens gains exactly nothing. */
  private readonly claimsToday = once(() => {
    const total = new Float64Array(1);
    this.claimsAt(directly(this.asOf))(new Batch(this.pricing.values(), 1), total);
    return total[0]!;
  });

  pnlByPosition(paths: Paths, path: number): Float64Array {
    const { pricing, options, members } = this;
    const valuersOn = (horizon: Horizon): Valuer[] =>
      options.map(({ holding: { expiry, currency, claims } }) =>
        valuerOf({ expiry, currency, claims }, pricing, horizon),
      );
    const { prepared, stateOf } = keptApart(this, paths.days, () =>
      alongPaths(pricing, this.factors, paths.days, (horizon) => [this.flowsAt(horizon), valuersOn(horizon)]),
    );
    const [[flows, indices], valuers] = prepared;
    const before = (this.known.values ??= valuersOn(directly(this.asOf)).map((value) => value(pricing.values())));
    const state = stateOf(paths, path);
    const gains = flows.gains(indices, state);
    for (let i = 0, option = 0; i < gains.length; i++)
      if (members[i] === options[option]) gains[i]! += valuers[option]!(state) - before[option++]!;
    return gains;
  }

  readonly split = memoised((day: Day): Split => {
    const { together } = this;
    const flows = together.flowsOn(day);
    const [linear, rest]: [number[], number[]] = [[], []];
    for (const index of this.indices)
      (!together.members[index]!.hasClaims && flows.hasNoRates(index) ? linear : rest).push(index);
    const totals = room(this.pricing.nextSlot);
    flows.forWeights(linear, (slot, weight) => (totals[slot]! += weight));
    const weights = this.ofFactors(totals);
    return { weights, carry: flows.carry(linear), rest: linear.length > 0 ? new Priced(together, rest) : this };
  });

  greeks(): GreekRung[] {
    const ladder = new GreekLadder();
    for (const { holding, position, deltas } of this.options)
      ladder.add(holding, position.market, this.pricing, deltas);
    return ladder.rungs();
  }

  vegaByPosition(): number[] {
    return this.members.map(({ holding: { claims = [] } }) =>
      sum(claims.map((claim) => vegaOf(claim, this.asOf, this.pricing.values()))),
    );
  }

  withPositions(positions: readonly Position[], asOf = this.asOf): PricedPortfolio {
    const indices = asOf === this.asOf ? this.together.find(positions) : undefined;
    return indices ? new Priced(this.together, indices) : pricePortfolio(positions, this.data, asOf, this.currency);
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
