import type { BacktestResult } from '../../../../shared/domain/backtests/result.ts';
import type { BacktestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { sortNearlyOrdered } from '../../numerics/statistics.ts';
import type { BookOn } from '../../pricing/book.ts';
import { forecast } from '../schemes/index.ts';
import { pastOf, type Past } from '../schemes/past.ts';
import { isDailyMove } from '../schemes/window.ts';
import { Notes } from './notes.ts';
import { realisedPnl } from './realised.ts';
import { noForecasts, record } from './record.ts';

export interface BacktestRequest {
  readonly data: MarketData;
  /** Those of the portfolio. Its as-of dates are the days on which they all traded. */
  readonly markets: readonly string[];
  readonly bookOn: BookOn;
  readonly settings: BacktestSettings;
}

export type Walk = Pick<BacktestResult, 'currency' | 'daily' | 'leftOut' | 'warnings'>;

interface Trial {
  readonly currency: string;
  readonly pnl: number;
  /** Each scheme's P&L in ascending order. */
  readonly forecasts: readonly Float64Array[];
  readonly warnings: readonly string[];
}

function endOfPeriod(days: Int32Array, start: number, horizon: number): Day {
  for (let place = start; place < start + horizon; place++) {
    if (isDailyMove(days, place, place + 1)) continue;
    const gap = `${toIso(days[place]!)} and ${toIso(days[place + 1]!)}`;
    throw new Failure('insufficient-data', `There are no prices between ${gap}.`, 'Import the prices of those days.');
  }
  return days[start + horizon]!;
}

function trialOn(request: BacktestRequest, past: Past, asOf: Day, end: Day, progress: Progress): Trial {
  const { data, bookOn, settings } = request;
  const book = bookOn(asOf);
  const pnl = realisedPnl(data, book, end);
  const share = 1 / settings.schemes.length;
  const forecasts = settings.schemes.map((scheme, i) =>
    forecast(past, book, scheme, settings, partOf(progress, i * share, (i + 1) * share)),
  );
  return {
    currency: book.currency,
    pnl,
    // Stratified draws come nearly in order of P&L.
    forecasts: forecasts.map((made) => sortNearlyOrdered(made.pnl)),
    warnings: forecasts.flatMap(({ warnings }) => warnings),
  };
}

function nothingToTest({ markets, settings }: BacktestRequest, days: Int32Array, cause?: Failure): Failure {
  if (cause) return new Failure(cause.code, `No date could be backtested. ${cause.message}`, cause.remedy);
  const reach = days.length > 0 ? `run from ${toIso(days[0]!)} to ${toIso(days.at(-1)!)}` : 'share no date';
  return new Failure(
    'insufficient-data',
    `No as-of date in that range has prices ${countOf(settings.horizon, 'trading day')} later: those of ${markets.join(', ')} ${reach}.`,
    'Choose other dates, or import more prices.',
  );
}

/**
 * Forecasts from each as-of date under every scheme, and the P&L that came. Periods do not overlap. A date that some
 * scheme cannot forecast is left out for all, so that they are compared on the same days.
 */
export function walkForward(request: BacktestRequest, progress: Progress): Walk {
  const { from, to, horizon, schemes } = request.settings;
  const past = pastOf(request.data);
  const { days } = past.calendar(request.markets);
  const first = from === undefined ? 0 : lowerBound(days, toDay(from));
  const end = Math.min(to === undefined ? days.length : lowerBound(days, toDay(to) + 1), days.length - horizon);
  const daily: Walk['daily'] = { dates: [], pnl: [], forecasts: schemes.map(noForecasts) };
  const leftOut: Walk['leftOut'] = [];
  const notes = new Notes();
  let currency: string | undefined;
  let lastFailure: Failure | undefined;

  for (let place = first; place < end;) {
    const asOf = days[place]!;
    const date = toIso(asOf);
    const dayProgress = partOf(progress, (place - first) / (end - first), (place + 1 - first) / (end - first), date);
    dayProgress(0);
    try {
      const trial = trialOn(request, past, asOf, endOfPeriod(days, place, horizon), dayProgress);
      currency = trial.currency;
      daily.dates.push(date);
      daily.pnl.push(trial.pnl);
      trial.forecasts.forEach((sorted, i) => record(daily.forecasts[i]!, sorted, trial.pnl));
      notes.add(asOf, trial.warnings);
      place += horizon;
    } catch (error) {
      if (!(error instanceof Failure) || error.code !== 'insufficient-data') throw error;
      lastFailure = error;
      // With no first date given, the days that fill the first window were never asked for.
      if (from !== undefined || daily.dates.length > 0) leftOut.push({ date, reason: error.message });
      place++;
    }
  }
  if (currency === undefined) throw nothingToTest(request, days, lastFailure);
  return { currency, daily, leftOut, warnings: notes.sentences() };
}
