import { toDay, toIso, yearsBetween, type IsoDate } from '../../../shared/dates.ts';
import { required } from '../../../shared/errors.ts';
import type { CurveView, FactorHistory, NearbyHistory } from '../../../shared/markets/views.ts';
import { toIsoMonth } from '../../../shared/months.ts';
import type { Specification } from '../../../shared/specifications.ts';
import { curveAt, type Curve, type History } from '../../quant/market/history.ts';
import { EXPIRING_DAYS, fitQuadratic, quadraticPrice } from '../../quant/market/quadratic-curve.ts';
import { NO_QUOTE, quotesOn, scanOf } from '../../quant/market/quality/scan.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import type { Db } from '../../store/database.ts';
import { readRecentHistory, readTradingDays } from '../../store/quotes.ts';
import { quotedMarket } from './catalogue.ts';

const FACTOR_COUNT = 3;

function contractsLacking({ day, expiries }: Curve): number {
  return Math.max(FACTOR_COUNT - expiries.filter((expiry) => expiry - day > EXPIRING_DAYS).length, 0);
}

/** The latest curve on or before a date, or the very first if the date is before them all. */
export function curveView(db: Db, market: Specification, date: IsoDate | undefined): CurveView {
  const days = readTradingDays(db, market.id);
  const index = Math.max(lowerBound(days, date ? toDay(date) + 1 : Infinity) - 1, 0);
  const history = readRecentHistory(db, market, 2, days[index]);
  const last = history.days.length - 1;
  const curve = curveAt(history, last);
  const fit = fitQuadratic(curve);
  const previous = scanOf(history, quotedMarket(db, market.id)?.constantMaturity ?? false).previous;
  const dateAt = (place: number): IsoDate | null => (days[place] === undefined ? null : toIso(days[place]));
  const quotes = quotesOn(history, last).map(({ day, month, expiry, settle }, rank) => {
    const before = history.settles[previous[required(history.starts[last]) + rank] ?? NO_QUOTE];
    return {
      contract: toIsoMonth(month),
      expiry: toIso(expiry),
      days: expiry - day,
      settle,
      change: before === undefined ? null : settle - before,
      fitted: fit && rank >= fit.first && rank < fit.end ? quadraticPrice(fit, yearsBetween(day, expiry)) : null,
    };
  });
  return {
    date: toIso(curve.day),
    previous: dateAt(index - 1),
    next: dateAt(index + 1),
    quotes,
    fit: fit ? { level: fit.level, slope: fit.slope, curvature: fit.curvature, rSquared: fit.rSquared } : null,
    lacking: contractsLacking(curve),
  };
}

export function curveViews(db: Db, market: Specification, dates: readonly IsoDate[]): CurveView[] {
  const curves = dates.map((date) => curveView(db, market, date));
  return [...new Map(curves.map((curve) => [curve.date, curve])).values()];
}

const curvesOf = (history: History): Curve[] => Array.from(history.days, (_, index) => curveAt(history, index));

export function nearbyHistory(history: History, ranks: readonly number[] | undefined): NearbyHistory {
  const curves = curvesOf(history);
  const depth = curves.reduce((most, { settles }) => Math.max(most, settles.length), 0);
  return {
    dates: curves.map(({ day }) => toIso(day)),
    fronts: curves.map(({ months }) => toIsoMonth(required(months[0]))),
    depth,
    nearbys: (ranks ?? Array.from({ length: depth }, (_, i) => i + 1))
      .filter((rank) => rank <= depth)
      .map((rank) => ({ rank, settles: curves.map(({ settles }) => settles[rank - 1] ?? null) })),
  };
}

export function factorHistory(history: History): FactorHistory {
  const curves = curvesOf(history);
  const fits = curves.map((curve) => fitQuadratic(curve));
  return {
    dates: curves.map(({ day }) => toIso(day)),
    level: fits.map((fit) => fit?.level ?? null),
    slope: fits.map((fit) => fit?.slope ?? null),
    curvature: fits.map((fit) => fit?.curvature ?? null),
    rSquared: fits.map((fit) => fit?.rSquared ?? null),
    unfitted: fits.filter((fit) => !fit).length,
    lacking: contractsLacking(required(curves.at(-1))),
  };
}
