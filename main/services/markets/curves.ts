import { toDay, toIso, yearsBetween, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import { required } from '../../../shared/domain/errors.ts';
import type { CurveView, FactorHistory, NearbyHistory } from '../../../shared/domain/markets/summaries.ts';
import { monthContaining, toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { curveAt, type Curve, type History } from '../../quant/market/history.ts';
import { EXPIRING_DAYS, fitQuadratic, quadraticPrice } from '../../quant/market/quadratic-curve.ts';
import { NO_QUOTE, quotesOn, scanOf } from '../../quant/market/quality/scan.ts';
import { followsCalendar, nearbyMonths } from '../../quant/market/ranks.ts';
import { lowerBound } from '../../quant/numerics/search.ts';
import type { Db } from '../../store/database.ts';
import { readHistory, readRecentHistory, readTradingDays } from '../../store/quotes.ts';
import { isConstantMaturity } from './catalogue.ts';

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
  const previous = scanOf(history, isConstantMaturity(db, market.id)).previous;
  const dateAt = (at: number): IsoDate | null => (days[at] === undefined ? null : toIso(days[at]));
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

/** Contracts are ranked among all that are listed or ever quoted, so that a missing price leaves a gap and shifts no other. */
export function nearbyHistory(db: Db, market: Specification): NearbyHistory {
  const history = readHistory(db, market);
  const byTenor = isConstantMaturity(db, market.id);
  const monthExpiring = new Map<Day, Month>();
  history.expiries.forEach((expiry, at) => monthExpiring.set(expiry, required(history.months[at])));
  const expiries = Int32Array.from(monthExpiring.keys()).sort();
  const byRank = new Map<number, (number | null)[]>();
  const curves = curvesOf(history);
  const fronts = curves.map((curve, index) => {
    const next = lowerBound(expiries, curve.day);
    const isDelivering =
      market.delivery !== null && monthExpiring.get(expiries[next] ?? NaN) === monthContaining(curve.day);
    const front = Math.min(next + Number(isDelivering), expiries.length - 1);
    const listed = !byTenor && followsCalendar(market, curve) ? nearbyMonths(market, curve) : undefined;
    curve.settles.forEach((settle, at) => {
      const known = byTenor ? at : lowerBound(expiries, required(curve.expiries[at])) - front;
      if (known < 0) return;
      const rank = 1 + Math.max(known, listed?.indexOf(required(curve.months[at])) ?? 0);
      if (!byRank.has(rank)) byRank.set(rank, new Array<null>(curves.length).fill(null));
      required(byRank.get(rank))[index] = settle;
    });
    const nearest = required(byTenor ? curve.months[0] : monthExpiring.get(required(expiries[front])));
    return toIsoMonth(Math.min(nearest, listed?.[0] ?? nearest));
  });
  const nearbys = [...byRank].map(([rank, settles]) => ({ rank, settles })).sort((a, b) => a.rank - b.rank);
  return { dates: curves.map(({ day }) => toIso(day)), fronts, nearbys };
}

export function factorHistory(db: Db, market: Specification): FactorHistory {
  const curves = curvesOf(readHistory(db, market));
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
