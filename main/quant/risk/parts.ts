import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { formatLevel, money } from '../../../shared/domain/format.ts';
import { isIncomplete, notice, type Notice, type SubjectsOf } from '../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import type { LimitCheck } from '../../../shared/domain/risk/limits.ts';
import type { RiskInputs, RiskResult, SavedScenarios, Span } from '../../../shared/domain/risk/run.ts';
import { sameSettings } from '../../../shared/domain/risk/settings.ts';
import type { Figure } from '../../../shared/domain/runs.ts';
import { bookedCauses } from '../ledger/causes.ts';
import { deltaLadder } from '../pricing/ladder.ts';
import { pricePortfolio } from '../pricing/price-portfolio.ts';
import { isOpen, type PricedPortfolio } from '../pricing/priced-portfolio.ts';
import type { Divisible } from '../threads.ts';
import { crossCheck } from './cross-check.ts';
import { bookChanges, bookDoubts, bookRisks, type BookChange, type BookRisks } from './explain/book-tree.ts';
import { contributionsOf } from './explain/contributions.ts';
import { curveFans } from './explain/curves.ts';
import { dayPnlOf } from './explain/day-pnl.ts';
import { previousDayOf, type Measured } from './explain/previous-day.ts';
import { standAlone, subportfoliosOf, type StandAlone } from './explain/stand-alone.ts';
import { tailOf, type Tail } from './explain/tail.ts';
import { varStepsOf, type VarSteps } from './explain/var-change.ts';
import { forecastOf, riskMeasuresOf } from './forecast.ts';
import { checkLimits, unlimitedBooks } from './limits.ts';
import { standardErrorsOf } from './measures.ts';
import type { Forecast } from './schemes/index.ts';
import { stressResults } from './stress/results.ts';
import { stressedMeasures } from './stress/worst-window.ts';

/** `earlier` only spares work: the result is the same without it. */
export type RiskOrder = RiskInputs & { readonly earlier?: Measured };

/** The parts of a risk run that need nothing from one another. */
export interface RiskParts {
  readonly whole: Omit<RiskResult, 'stressed' | 'change' | 'dayPnl' | 'tree' | 'diversification'>;
  readonly stressed: Pick<RiskResult, 'stressed' | 'notices'>;
  readonly before: Pick<RiskResult, 'dayPnl' | 'notices'> & { steps: VarSteps | null; changes: BookChange[] };
  readonly books: { alone: StandAlone; risks: BookRisks; notices: Notice[] };
  readonly positions: StandAlone;
  readonly markets: StandAlone;
}

function savedScenarios({ scenarios: { days, sources }, pnl }: Forecast, tail: Tail): SavedScenarios {
  return {
    date: toIso(days.at(-1)!),
    pnl: [...pnl],
    sources: sources
      ? { dates: sources.map(({ to }) => toIso(to)), scales: sources.map(({ scale = 1 }) => scale) }
      : null,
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

/** The portfolio's own forecast, and all that is read from it. */
function wholePart({ inputs, today }: Start, progress: Progress): RiskParts['whole'] {
  const { settings } = inputs;
  const forecast = forecastOf(today, settings, partOf(progress, 0, 0.4, 'Scenarios'));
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
  progress(0.4, 'Scenarios', isSound ? [figure('var', 'VaR'), figure('es', 'ES')] : undefined);

  const contributions = contributionsOf(today, forecast, settings.level, partOf(progress, 0.4, 0.6, 'Contributions'));
  const doubts = crossCheck(today, settings, measures.var, partOf(progress, 0.6, 0.7, 'Check against FHS'));
  const stress = stressResults(today, inputs.stressTests, partOf(progress, 0.7, 0.8, 'Stress tests'));
  const known = sameSettings(settings, inputs.limitSettings) ? measures : undefined;
  const { limits, notices } = checkLimits(today, inputs, known, partOf(progress, 0.8, 0.9, 'Limits'));
  return {
    ...measures,
    currency: today.currency,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level),
    window: { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to) },
    contributions,
    ...stress,
    limits: isIncomplete(inputs.dataNotices) ? limits.map(onPartOfPortfolio) : limits,
    ladder: deltaLadder(today),
    greeks: today.greeks(),
    scenarios: savedScenarios(forecast, tail),
    curves: curveFans(today, scenarios, tail, partOf(progress, 0.9, 1, 'Curves')),
    notices: [...doubts, ...notices, ...noticesOf(inputs, today, forecast)],
  };
}

