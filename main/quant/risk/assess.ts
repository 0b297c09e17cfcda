import { largestContributions, MOST_POSITIONS_SAVED } from '../../../shared/domain/risk/run.ts';
import type { Contribution, RiskInputs, RiskResult, SavedScenarios, Span } from '../../../shared/domain/risk/run.ts';
import { sum } from '../numerics/statistics.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Forecast } from './schemes/index.ts';
import { tailOf, type Tail } from './explain/tail.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { isIncomplete, notice, ranked, type Notice, type SubjectsOf } from '../../../shared/domain/notices/index.ts';
import { isOpen, type PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { describeLimit, type LimitCheck } from '../../../shared/domain/risk/limits.ts';
import type { MarketData } from '../market/market-data.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { pricePortfolio } from '../pricing/price-portfolio.ts';
import { forecastOf, riskMeasuresOf } from './forecast.ts';
import { attemptOr } from '../../../shared/domain/attempt.ts';
import { previousDayOf } from './explain/previous-day.ts';
import { varChangeOf } from './explain/var-change.ts';
import { dayPnlOf } from './explain/day-pnl.ts';
import { contributionsOf, diversificationOf } from './explain/contributions.ts';
import { stressedMeasures } from './stress/worst-window.ts';
import { stressResults } from './stress/results.ts';
import { sameSettings } from '../../../shared/domain/risk/settings.ts';
import { checkLimits } from './limits.ts';
import { standardErrorsOf } from './measures.ts';
import { deltaLadder } from '../pricing/ladder.ts';
import { curveFans } from './explain/curves.ts';

/** The largest, and the rest as one row so that the list still adds up. */
function shortened(positions: Contribution[]): Contribution[] {
  if (positions.length <= MOST_POSITIONS_SAVED) return positions;
  const kept = new Set(largestContributions(positions, MOST_POSITIONS_SAVED));
  const rest = positions.filter((row) => !kept.has(row));
  const total = (key: 'var' | 'es'): number => sum(rest.map((row) => row[key]));
  return [...kept, { name: countOf(rest.length, 'other position'), var: total('var'), es: total('es'), alone: null }];
}

function savedScenarios({ scenarios: { days, sources }, pnl }: Forecast, tail: Tail): SavedScenarios {
  return {
    date: toIso(days.at(-1)!),
    pnl: [...pnl],
    sources: sources ? { dates: sources.map(({ to }) => toIso(to)), scales: sources.map(({ scale }) => scale) } : null,
    behind: tail.map((weights) => ({ ...weights, scenario: weights.scenario + 1 })),
  };
}

function thinTail(scenarios: number, level: number): Notice[] {
  return (scenarios + 1) * (1 - level) >= 1 - 1e-9 ? [] : [notice('thin-tail', { scenarios })];
}

/** One bad price anywhere in the history would draw the stressed window to it. */
function stressedFlags({ olderFlags }: RiskInputs, { from, to }: Span): Notice[] {
  const within = olderFlags.filter(({ date }) => date >= from && date <= to);
  return within.slice(0, 1).map((first) => notice('stressed-window-flags', { ...first, count: within.length }));
}

function noticesOf(
  inputs: RiskInputs,
  portfolio: PricedPortfolio,
  forecast: Forecast,
  stressed: Span | null,
): Notice[] {
  // The reason for a VaR of zero comes first.
  if (!isOpen(portfolio)) return [...forecast.notices, ...inputs.dataNotices];
  return [
    ...inputs.dataNotices,
    ...(stressed ? stressedFlags(inputs, stressed) : []),
    ...forecast.notices,
    ...thinTail(forecast.pnl.length, inputs.settings.level),
  ];
}

/** What is left out could take any limit over. */
const onPartOfPortfolio = (check: LimitCheck): LimitCheck =>
  check.status === 'breached'
    ? check
    : { ...check, status: 'unmeasured', used: null, utilisation: null, note: 'Some positions cannot be priced.' };

/** A portfolio's risk on one day, with all that explains it. A gap in old prices costs only the parts that need them. */
export function assessRisk(inputs: RiskInputs, data: MarketData, progress: Progress): RiskResult {
  const { settings } = inputs;
  const today = pricePortfolio(inputs.positions, data, toDay(inputs.asOf));
  const forecast = forecastOf(today, settings, partOf(progress, 0, 0.1, 'Scenarios'));
  const { scenarios, pnl } = forecast;
  const measures = riskMeasuresOf(pnl, settings.level);
  const tail = tailOf(pnl, settings.level);

  const gaps: Notice[] = [];
  const optional = <Value>(part: SubjectsOf<'part-missing'>['part'], work: () => Value): Value | null =>
    attemptOr(work, (reason) => {
      gaps.push(notice('part-missing', { part, reason }));
      return null;
    });

  const previous = optional('previous-day', () => previousDayOf(today, inputs.previousPositions));
  const change =
    previous &&
    optional('var-change', () =>
      varChangeOf(previous, today, measures, settings, partOf(progress, 0.1, 0.25, 'Change on the day')),
    );
  const dayPnl = previous && optional('day-pnl', () => dayPnlOf(previous, today));
  const contributions = contributionsOf(today, forecast, settings, partOf(progress, 0.25, 0.45, 'Contributions'));
  const stressed = optional('stressed-var', () =>
    isOpen(today) ? stressedMeasures(today, settings, partOf(progress, 0.45, 0.85, 'Stressed window')) : null,
  );
  const stress = stressResults(today, inputs.stressTests, partOf(progress, 0.85, 0.88, 'Stress tests'));
  const known = sameSettings(settings, inputs.limitSettings) ? measures : undefined;
  const checks = checkLimits(today, inputs, known, partOf(progress, 0.88, 0.95, 'Limits'));
  const limits = isIncomplete(inputs.dataNotices) ? checks.map(onPartOfPortfolio) : checks;
  for (const { limit, status, note } of limits) {
    if (status === 'unmeasured') gaps.push(notice('limit-unmeasured', { limit: describeLimit(limit), reason: note! }));
  }

  return {
    ...measures,
    currency: today.currency,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level),
    window: { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to) },
    stressed: stressed?.measures ?? null,
    change,
    dayPnl,
    contributions: { ...contributions, position: shortened(contributions.position) },
    diversification: diversificationOf(contributions, measures),
    ...stress,
    limits,
    ladder: deltaLadder(today),
    scenarios: savedScenarios(forecast, tail),
    curves: curveFans(today, scenarios, tail, partOf(progress, 0.95, 1, 'Curves')),
    notices: ranked([...noticesOf(inputs, today, forecast, stressed?.measures ?? null), ...(stressed?.notices ?? []), ...gaps]),
  };
}
