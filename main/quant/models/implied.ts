import { toDay, toIso, yearsBetween, type Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { Calibration, CalibrationSettings, ImpliedOption } from '../../../shared/domain/models/calibration.ts';
import { contractLabel } from '../../../shared/domain/months.ts';
import { sharedCalendar } from '../market/calendar.ts';
import { IMPLIED_DAYS } from '../market/curve-model.ts';
import { curveAt, indexOnOrBefore } from '../market/history.ts';
import { historyOf, marketSurfaceOn, type MarketData } from '../market/market-data.ts';
import { smileAt, type Surface } from '../market/surfaces/surface.ts';
import { normalCdf, normalQuantile } from '../numerics/distributions.ts';
import { curveModel } from './curve-model.ts';

/** The volatility of an option in its last days is mostly noise. */
const FEWEST_DAYS = 5;

/** The surface of the last date to be fitted. It is read before the fit, so that its lack costs no time. */
export function surfaceToMatch(data: MarketData, market: string, { to }: CalibrationSettings): Surface {
  const history = historyOf(data, market);
  const day = history.days[indexOnOrBefore(history, to ? toDay(to) : Infinity)] ?? toDay(to!);
  const surface = marketSurfaceOn(data, market, day);
  if (surface && surface.day >= day - IMPLIED_DAYS) return surface;
  throw new Failure(
    'insufficient-data',
    `${market} has no implied volatilities in the week to ${toIso(day)}${surface ? `; the last before it are of ${toIso(surface.day)}` : ''}.`,
    'Import a volatility surface or option settlements, fit to a date that has one, or fit to history alone.',
  );
}

/** The standard deviation of a normal price that gives the same at-the-money premium as Black's, and the reverse. */
const normalDeviation = (black: number, price: number): number =>
  price * Math.sqrt(2 * Math.PI) * (2 * normalCdf(black / 2) - 1);
const blackDeviation = (normal: number, price: number): number =>
  2 * normalQuantile((1 + Math.min(normal / price / Math.sqrt(2 * Math.PI), 1 - 1e-9)) / 2);

/**
 * Scales each delivery's volatility so that its listed option is priced as the surface marks it at the money. History
 * still gives the correlations, and how a contract's volatility rises as it nears expiry. Unlike a scale by time, this
 * can match any surface.
 */
export function matchedTo(surface: Surface, calibration: Calibration, data: MarketData): Calibration {
  const history = historyOf(data, calibration.market.id);
  const day = toDay(calibration.to);
  const { months, expiries, settles } = curveAt(history, indexOnOrBefore(history, day));
  const { futuresVariance } = curveModel(calibration, 'history alone');
  const isLog = calibration.link === 'log';
  const expiryOf = (i: number): Day => {
    const quoted = surface.slices.filter(({ future }) => future === months[i]).at(-1)?.expiry;
    return Math.min(quoted ?? sharedCalendar(history.market).optionExpiryOf(months[i]!) ?? Infinity, expiries[i]!);
  };
  const live = [...months.keys()].filter((i) => expiryOf(i) >= day + FEWEST_DAYS && settles[i]! > 0);
  // Past its last expiry a surface is only held flat, so one option there is enough.
  const covered = live.filter((_, at) => at === 0 || expiryOf(live[at - 1]!) < surface.slices.at(-1)!.expiry);
  const options = covered.map((i): ImpliedOption => {
    const [expiry, delivery, price] = [expiryOf(i), expiries[i]!, settles[i]!];
    const root = Math.sqrt(yearsBetween(day, expiry));
    const market = smileAt(surface, expiry)(0);
    const own = Math.sqrt(futuresVariance(yearsBetween(day, expiry), yearsBetween(day, delivery), history, day));
    return {
      contract: contractLabel(months[i]!),
      expiry: toIso(expiry),
      delivery: toIso(delivery),
      market,
      historical: (isLog ? own : blackDeviation(own, price)) / root,
      scale: (isLog ? market * root : normalDeviation(market * root, price)) / own,
    };
  });
  if (options.length === 0) {
    throw new Failure(
      'insufficient-data',
      `${history.market.id} has no contract on ${calibration.to} whose option has ${FEWEST_DAYS} days to run.`,
      'Import later contracts, or fit to history alone.',
    );
  }
  return {
    ...calibration,
    modelName: `${calibration.modelName}, implied`,
    implied: { date: toIso(surface.day), options },
    notes: [
      ...calibration.notes,
      `Options are priced to match the at-the-money volatilities of ${toIso(surface.day)}. Forecasts and scenarios keep those of history.`,
    ],
  };
}
