import { yearsBetween } from '../../../../shared/dates.ts';
import type { Simulation } from '../../../../shared/pricer/trade.ts';
import { futureLoading, varianceAfter, CURVATURE, SLOPE, type Loading } from './factor-noise.ts';
import { shiftCurve, type ForwardCurve } from './forward-curve.ts';
import type { Deal } from './outlook.ts';
import { PAYOFFS } from './payoffs/index.ts';
import { valueDeals } from './valuation.ts';

/** The value of a deal on another curve of the same day. */
export type Revaluer = (curve: ForwardCurve) => number;

/** Enough for the differences between values, which share their draws. */
const LADDER_PATHS = 1000;
/** The first rung is the standard deviation of the move over about a week. */
const RUNG_YEARS = 1 / 52;
/** The first rung for a factor that has no volatility. */
const FALLBACK_RUNG = 0.01;

/**
 * Interpolates a function that is 0 at 0 and dear to evaluate: a parabola through −1, 0 and 1, then straight lines
 * between ±1, 2, 4 and so on. A rung is evaluated when it is first needed, so no move is ever extrapolated.
 */
function ladder(effect: (rung: number) => number): (place: number) => number {
  const known = new Map<number, number>();
  function at(rung: number): number {
    const value = known.get(rung) ?? effect(rung);
    known.set(rung, value);
    return value;
  }
  return (place) => {
    if (place === 0) return 0;
    if (Math.abs(place) <= 1) return (place * (at(1) - at(-1) + place * (at(1) + at(-1)))) / 2;
    const inner = Math.sign(place) * 2 ** Math.floor(Math.log2(Math.abs(place)));
    return at(inner) + (place / inner - 1) * (at(2 * inner) - at(inner));
  };
}

/** Adds up the separate effects of the future's price, and of the slope and curvature with that price held still. */
function ladderRevaluer(deal: Deal, valueOf: (deal: Deal) => number): Revaluer {
  const years = yearsBetween(deal.curve.day, deal.delivery);
  const base = valueOf(deal);
  function effectOf(read: (curve: ForwardCurve) => number, loading: Loading, unitShift: Loading): Revaluer {
    const step = Math.sqrt(varianceAfter(deal.volatilities, RUNG_YEARS, loading)) || FALLBACK_RUNG;
    const effect = ladder((rung) => {
      const size = rung * step;
      const curve = shiftCurve(deal.curve, [size * unitShift[0], size * unitShift[1], size * unitShift[2]]);
      return valueOf({ ...deal, curve }) - base;
    });
    return (curve) => effect((read(curve) - read(deal.curve)) / step);
  }
  const future = effectOf((curve) => curve.price(deal.delivery), futureLoading(years), [1, 0, 0]);
  const slope = effectOf((curve) => curve.slope, SLOPE, [-years, 1, 0]);
  const curvature = effectOf((curve) => curve.curvature, CURVATURE, [-years * years, 0, 1]);
  return (curve) => base + future(curve) + slope(curve) + curvature(curve);
}

/**
 * Prepares to revalue a deal, or the same deal aged or with other volatilities, under many curves: in full where there
 * is a closed form, and otherwise from ladders of simulated values that start from its full simulated price.
 */
export function revaluerOf(deal: Deal, simulation: Simulation): (variant: Deal) => Revaluer {
  const exact = (each: Deal): number => valueDeals([each], simulation)[0]!.value;
  if (PAYOFFS[deal.terms.payoff].closedForm) return (variant) => (curve) => exact({ ...variant, curve });
  const rough = (each: Deal): number => valueDeals([each], { ...simulation, paths: LADDER_PATHS })[0]!.value;
  const correction = exact(deal) - rough(deal);
  return (variant) => ladderRevaluer(variant, (each) => rough(each) + correction);
}
