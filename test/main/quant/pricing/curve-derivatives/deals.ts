import * as fc from 'fast-check';
import { parabola } from '../../../../../main/quant/pricing/curve-derivatives/forward-curve.ts';
import { valueDeals } from '../../../../../main/quant/pricing/curve-derivatives/valuation.ts';
import { toDay } from '../../../../../shared/domain/dates.ts';

export const TODAY = toDay('2024-01-01');

export const VOLATILITIES = {
  level: 8,
  slope: 6,
  curvature: 3,
  levelSlope: -0.8,
  levelCurvature: 0.6,
  slopeCurvature: -0.9,
};

export const TERMS = {
  payoff: 'european',
  side: 'call',
  strike: 62,
  average: 'future',
  regime: 'contango',
  trigger: 'slope',
  slopeFloor: 4,
};

/** The reference case: factors 60, 4 and −2, expiry in half a year on the future for three quarters, at 3%. */
export function dealOf(terms = {}, { factors = { level: 60, slope: 4, curvature: -2 }, ...changes } = {}) {
  const curve = parabola(TODAY, factors);
  return {
    terms: { ...TERMS, ...terms },
    today: TODAY,
    observedFrom: TODAY + 1,
    expiry: TODAY + 0.5 * 365,
    delivery: TODAY + 0.75 * 365,
    curve,
    pastCurve: () => curve,
    volatilities: VOLATILITIES,
    rates: () => 0.03,
    ...changes,
  };
}

export const valueOf = (deal, paths = 4000, seed = 1) => valueDeals([deal], { paths, seed })[0];

const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((value) => value / 100);

/** The third correlation is drawn as a partial one, so the three always hold together. */
const anyVolatilities = fc
  .tuple(between(1, 20), between(1, 20), between(1, 10), between(-0.9, 0.9), between(-0.9, 0.9), between(-0.9, 0.9))
  .map(([level, slope, curvature, a, b, partial]) => ({
    level,
    slope,
    curvature,
    levelSlope: a,
    levelCurvature: b,
    slopeCurvature: a * b + partial * Math.sqrt((1 - a * a) * (1 - b * b)),
  }));

/** The slope and curvature are near enough to zero that a simulation sees both of their signs. */
export const anyMarket = fc
  .record({
    factors: fc.record({ level: between(-20, 100), slope: between(-0.2, 0.2), curvature: between(-0.2, 0.2) }),
    volatilities: anyVolatilities,
    days: fc.integer({ min: 20, max: 90 }),
    left: fc.integer({ min: 0, max: 500 }),
  })
  .map(({ days, left, ...rest }) => ({ ...rest, expiry: TODAY + days, delivery: TODAY + days + left }));
