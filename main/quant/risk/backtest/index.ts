import type { BacktestResult } from '../../../../shared/domain/backtests/result.ts';
import type { BacktestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { notice, ranked, type Notice } from '../../../../shared/domain/notices/index.ts';
import { calibrationsOf, type Position } from '../../../../shared/domain/positions.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import type { MarketData } from '../../market/market-data.ts';
import { oneThread } from '../../threads.ts';
import { coverageCells } from '../validation/cells.ts';
import { baselineOf, rankSchemes } from '../validation/ranking.ts';
import { walkForward, type Walk } from './walk.ts';

/** The calibrations that price the positions belong to the portfolio, and are not refitted as a scheme's are. */
function hindsight(positions: readonly Position[], data: MarketData, { daily, notices }: Walk): Notice[] {
  const forOptions = calibrationsOf(positions);
  const extending = notices.map((raised) => raised.code === 'extrapolated-price' && raised.model);
  return [...data.calibrations]
    .filter(([id, { name }]) => forOptions.includes(id) || extending.includes(name))
    .filter(([, { fittedTo }]) => fittedTo > toDay(daily.dates[0]!))
    .map(([, { name, fittedTo }]) => notice('hindsight', { model: name, fittedTo: toIso(fittedTo) }));
}

/** Sets each scheme's forecasts for the positions against the P&L that came, and judges them. */
export function backtest(
  positions: readonly Position[],
  data: MarketData,
  settings: BacktestSettings,
  progress: Progress = noProgress,
  threads = oneThread,
): BacktestResult {
  const walk = walkForward({ data, positions, settings }, progress, threads);
  const { daily, currency, leftOut } = walk;
  const gaps = leftOut.slice(0, 1).map((first) => notice('dates-left-out', { ...first, count: leftOut.length }));
  const cells = coverageCells(daily);
  return {
    days: daily.dates.length,
    from: daily.dates[0]!,
    to: daily.dates.at(-1)!,
    horizon: settings.horizon,
    currency,
    cells,
    baseline: baselineOf(daily).scheme,
    ranking: rankSchemes(daily, cells),
    leftOut,
    notices: ranked([...gaps, ...hindsight(positions, data, walk), ...walk.notices]),
    daily,
  };
}
