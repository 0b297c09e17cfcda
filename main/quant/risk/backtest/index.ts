import type { BacktestResult } from '../../../../shared/domain/backtests/result.ts';
import type { BacktestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { calibrationsOf, marketsOf, type Position } from '../../../../shared/domain/positions.ts';
import { noProgress, type Progress } from '../../../../shared/domain/progress.ts';
import type { MarketData } from '../../market/market-data.ts';
import { bookOn } from '../../pricing/open-book.ts';
import { coverageCells } from '../validation/cells.ts';
import { baselineOf, rankSchemes } from '../validation/ranking.ts';
import { walkForward, type Walk } from './walk.ts';

function leftOutWarnings({ leftOut }: Walk): string[] {
  const [first] = leftOut;
  return first
    ? [`Left out: ${countOf(leftOut.length, 'as-of date')}, the first on ${first.date}. ${first.reason}`]
    : [];
}

/** The calibrations that price the positions are part of the book, and are not refitted as a scheme's are. */
function hindsightWarnings(positions: readonly Position[], data: MarketData, { daily, warnings }: Walk): string[] {
  const forOptions = calibrationsOf(positions);
  return [...data.calibrations]
    .filter(([id, { name }]) => forOptions.includes(id) || warnings.some((warning) => warning.includes(name)))
    .filter(([, { fittedTo }]) => fittedTo > toDay(daily.dates[0]!))
    .map(
      ([, { name, fittedTo }]) =>
        `${name} prices some positions, and was fitted with hindsight, to prices up to ${toIso(fittedTo)}.`,
    );
}

/** Sets each scheme's forecasts for the positions against the P&L that came, and judges them. */
export function backtest(
  positions: readonly Position[],
  data: MarketData,
  settings: BacktestSettings,
  progress: Progress = noProgress,
): BacktestResult {
  const walk = walkForward(
    { data, markets: marketsOf(positions), bookOn: bookOn(positions, data), settings },
    progress,
  );
  const { daily, currency, leftOut } = walk;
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
    warnings: [...leftOutWarnings(walk), ...hindsightWarnings(positions, data, walk), ...walk.warnings],
    daily,
  };
}
