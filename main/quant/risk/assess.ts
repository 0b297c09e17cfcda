import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { countOf } from '../../../shared/domain/format.ts';
import { SEE_QUALITY } from '../../../shared/domain/markets/flags.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { describeLimit } from '../../../shared/domain/risk/limits.ts';
import { largestContributions, MOST_POSITIONS_SAVED } from '../../../shared/domain/risk/run.ts';
import type { Contribution, RiskInputs, RiskResult, SavedScenarios, Span } from '../../../shared/domain/risk/run.ts';
import { sameSettings } from '../../../shared/domain/risk/settings.ts';
import type { MarketData } from '../market/market-data.ts';
import { sum } from '../numerics/statistics.ts';
import { deltaLadder } from '../pricing/ladder.ts';
import { contributionsOf, diversificationOf } from './explain/contributions.ts';
import { curveFans } from './explain/curves.ts';
import { dayPnlOf } from './explain/day-pnl.ts';
import { previousDayOf } from './explain/previous-day.ts';
import { tailOf, type Tail } from './explain/tail.ts';
import { varChangeOf } from './explain/var-change.ts';
import { exposureOf, forecastOf, riskMeasuresOf, type Exposure } from './exposure.ts';
import { checkLimits } from './limits.ts';
import { standardErrorsOf } from './measures.ts';
import type { Forecast } from './schemes/index.ts';
import { pastOf } from './schemes/past.ts';
import { isOpen } from './schemes/scheme.ts';
import { stressResults } from './stress/results.ts';
import { stressedMeasures } from './stress/worst-window.ts';

/** The largest, and the rest as one row so that the list still adds up. */
function shortened(positions: Contribution[]): Contribution[] {
  if (positions.length <= MOST_POSITIONS_SAVED) return positions;
  const kept = new Set(largestContributions(positions, MOST_POSITIONS_SAVED));
  const rest = positions.filter((row) => !kept.has(row));
  const total = (key: 'var' | 'es'): number => sum(rest.map((row) => row[key]));
  return [...kept, { name: countOf(rest.length, 'other position'), var: total('var'), es: total('es'), alone: null }];
}

function savedScenarios({ scenarios: { day, sources }, pnl }: Forecast, tail: Tail): SavedScenarios {
  return {
    date: toIso(day),
    pnl: [...pnl],
    sources: sources ? { dates: sources.map(({ to }) => toIso(to)), scales: sources.map(({ scale }) => scale) } : null,
    behind: tail.map((weights) => ({ ...weights, scenario: weights.scenario + 1 })),
  };
}

function thinTailWarnings(count: number, level: number): string[] {
  if ((count + 1) * (1 - level) >= 1 - 1e-9) return [];
  return [`${countOf(count, 'scenario')} cannot resolve this level, so VaR and ES are just the worst of them.`];
}

/** One bad price anywhere in the history would draw the stressed window to it. */
function stressedFlagWarnings({ olderFlags }: RiskInputs, { from, to }: Span): string[] {
  const [first, ...others] = olderFlags.filter(({ date }) => date >= from && date <= to);
  if (!first) return [];
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return [`The stressed window has an open flag on the ${first.market} prices of ${first.date}${more}. ${SEE_QUALITY}`];
}

function warningsOf(inputs: RiskInputs, { book }: Exposure, forecast: Forecast, stressed: Span | null): string[] {
  // The screens show only the first until asked, and that must be the reason for a VaR of zero.
  if (!isOpen(book)) return [...forecast.warnings, ...inputs.dataWarnings];
  return [
    ...inputs.dataWarnings,
    ...(stressed ? stressedFlagWarnings(inputs, stressed) : []),
    ...forecast.warnings,
    ...thinTailWarnings(forecast.pnl.length, inputs.settings.level),
  ];
}

/** A portfolio's risk on one day, with all that explains it. A gap in old prices costs only the parts that need them. */
export function assessRisk(inputs: RiskInputs, data: MarketData, progress: Progress): RiskResult {
  const { settings } = inputs;
  const today = exposureOf(pastOf(data), inputs.positions, toDay(inputs.asOf));
  const { book } = today;
  const forecast = forecastOf(today, settings, partOf(progress, 0, 0.1, 'Scenarios'));
  const { scenarios, pnl } = forecast;
  const measures = riskMeasuresOf(pnl, settings.level);
  const tail = tailOf(pnl, settings.level);

  const gaps: string[] = [];
  const optional = <Value>(what: string, work: () => Value): Value | null =>
    attemptOr(work, (reason) => {
      gaps.push(`${what} is not available. ${reason}`);
      return null;
    });

  const previous = optional('The day before', () => previousDayOf(today, inputs.previousPositions));
  const change =
    previous &&
    optional('The change in VaR', () =>
      varChangeOf(previous, today, measures, settings, partOf(progress, 0.1, 0.25, 'Change on the day')),
    );
  const dayPnl = previous && optional('The day’s P&L', () => dayPnlOf(previous, today));
  const contributions = contributionsOf(today, forecast, settings, partOf(progress, 0.25, 0.45, 'Contributions'));
  const stressed = optional('Stressed VaR', () =>
    isOpen(book) ? stressedMeasures(today, settings, partOf(progress, 0.45, 0.85, 'Stressed window')) : null,
  );
  const stress = stressResults(today, inputs.stressTests, partOf(progress, 0.85, 0.88, 'Stress tests'));
  const known = sameSettings(settings, inputs.limitSettings) ? measures : undefined;
  const limits = checkLimits(today, inputs, known, partOf(progress, 0.88, 0.95, 'Limits'));
  for (const { limit, status, note } of limits) {
    if (status === 'unmeasured') gaps.push(`The limit on ${describeLimit(limit)} could not be checked. ${note!}`);
  }

  return {
    ...measures,
    currency: book.currency,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level),
    window: { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to) },
    stressed,
    change,
    dayPnl,
    contributions: { ...contributions, position: shortened(contributions.position) },
    diversification: diversificationOf(contributions, measures),
    ...stress,
    limits,
    ladder: deltaLadder(book, data),
    scenarios: savedScenarios(forecast, tail),
    curves: curveFans(today, scenarios, tail, partOf(progress, 0.95, 1, 'Curves')),
    warnings: [...warningsOf(inputs, today, forecast, stressed), ...gaps],
  };
}
