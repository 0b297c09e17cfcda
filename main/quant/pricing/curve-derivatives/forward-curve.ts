import { yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import type { CurveFactors } from '../../market/quadratic-curve.ts';
import type { Loading } from './factor-noise.ts';

/**
 * A day's prices with the slope and curvature fitted to them. What the parabola misses of each delivery's price is a
 * residual that stays as it is, so the model agrees with the market.
 */
export interface ForwardCurve {
  readonly day: Day;
  readonly price: (delivery: Day) => number;
  /** In price units a year, at the front of the curve. */
  readonly slope: number;
  readonly curvature: number;
  /** Ascending. Between two of them the price is a line or a parabola. */
  readonly kinks: ArrayLike<Day>;
}

/** Adds a parabola to a curve. */
export function shiftCurve(curve: ForwardCurve, [level, slope, curvature]: Loading): ForwardCurve {
  return {
    ...curve,
    slope: curve.slope + slope,
    curvature: curve.curvature + curvature,
    price(delivery) {
      const years = yearsBetween(curve.day, delivery);
      return curve.price(delivery) + level + (slope + curvature * years) * years;
    },
  };
}

/** A curve with no residual. */
export function parabola(day: Day, { level, slope, curvature }: CurveFactors): ForwardCurve {
  return shiftCurve({ day, price: () => 0, slope: 0, curvature: 0, kinks: [] }, [level, slope, curvature]);
}
