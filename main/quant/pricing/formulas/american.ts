import { normalCdf } from '../../numerics/distributions.ts';
import { positiveRoot } from '../../numerics/roots.ts';
import { EUROPEAN, intrinsic, type Distribution, type Sign } from './european.ts';

export interface AmericanTerms {
  readonly distribution: Distribution;
  readonly sign: Sign;
  readonly strike: number;
  /** Of the (log) forward at expiry. */
  readonly deviation: number;
  /** From expiry. */
  readonly discount: number;
}

/** The form that the premium for early exercise takes: a power of a lognormal forward, an exponential of a normal one. */
interface PremiumShape {
  /** The forward that lies this many deviations into the money. */
  inTheMoney(deviations: number): number;
  /** The European option's delta there, unsigned and undiscounted. */
  delta(deviations: number): number;
  /** The premium over its slope. */
  reach(forward: number): number;
  /** The premium as a share of that at the boundary. */
  share(forward: number, boundary: number): number;
}

function shapeOf({ distribution, sign, strike, deviation, discount }: AmericanTerms): PremiumShape {
  const pull = (-2 * Math.log(discount)) / (1 - discount) / deviation ** 2;
  if (distribution === 'normal') {
    const rate = sign * Math.sqrt(pull);
    return {
      inTheMoney: (deviations) => strike + sign * deviations * deviation,
      delta: normalCdf,
      reach: () => 1 / rate,
      share: (forward, boundary) => Math.exp(rate * (forward - boundary)),
    };
  }
  const power = (1 + sign * Math.sqrt(1 + 4 * pull)) / 2;
  return {
    inTheMoney: (deviations) => strike * Math.exp(sign * deviations * deviation),
    delta: (deviations) => normalCdf(deviations + (sign * deviation) / 2),
    reach: (forward) => forward / power,
    share: (forward, boundary) => (Math.max(forward, 0) / boundary) ** power,
  };
}

/**
 * An American option on a future, as a function of its price, by the quadratic approximation of Barone-Adesi and
 * Whaley (1987) and its counterpart for normal prices. The exercise boundary does not depend on the price, so it is
 * found once.
 */
export function american(terms: AmericanTerms): (forward: number) => number {
  const { distribution, sign, strike, deviation, discount } = terms;
  const formula = EUROPEAN[distribution];
  const european = (forward: number): number => discount * formula(sign, forward, strike, deviation);
  const betterOfBoth = (forward: number): number => Math.max(european(forward), intrinsic(sign, forward, strike));
  // Early exercise only ever earns interest on the payoff.
  if (discount >= 1 || deviation === 0 || (distribution === 'lognormal' && strike <= 0)) return betterOfBoth;

  const shape = shapeOf(terms);
  const premiumAt = (deviations: number): number =>
    sign * (1 - discount * shape.delta(deviations)) * shape.reach(shape.inTheMoney(deviations));
  const depth = positiveRoot((deviations) => {
    const forward = shape.inTheMoney(deviations);
    return intrinsic(sign, forward, strike) - european(forward) - premiumAt(deviations);
  }, 2);
  if (depth === undefined) return betterOfBoth;

  const boundary = shape.inTheMoney(depth);
  const premium = premiumAt(depth);
  return (forward) =>
    sign * (forward - boundary) >= 0
      ? sign * (forward - strike)
      : european(forward) + premium * shape.share(forward, boundary);
}
