import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { countOf, formatLevel, money } from '../../../shared/domain/format.ts';
import { isIncomplete, notice, ranked, type Notice, type SubjectsOf } from '../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { describeLimit, type LimitCheck } from '../../../shared/domain/risk/limits.ts';
import { largestContributions, MOST_POSITIONS_SAVED } from '../../../shared/domain/risk/run.ts';
import type {
  Contribution,
  DayPnl,
  RiskInputs,
  RiskResult,
  SavedScenarios,
  Span,
} from '../../../shared/domain/risk/run.ts';
import { sameSettings, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { Figure } from '../../../shared/domain/runs.ts';
import { bookedCauses } from '../ledger/causes.ts';
import type { MarketData } from '../market/market-data.ts';
import { sum } from '../numerics/statistics.ts';
import { deltaLadder } from '../pricing/ladder.ts';
import { pricePortfolio } from '../pricing/price-portfolio.ts';
import { isOpen, type PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { oneThread, type Divisible } from '../threads.ts';
import { bookRows } from './explain/book-tree.ts';
import { contributionsOf, diversificationOf } from './explain/contributions.ts';
import { curveFans } from './explain/curves.ts';
import { dayPnlOf } from './explain/day-pnl.ts';
import { previousDayOf } from './explain/previous-day.ts';
import { tailOf, type Tail } from './explain/tail.ts';
import { varChangeOf } from './explain/var-change.ts';
import { forecastOf, riskMeasuresOf } from './forecast.ts';
import { checkLimits, unlimitedBooks } from './limits.ts';
import { standardErrorsOf } from './measures.ts';
import type { Forecast } from './schemes/index.ts';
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

/** At 99% this is over nine standard deviations, which is more often a bad price or trade than a real day. */
const MOST_VARS_IN_A_DAY = 4;

/** The market is judged by the day before's VaR, since a bad price swells today's, and new trades by the larger. */
function beyondVar(
  { total, causes }: DayPnl,
  before: number,
  now: number,
  { level, horizon }: RiskSettings,
  currency: string,
): Notice[] {
  const isBeyond = (pnl: number, valueAtRisk: number): boolean =>
    level >= 0.95 && valueAtRisk > 0 && Math.abs(pnl) > (MOST_VARS_IN_A_DAY * valueAtRisk) / Math.sqrt(horizon);
  const passed = isBeyond(total, before) && isBeyond(total - causes.newTrades, before) ? before : Math.max(before, now);
  return isBeyond(total, passed) ? [notice('pnl-beyond-var', { pnl: total, var: passed, currency })] : [];
}

function noticesOf(inputs: RiskInputs, portfolio: PricedPortfolio, forecast: Forecast): Notice[] {
  // The reason for a VaR of zero comes first.
  if (!isOpen(portfolio)) return [...forecast.notices, ...inputs.dataNotices];
  return [...inputs.dataNotices, ...forecast.notices, ...thinTail(forecast.pnl.length, inputs.settings.level)];
}

/** What is left out could take any limit over. */
const onPartOfPortfolio = (check: LimitCheck): LimitCheck =>
  check.status === 'breached'
    ? check
    : { ...check, status: 'unmeasured', used: null, utilisation: null, note: 'Some positions cannot be priced.' };

type Explained = Omit<RiskResult, 'stressed'>;

function explainedPart(inputs: RiskInputs, today: PricedPortfolio, progress: Progress): Explained {
  const { settings, booked, reported } = inputs;
  const forecast = forecastOf(today, settings, partOf(progress, 0, 0.1, 'Scenarios'));
  const { scenarios, pnl } = forecast;
  const measures = riskMeasuresOf(pnl, settings.level);
  const tail = tailOf(pnl, settings.level);
  const format = money(today.currency);
  const figure = (key: 'var' | 'es', name: string): Figure => ({
    key,
    label: `${name} ${formatLevel(settings.level)}`,
    value: measures[key],
    format,
  });
  // Figures that cannot be relied on wait to be shown with the reason.
  const isSound = inputs.dataNotices.every(({ severity }) => severity !== 'blocks');
  progress(0.1, 'Scenarios', isSound ? [figure('var', 'VaR'), figure('es', 'ES')] : undefined);

  const gaps: Notice[] = [];
  const optional = <Value>(part: SubjectsOf<'part-missing'>['part'], work: () => Value): Value | null =>
    attemptOr(work, (reason) => {
      gaps.push(notice('part-missing', { part, reason }));
      return null;
    });

  const previous =
    booked === null
      ? null
      : optional('previous-day', () => previousDayOf(today, inputs.previousPositions, booked?.from));
  const change =
    previous &&
    optional('var-change', () =>
      varChangeOf(previous, today, measures, inputs, partOf(progress, 0.1, 0.25, 'Change on the day')),
    );
  const dayPnl =
    previous &&
    optional('day-pnl', () => (booked ? bookedCauses(previous.portfolio, today, booked) : dayPnlOf(previous, today)));
  const contributions = contributionsOf(today, forecast, settings, partOf(progress, 0.25, 0.75, 'Contributions'));
  const stress = stressResults(today, inputs.stressTests, partOf(progress, 0.75, 0.78, 'Stress tests'));
  const whole = { today, previous, result: { ...measures, change, dayPnl, contributions, ...stress } };
  const tree = bookRows(whole, inputs, partOf(progress, 0.78, 0.88, 'Books'));
  const known = sameSettings(settings, inputs.limitSettings) ? measures : undefined;
  const checks = checkLimits(today, inputs, known, partOf(progress, 0.88, 0.95, 'Limits'));
  const limits = isIncomplete(inputs.dataNotices) ? checks.map(onPartOfPortfolio) : checks;
  for (const { limit, status, note } of limits) {
    if (status === 'unmeasured') gaps.push(notice('limit-unmeasured', { limit: describeLimit(limit), reason: note! }));
  }

  const earlierBooks = (reported?.books.length ? reported.books : (previous?.portfolio ?? today).positions).map(
    ({ book }) => book,
  );
  gaps.push(...unlimitedBooks(inputs.limits, today.positions, earlierBooks, inputs.books));
  if (known && change && dayPnl)
    gaps.push(...beyondVar(dayPnl, change.previous.var, measures.var, settings, today.currency));

  return {
    ...measures,
    currency: today.currency,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level),
    window: { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to) },
    change,
    dayPnl,
    tree,
    contributions: { ...contributions, position: shortened(contributions.position) },
    diversification: diversificationOf(contributions, measures),
    ...stress,
    limits,
    ladder: deltaLadder(today),
    greeks: today.greeks(),
    scenarios: savedScenarios(forecast, tail),
    curves: curveFans(today, scenarios, tail, partOf(progress, 0.95, 1, 'Curves')),
    notices: [...noticesOf(inputs, today, forecast), ...gaps],
  };
}

