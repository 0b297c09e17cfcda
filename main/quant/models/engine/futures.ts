import { bilinear, inner, type Drift, type Dynamics, type Vector } from './dynamics.ts';
import { transition } from './transition.ts';

/** The (log) futures price at one maturity is intercept + loadings·X. */
interface FuturesTerms {
  readonly intercept: number;
  readonly loadings: Vector;
}

/** A futures price is the risk-neutral mean of the spot price, and a lognormal's mean holds half its variance. */
export const convexityOf = ({ link }: Dynamics): number => (link === 'log' ? 0.5 : 0);

export const linked = (link: Dynamics['link'], price: number): number => (link === 'log' ? Math.log(price) : price);
export const unlinked = (link: Dynamics['link'], value: number): number => (link === 'log' ? Math.exp(value) : value);

export function futuresTerms(dynamics: Dynamics, years: number): FuturesTerms {
  const { spot } = dynamics;
  const { decay, mean, covariance } = transition(dynamics.riskNeutral, dynamics.covariance, years);
  return {
    intercept: inner(spot, mean) + convexityOf(dynamics) * bilinear(spot, covariance, spot),
    loadings: spot.map((_, j) => spot.reduce((total, weight, i) => total + weight * decay[i]![j]!, 0)),
  };
}

/** The (log) futures price, without seasonality. */
export function futuresValue({ intercept, loadings }: FuturesTerms, state: ArrayLike<number>): number {
  return intercept + inner(loadings, state);
}

/** The annual covariance of the instantaneous changes in two (log) futures prices. */
export function futuresCovariance(dynamics: Dynamics, first: number, second: number): number {
  return bilinear(futuresTerms(dynamics, first).loadings, dynamics.covariance, futuresTerms(dynamics, second).loadings);
}

/** The risk-neutral variance that builds up by `expiry` in the (log) price of the future maturing at `maturity`. */
export function futuresVariance(dynamics: Dynamics, expiry: number, maturity: number): number {
  const moving = Math.max(Math.min(expiry, maturity), 0);
  const { loadings } = futuresTerms(dynamics, Math.max(maturity - moving, 0));
  return bilinear(loadings, transition(dynamics.riskNeutral, dynamics.covariance, moving).covariance, loadings);
}

/**
 * Miltersen and Schwartz's correction to a futures price in an option formula when rates are stochastic: exp(−α), where
 * α is the covariance of the log futures price at `expiry` with the interest accrued by then.
 */
export function rateAdjustment(dynamics: Dynamics, expiry: number, maturity: number): number {
  const { spot, riskNeutral, covariance, shortRate } = dynamics;
  if (shortRate === undefined) return 1;
  const moving = Math.max(Math.min(expiry, maturity), 0);
  const padded = (row: Vector): Vector => [...row, 0];
  const accrual = spot.map((_, i) => (i === shortRate ? 1 : 0));
  const withAccrual = transition(
    { constant: padded(riskNeutral.constant), feedback: [...riskNeutral.feedback, accrual].map(padded) },
    [...covariance, spot.map(() => 0)].map(padded),
    moving,
  );
  const { loadings } = futuresTerms(dynamics, Math.max(maturity - moving, 0));
  return Math.exp(-inner(loadings, withAccrual.covariance[spot.length]!));
}

/** The real-world drift of a weighted sum of the factors, less its risk-neutral drift, per unit of its volatility. */
export function priceOfRisk(
  { realWorld, riskNeutral, covariance }: Dynamics,
  weights: Vector,
  state: ArrayLike<number>,
): number {
  const driftUnder = ({ constant, feedback }: Drift): number =>
    inner(
      weights,
      feedback.map((row, i) => constant[i]! + inner(row, state)),
    );
  return (driftUnder(realWorld) - driftUnder(riskNeutral)) / Math.sqrt(bilinear(weights, covariance, weights));
}