/** What the parts start from. */
interface Start {
  readonly inputs: RiskOrder;
  readonly today: PricedPortfolio;
}

/** Null if the work fails, and then `gaps` is told why. */
function optional<Value>(part: SubjectsOf<'part-missing'>['part'], gaps: Notice[], work: () => Value): Value | null {
  return attemptOr(work, (reason) => {
    gaps.push(notice('part-missing', { part, reason }));
    return null;
  });
}

/** All that needs the day before priced: its risk and the P&L since, in the whole and in each book. */
function beforePart({ inputs, today }: Start, progress: Progress): RiskParts['before'] {
  const { booked, reported, previousPositions, earlier } = inputs;
  const gaps: Notice[] = [];
  const advance = (from: number, to: number): Progress => partOf(progress, from, to, 'Change on the day');
  const previous =
    booked === null
      ? null
      : optional('previous-day', gaps, () => previousDayOf(today, previousPositions, booked?.from, earlier));
  const steps = previous && optional('var-change', gaps, () => varStepsOf(previous, today, inputs, advance(0, 0.4)));
  const dayPnl =
    previous &&
    optional('day-pnl', gaps, () =>
      booked ? bookedCauses(previous.portfolio, today, booked) : dayPnlOf(previous, today),
    );
  const whole = { previousVar: steps?.previous.var, pnl: dayPnl?.total };
  const changes = bookChanges({ today, previous }, inputs, whole, advance(0.4, 1));
  const earlierBooks = (reported?.books.length ? reported.books : (previous?.portfolio ?? today).positions).map(
    ({ book }) => book,
  );
  gaps.push(...unlimitedBooks(inputs.limits, today.positions, earlierBooks, inputs.books));
  return { steps, dayPnl, changes, notices: gaps };
}

function booksPart({ inputs, today }: Start, progress: Progress): RiskParts['books'] {
  const subportfolio = subportfoliosOf(today, inputs.settings);
  const alone = standAlone(today, 'book', subportfolio, partOf(progress, 0, 0.7, 'Books'));
  const risks = bookRisks(today, subportfolio, partOf(progress, 0.7, 0.9, 'Books'));
  const notices = bookDoubts(today, subportfolio, risks, inputs.settings, partOf(progress, 0.9, 1, 'Books'));
  return { alone, risks, notices };
}

function stressedPart({ inputs, today }: Start, progress: Progress): RiskParts['stressed'] {
  if (!isOpen(today)) return { stressed: null, notices: [] };
  return attemptOr(
    () => {
      const { measures, notices } = stressedMeasures(today, inputs.settings, partOf(progress, 0, 1, 'Stressed window'));
      return { stressed: measures, notices: [...stressedFlags(inputs, measures), ...notices] };
    },
    (reason) => ({ stressed: null, notices: [notice('part-missing', { part: 'stressed-var', reason })] }),
  );
}

const alonePart =
  (across: 'position' | 'market') =>
  ({ inputs, today }: Start, progress: Progress): StandAlone =>
    standAlone(today, across, subportfoliosOf(today, inputs.settings), partOf(progress, 0, 1, 'Stand-alone figures'));

/** The headline first, and then the parts that share its window, since only the last window is kept. */
export const PARTS: { readonly [Name in keyof RiskParts]: (start: Start, progress: Progress) => RiskParts[Name] } = {
  whole: wholePart,
  books: booksPart,
  markets: alonePart('market'),
  positions: alonePart('position'),
  before: beforePart,
  stressed: stressedPart,
};

export const riskParts: Divisible<RiskOrder, keyof RiskParts, RiskParts[keyof RiskParts]> = {
  name: 'risk',
  isSlowToCompile: true,
  prepare(inputs, data) {
    const start = { inputs, today: pricePortfolio(inputs.positions, data, toDay(inputs.asOf), inputs.currency) };
    return (part, progress) => PARTS[part](start, progress);
  },
};