type Stressed = Pick<RiskResult, 'stressed' | 'notices'>;

function stressedPart(inputs: RiskInputs, today: PricedPortfolio, progress: Progress): Stressed {
  if (!isOpen(today)) return { stressed: null, notices: [] };
  return attemptOr(
    () => {
      const { measures, notices } = stressedMeasures(today, inputs.settings, partOf(progress, 0, 1, 'Stressed window'));
      return { stressed: measures, notices: [...stressedFlags(inputs, measures), ...notices] };
    },
    (reason) => ({ stressed: null, notices: [notice('part-missing', { part: 'stressed-var', reason })] }),
  );
}

const PARTS = { explained: explainedPart, stressed: stressedPart };

/** The stressed window revalues the portfolio over the whole history, which takes about as long as all the rest. */
export const riskParts: Divisible<RiskInputs, keyof typeof PARTS, Explained | Stressed> = {
  name: 'risk',
  prepare(inputs, data) {
    const today = pricePortfolio(inputs.positions, data, toDay(inputs.asOf), inputs.currency);
    return (part, progress) => PARTS[part](inputs, today, progress);
  },
};

/** A portfolio's risk on one day, with all that explains it. A gap in old prices costs only the parts that need them. */
export function assessRisk(inputs: RiskInputs, data: MarketData, progress: Progress, threads = oneThread): RiskResult {
  const parts = threads(riskParts, { inputs, data, pieces: ['explained', 'stressed'] }, progress);
  const [explained, { stressed, notices }] = parts as [Explained, Stressed];
  return { ...explained, stressed, notices: ranked([...explained.notices, ...notices]) };
}
