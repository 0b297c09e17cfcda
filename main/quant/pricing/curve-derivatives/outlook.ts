import { isWeekday, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import type { Notice } from '../../../../shared/domain/notices/index.ts';
import { hasTerm } from '../../../../shared/domain/pricer/payoffs.ts';
import type { FactorVolatilities, PayoffTerms } from '../../../../shared/domain/pricer/trade.ts';
import { discountFactor, type YieldCurve } from '../../market/rates.ts';
import type { ForwardCurve } from './forward-curve.ts';

/** A trade and all that its value depends on. Where times were given in years, days have fractions. */
export interface Deal {
  readonly terms: PayoffTerms;
  readonly observedFrom: Day;
  readonly expiry: Day;
  readonly delivery: Day;
  /** The day of the valuation. Between the curve's day and this one, prices move only as `interim` says. */
  readonly today: Day;
  readonly curve: ForwardCurve;
  /** The curve of an observation on or before the day of `curve`. */
  readonly pastCurve: (day: Day) => ForwardCurve;
  /** In a scenario, the curves of the observations on the way to `today`. */
  readonly interim?: ReadonlyMap<Day, ForwardCurve>;
  readonly volatilities: FactorVolatilities;
  readonly rates: YieldCurve;
}

/** The curve at each observation. The last is at expiry. */
export interface Path {
  readonly spot: Float64Array;
  /** The underlying future. */
  readonly future: Float64Array;
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
}

/** A deal laid out by observation. */
export interface Outlook extends Deal {
  readonly days: readonly Day[];
  /** The index of the expiry among the observations. */
  readonly last: number;
  /** Years from today, and 0 for an observation already made. */
  readonly yearsAhead: readonly number[];
  readonly yearsToDelivery: readonly number[];
  readonly discounts: readonly number[];
  /** What was observed, and then the mean under the pricing measure. */
  readonly expected: Path;
}

/** A payoff of one unit, in the market's quoted units and discounted to today. */
export interface Payoff {
  /** Prepares the value of a path. */
  readonly onPath: (outlook: Outlook) => (path: Path) => number;
  /** For a holder who chooses when to exercise: the payoff under the rule that is best on these paths. */
  readonly learn?: (outlook: Outlook, paths: readonly Path[]) => Payoff;
  readonly closedForm?: (outlook: Outlook) => number;
  /** The past day on which it ended ahead of its expiry, if it did. */
  readonly endedOn?: (outlook: Outlook) => Day | undefined;
  /** When the trade is not what it seems. */
  readonly notices?: (outlook: Outlook) => Notice[];
}

export function emptyPath(length: number): Path {
  const series = (): Float64Array => new Float64Array(length);
  return { spot: series(), future: series(), slope: series(), curvature: series() };
}

export function observationDays({ terms, observedFrom, expiry }: Deal): Day[] {
  const days: Day[] = [];
  if (hasTerm(terms.payoff, 'observedFrom')) {
    for (let day = Math.ceil(observedFrom); day < expiry; day++) if (isWeekday(day)) days.push(day);
  }
  return [...days, expiry];
}

function expectedPath(deal: Deal, days: readonly Day[]): Path {
  const path = emptyPath(days.length);
  days.forEach((day, i) => {
    const curve = day <= deal.curve.day ? deal.pastCurve(day) : (deal.interim?.get(day) ?? deal.curve);
    path.spot[i] = curve.price(day);
    path.future[i] = curve.price(deal.delivery);
    path.slope[i] = curve.slope + 2 * curve.curvature * yearsBetween(curve.day, day);
    path.curvature[i] = curve.curvature;
  });
  return path;
}

export function outlookOf(deal: Deal): Outlook {
  const days = observationDays(deal);
  return {
    ...deal,
    days,
    last: days.length - 1,
    yearsAhead: days.map((day) => Math.max(yearsBetween(deal.today, day), 0)),
    yearsToDelivery: days.map((day) => yearsBetween(day, deal.delivery)),
    discounts: days.map((day) => discountFactor(deal.rates, deal.today, day)),
    expected: expectedPath(deal, days),
  };
}
