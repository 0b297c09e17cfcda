import { rollingExceedances } from '../../../../shared/domain/backtests/daily.ts';
import type { CoverageCell, Daily, Forecasts, Validation } from '../../../../shared/domain/backtests/result.ts';
import {
  BASEL_DAYS,
  isJudged,
  JUDGED_LEVELS,
  SIGNIFICANCE,
  TAILS,
} from '../../../../shared/domain/backtests/settings.ts';
import { mean } from '../../numerics/statistics.ts';
import { pinballLosses } from './cells.ts';
import { acerbiSzekely, berkowitz, dieboldMariano } from './distribution.ts';
import { trafficLight } from './traffic-light.ts';
import { verdictOn } from './verdict.ts';

/** The industry's scheme if it was run, and otherwise the first. */
export function baselineOf({ forecasts }: Daily): Forecasts {
  return forecasts.find(({ scheme }) => scheme === 'HS250') ?? forecasts[0]!;
}

/** Each day's mean pinball loss over the judged cells. */
function dailyLosses(pnl: readonly number[], forecasts: Forecasts): number[] {
  const series = JUDGED_LEVELS.flatMap((level) => TAILS.map((tail) => pinballLosses(pnl, forecasts, level, tail)));
  return pnl.map((_, day) => mean(series.map((losses) => losses[day]!)));
}

function trafficLights(
  { dates, pnl }: Daily,
  forecasts: Forecasts,
): Pick<Validation, 'trafficLight' | 'worstTrafficLight'> {
  const days = Math.min(dates.length, BASEL_DAYS);
  const counts = rollingExceedances(pnl, forecasts);
  const most = Math.max(...counts);
  return {
    trafficLight: trafficLight(counts.at(-1)!, days),
    worstTrafficLight: { ...trafficLight(most, days), endsOn: dates[days - 1 + counts.indexOf(most)]! },
  };
}

function validate(daily: Daily, forecasts: Forecasts, allCells: readonly CoverageCell[]): Omit<Validation, 'rank'> {
  const { pnl } = daily;
  const cells = allCells.filter((cell) => cell.scheme === forecasts.scheme && isJudged(cell));
  const [losses, baseline] = [dailyLosses(pnl, forecasts), dailyLosses(pnl, baselineOf(daily))];
  const tests = { acerbiSzekely: acerbiSzekely(pnl, forecasts), ...trafficLights(daily, forecasts) };
  return {
    scheme: forecasts.scheme,
    ...verdictOn({ days: pnl.length, cells, ...tests }),
    cellsPassed: cells.filter(({ conditionalCoverage }) => conditionalCoverage.pValue >= SIGNIFICANCE).length,
    pinballLoss: mean(losses),
    relativeLoss: mean(baseline) > 0 ? mean(losses) / mean(baseline) : null,
    dieboldMariano: dieboldMariano(losses, baseline),
    berkowitz: berkowitz(forecasts.percentiles),
    ...tests,
  };
}

/** By pinball loss, which rewards bounds that are both right and tight. Schemes that fail come last whatever theirs. */
export function rankSchemes(daily: Daily, cells: readonly CoverageCell[]): Validation[] {
  return daily.forecasts
    .map((forecasts) => validate(daily, forecasts, cells))
    .sort((a, b) => Number(a.standing === 'fails') - Number(b.standing === 'fails') || a.pinballLoss - b.pinballLoss)
    .map((validation, index) => ({ ...validation, rank: index + 1 }));
}
