import type { BacktestResult } from '../../../../shared/domain/backtests/result.ts';
import type { BacktestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { Notice } from '../../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { observedPath } from '../../factors/index.ts';
import { jointCalendar } from '../../market/joint-moves.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { sortNearlyOrdered } from '../../numerics/statistics.ts';
import { pricePortfolio } from '../../pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { forecast } from '../schemes/index.ts';
import { isDailyMove } from '../schemes/window.ts';
import { noForecasts, record } from './record.ts';
import { RecurringNotices } from './recurring-notices.ts';
import { rolledBook } from './rolling.ts';

export interface BacktestRequest {
  readonly data: MarketData;
  readonly positions: readonly Position[];
  readonly settings: BacktestSettings;
}

export type Walk = Pick<BacktestResult, 'currency' | 'daily' | 'leftOut' | 'notices'>;

interface Trial {
  readonly currency: string;
  readonly pnl: number;
  /** Each scheme's P&L in ascending order. */
  readonly forecasts: readonly Float64Array[];
  readonly notices: readonly Notice[];
}

function endOfPeriod(days: Int32Array, start: number, horizon: number): Day {
  for (let index = start; index < start + horizon; index++) {
    if (isDailyMove(days, index, index + 1)) continue;
    const gap = `${toIso(days[index]!)} and ${toIso(days[index + 1]!)}`;
    throw new Failure('insufficient-data', `There are no prices between ${gap}.`, 'Import the prices of those days.');
  }
  return days[start + horizon]!;
}

/** The P&L of unchanged positions by a later day. */
export const realisedPnl = (portfolio: PricedPortfolio, day: Day): number =>
  portfolio.pnl(observedPath(portfolio, portfolio.data, day))[0]!;

function trialOf(portfolio: PricedPortfolio, settings: BacktestSettings, end: Day, progress: Progress): Trial {
  const pnl = realisedPnl(portfolio, end);
  const share = 1 / settings.schemes.length;
  const forecasts = settings.schemes.map((scheme, i) =>
    forecast(portfolio, scheme, settings, partOf(progress, i * share, (i + 1) * share)),
  );
  return {
    currency: portfolio.currency,
    pnl,
    // Stratified draws come nearly in order of P&L.
    forecasts: forecasts.map((made) => sortNearlyOrdered(made.pnl)),
    notices: forecasts.flatMap(({ notices }) => notices),
  };
}

function nothingToTest({ positions, settings }: BacktestRequest, days: Int32Array, cause?: Failure): Failure {
  if (cause) return new Failure(cause.code, `No date could be backtested. ${cause.message}`, cause.remedy);
  const reach = days.length > 0 ? `run from ${toIso(days[0]!)} to ${toIso(days.at(-1)!)}` : 'share no date';
  return new Failure(
    'insufficient-data',
    `No as-of date in that range has prices ${countOf(settings.horizon, 'trading day')} later: those of ${marketsOf(positions).join(', ')} ${reach}.`,
    'Choose other dates, or import more prices.',
  );
}

/**
 * Forecasts from each day on which all the markets traded, under every scheme, and the P&L that came. Periods do not overlap. A date that some
 * scheme cannot forecast is left out for all, so that they are compared on the same days.
 */
export function walkForward(request: BacktestRequest, progress: Progress): Walk {
  const { data, positions, settings } = request;
  const { from, to, horizon, schemes } = settings;
  const { days } = jointCalendar(data, marketsOf(positions));
  if (days.length === 0) throw nothingToTest(request, days);
  const book = settings.rolled
    ? rolledBook(positions, data, settings.asOf === undefined ? days.at(-1)! : toDay(settings.asOf))
    : { positionsOn: () => positions, notices: [] };
  const first = from === undefined ? 0 : lowerBound(days, toDay(from));
  const end = Math.min(to === undefined ? days.length : lowerBound(days, toDay(to) + 1), days.length - horizon);
  const daily: Walk['daily'] = { dates: [], pnl: [], forecasts: schemes.map(noForecasts) };
  const leftOut: Walk['leftOut'] = [];
  const notices = new RecurringNotices();
  let currency: string | undefined;
  let lastFailure: Failure | undefined;

  for (let index = first; index < end;) {
    const asOf = days[index]!;
    const date = toIso(asOf);
    const dayProgress = partOf(progress, (index - first) / (end - first), (index + 1 - first) / (end - first), date);
    dayProgress(0);
    try {
      const outcome = endOfPeriod(days, index, horizon);
      const trial = trialOf(pricePortfolio(book.positionsOn(asOf), data, asOf), settings, outcome, dayProgress);
      currency = trial.currency;
      daily.dates.push(date);
      daily.pnl.push(trial.pnl);
      trial.forecasts.forEach((sorted, i) => record(daily.forecasts[i]!, sorted, trial.pnl));
      notices.add(date, trial.notices);
      index += horizon;
    } catch (error) {
      if (!(error instanceof Failure) || error.code !== 'insufficient-data') throw error;
      lastFailure = error;
      // With no first date given, the days that fill the first window were never asked for.
      if (from !== undefined || daily.dates.length > 0) leftOut.push({ date, reason: error.message });
      index++;
    }
  }
  if (currency === undefined) throw nothingToTest(request, days, lastFailure);
  return { currency, daily, leftOut, notices: [...book.notices, ...notices.list()] };
}
