import type { Day } from '../../../shared/domain/dates.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Holding, Term } from './holding.ts';
import type { Horizon } from './horizon.ts';
import { holdingOf } from './instruments/index.ts';
import { claimsAt, type DatedClaim } from './netting.ts';
import type { Pricing } from './pricing.ts';
import { deltasOf, paidIn, volatilitySlope } from './sensitivities.ts';

const NOT_HELD: Holding = { expiry: -Infinity };

/** A position on one day. It keeps what is worked out for it, since its books and markets all ask again. */
export class PricedPosition {
  readonly position: Position;
  readonly holding: Holding;
  readonly hasClaims: boolean;
  private readonly pricing: Pricing;
  private knownSlots?: number[];
  private knownDeltas?: Term[];
  private knownVegas?: { slot: number; vega: number }[];
  private knownClaims?: Map<Day, DatedClaim[]>;

  constructor(position: Position, pricing: Pricing) {
    this.position = position;
    this.holding = holdingOf(position, pricing) ?? NOT_HELD;
    this.hasClaims = Boolean(this.holding.claims?.length);
    this.pricing = pricing;
  }

  /** False until its trade date. */
  get isHeld(): boolean {
    return this.holding !== NOT_HELD;
  }

  /** Of all that its claims read. Some come more than once, and −1 stands for a rate that does not move. */
  get claimSlots(): readonly number[] {
    const { holding, pricing } = this;
    return (this.knownSlots ??= (holding.claims ?? []).flatMap(({ prices, volatilitySlots, rateSlots }) => [
      pricing.exchangeSlot(paidIn(holding, pricing)),
      ...prices.map(({ slot }) => slot),
      ...volatilitySlots,
      ...rateSlots,
    ]));
  }

  get deltas(): readonly Term[] {
    return (this.knownDeltas ??= deltasOf(this.holding, this.pricing, this.pricing.values()));
  }

  /** The gain for a rise of 1 in each volatility factor, to first order. */
  get vegas(): readonly { slot: number; vega: number }[] {
    const { holding, pricing } = this;
    return (this.knownVegas ??= (holding.claims ?? []).flatMap((claim) =>
      claim.volatilitySlots.map((slot) => ({
        slot,
        vega: volatilitySlope(claim, [slot], pricing.asOf, pricing.values()),
      })),
    ));
  }

  claimsAt(horizon: Horizon): readonly DatedClaim[] {
    if (!horizon.isDirect) return claimsAt(this.holding, this.pricing, horizon);
    const known = (this.knownClaims ??= new Map<Day, DatedClaim[]>());
    if (!known.has(horizon.day)) known.set(horizon.day, claimsAt(this.holding, this.pricing, horizon));
    return known.get(horizon.day)!;
  }
}
