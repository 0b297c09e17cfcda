import type { BacktestResult } from '../../../../shared/domain/backtests/result.ts';
import type { BacktestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay, toIso, type Day, type IsoDate } from '../../../../shared/domain/dates.ts';
import { Failure, problemOf, type Problem } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { Notice } from '../../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../../shared/domain/positions.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { observedPath } from '../../factors/index.ts';
import { unobservedVolatilities } from '../../factors/volatility/index.ts';
import { jointCalendar } from '../../market/joint-moves.ts';
import type { MarketData } from '../../market/market-data.ts';
import { lowerBound } from '../../numerics/search.ts';
import { sortNearlyOrdered } from '../../numerics/statistics.ts';
import { pricePortfolio } from '../../pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { rolledBook } from '../../pricing/rolled-book.ts';
import { oneThread, type Divisible } from '../../threads.ts';
import { forecast } from '../schemes/index.ts';
import { isDailyMove } from '../schemes/window.ts';
import { joined, noForecasts, record } from './record.ts';
import { RecurringNotices } from './recurring-notices.ts';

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

/** The P&L of unchanged positions by a later day, with every option's volatility moved as the surface moved. */
export const realisedPnl = (portfolio: PricedPortfolio, day: Day): number =>
  portfolio.pnl(observedPath(portfolio, portfolio.data, day, 'moved'))[0]!;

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
    notices: [...unobservedVolatilities(portfolio), ...forecasts.flatMap(({ notices }) => notices)],
  };
}

function nothingToTest({ positions, settings }: BacktestRequest, days: Int32Array, cause?: Problem): Failure {
  if (cause) return new Failure(cause.code, `No date could be backtested. ${cause.message}`, cause.remedy);
  const reach = days.length > 0 ? `run from ${toIso(days[0]!)} to ${toIso(days.at(-1)!)}` : 'share no date';
  return new Failure(
    'insufficient-data',
    `No as-of date in that range has prices ${countOf(settings.horizon, 'trading day')} later: those of ${marketsOf(positions).join(', ')} ${reach}.`,
    'Choose other dates, or import more prices.',
  );
}

/** Indices into the joint calendar: from `first` up to, not including, `end`. */
interface Stretch {
  readonly first: number;
  readonly end: number;
}

interface Walked {
  readonly daily: Walk['daily'];
  /** Every date that was tried, with why it is left out if it is. */
  readonly tried: readonly { date: IsoDate; currency?: string; notices: readonly Notice[]; problem?: Problem }[];
}

/** Long enough that sending its answer between threads costs little. */
const DATES_PER_STRETCH = 32;

function testedBook({ data, positions, settings: { rolled, asOf } }: BacktestRequest): ReturnType<typeof rolledBook> {
  if (!rolled) return { positionsOn: () => [...positions], notices: [] };
  const day = asOf === undefined ? jointCalendar(data, marketsOf(positions)).days.at(-1)! : toDay(asOf);
  return rolledBook(positions, data, day);
}

export const backtestTrials: Divisible<Omit<BacktestRequest, 'data'>, Stretch, Walked> = {
  name: 'backtest',
  prepare({ positions, settings }, data) {
    const { days } = jointCalendar(data, marketsOf(positions));
    const { positionsOn } = testedBook({ positions, settings, data });
    return ({ first, end }, progress) => {
      const daily: Walk['daily'] = { dates: [], pnl: [], forecasts: settings.schemes.map(noForecasts) };
      const tried: Walked['tried'][number][] = [];
      for (let index = first; index < end;) {
        const asOf = days[index]!;
        const date = toIso(asOf);
        const advance = partOf(progress, (index - first) / (end - first), (index + 1 - first) / (end - first), date);
        advance(0);
        try {
          const outcome = endOfPeriod(days, index, settings.horizon);
          const trial = trialOf(pricePortfolio(positionsOn(asOf), data, asOf), settings, outcome, advance);
          daily.dates.push(date);
          daily.pnl.push(trial.pnl);
          trial.forecasts.forEach((sorted, i) => record(daily.forecasts[i]!, sorted, trial.pnl));
          tried.push({ date, currency: trial.currency, notices: trial.notices });
          index += settings.horizon;
        } catch (error) {
          if (!(error instanceof Failure) || error.code !== 'insufficient-data') throw error;
          tried.push({ date, notices: [], problem: problemOf(error) });
          index++;
        }
      }
      return { daily, tried };
    };
  },
};

/**
 * Forecasts under every scheme from each day on which all the markets traded, and the P&L that came. Periods do not
 * overlap. A date that some scheme cannot forecast is left out for all, so that they are compared on the same days.
 */
export function walkForward(request: BacktestRequest, progress: Progress, threads = oneThread): Walk {
  const { data, positions, settings } = request;
  const { from, to, horizon } = settings;
  const { days } = jointCalendar(data, marketsOf(positions));
  if (days.length === 0) throw nothingToTest(request, days);
  const first = from === undefined ? 0 : lowerBound(days, toDay(from));
  const end = Math.min(to === undefined ? days.length : lowerBound(days, toDay(to) + 1), days.length - horizon);
  // Past one day, where a period starts depends on the dates left out before it, so the walk is one piece.
  const length = horizon === 1 ? DATES_PER_STRETCH : days.length;
  const pieces: Stretch[] = [];
  for (let start = first; start < end; start += length)
    pieces.push({ first: start, end: Math.min(start + length, end) });
  const walked = threads(backtestTrials, { inputs: { positions, settings }, data, pieces }, progress);

  const tried = walked.flatMap((part) => part.tried);
  const start = tried.findIndex(({ problem }) => !problem);
  if (start < 0) throw nothingToTest(request, days, tried.at(-1)?.problem);
  const notices = new RecurringNotices();
  for (const day of tried) notices.add(day.date, day.notices);
  return {
    currency: tried[start]!.currency!,
    daily: joined(walked.map(({ daily }) => daily)),
    // With no first date given, the days that fill the first window were never asked for.
    leftOut: tried
      .slice(from === undefined ? start : 0)
      .flatMap(({ date, problem }) => (problem ? { date, reason: problem.message } : [])),
    notices: [...testedBook(request).notices, ...notices.list()],
  };
}
