import { integrateUnit } from '../../numerics/gauss-legendre.ts';
import { mean as meanOf } from '../../numerics/statistics.ts';
import { bilinear, inner, type Drift, type Dynamics, type FuturesTerms, type Vector } from './dynamics.ts';
import { transition } from './transition.ts';

const WEEKS_PER_YEAR = 52;

/** A futures price is the risk-neutral mean of the spot price, and a lognormal's mean holds half its variance. */
export const convexityOf = ({ link }: Dynamics): number => (link === 'log' ? 0.5 : 0);

export const linked = (link: Dynamics['link'], price: number): number => (link === 'log' ? Math.log(price) : price);
export const unlinked = (link: Dynamics['link'], value: number): number => (link === 'log' ? Math.exp(value) : value);

function arbitrageFreeTerms(dynamics: Dynamics, years: number): FuturesTerms {
  const { spot, squareRoot } = dynamics;
  if (squareRoot) return squareRoot.termsAt(years);
  const { decay, mean, covariance } = transition(dynamics.riskNeutral, dynamics.covariance, years);
  return {
    intercept: inner(spot, mean) + convexityOf(dynamics) * bilinear(spot, covariance, spot),
    loadings: spot.map((_, j) => spot.reduce((total, weight, i) => total + weight * decay[i]![j]!, 0)),
  };
}

export const loadingsAt = (dynamics: Dynamics, years: number): Vector => arbitrageFreeTerms(dynamics, years).loadings;

/**
 * The curve residual of the maturity whose loadings start at `loadings[at]`. It has the shape of the variance of that
 * future's spread to spot, which is the part of the convexity term that no drift can stand in for: (1 − exp(−κτ))² with
 * one speed. So it frees that term's coefficient, is the same in any coordinates, and levels off with the loadings.
 */
export function residualReader(dynamics: Dynamics): (loadings: ArrayLike<number>, at?: number) => number {
  const { spot, covariance, curveResidual } = dynamics;
  if (!curveResidual) return () => 0;
  function spreadVariance(loadings: ArrayLike<number>, at: number): number {
    let variance = 0;
    for (let i = 0; i < spot.length; i++) {
      const [row, gap] = [covariance[i]!, loadings[at + i]! - spot[i]!];
      for (let j = 0; j < spot.length; j++) variance += gap * row[j]! * (loadings[at + j]! - spot[j]!);
    }
    return variance;
  }
  const scale = curveResidual / spreadVariance(loadingsAt(dynamics, 1), 0);
  return (loadings, at = 0) => scale * spreadVariance(loadings, at);
}

export function futuresTerms(dynamics: Dynamics, years: number): FuturesTerms {
  const { intercept, loadings } = arbitrageFreeTerms(dynamics, years);
  return { intercept: intercept + residualReader(dynamics)(loadings), loadings };
}

/** The (log) futures price, without seasonality. */
export function futuresValue({ intercept, loadings }: FuturesTerms, state: ArrayLike<number>): number {
  return intercept + inner(loadings, state);
}

/** The annual covariance of the instantaneous changes in two (log) futures prices. */
export function futuresCovariance(dynamics: Dynamics, first: number, second: number): number {
  return bilinear(loadingsAt(dynamics, first), dynamics.covariance, loadingsAt(dynamics, second));
}

/** The risk-neutral variance that builds up by `expiry` in the (log) price of the future maturing at `maturity`. */
export function futuresVariance(dynamics: Dynamics, expiry: number, maturity: number): number {
  const moving = Math.max(Math.min(expiry, maturity), 0);
  if (dynamics.squareRoot) {
    // Its loadings are not those of a linear drift, so the variance is summed week by week.
    const weeks = Math.ceil(WEEKS_PER_YEAR * moving);
    const rateAt = (years: number): number => futuresCovariance(dynamics, maturity - years, maturity - years);
    const rates = Array.from({ length: weeks }, (_, week) =>
      integrateUnit((t) => rateAt(((week + t) * moving) / weeks)),
    );
    return weeks > 0 ? moving * meanOf(rates) : 0;
  }
  const loadings = loadingsAt(dynamics, Math.max(maturity - moving, 0));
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
  const loadings = loadingsAt(dynamics, Math.max(maturity - moving, 0));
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
