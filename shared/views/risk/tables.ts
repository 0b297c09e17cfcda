import { COUNT, decimal, money, percent, signed } from '../../domain/format.ts';
import { bookOfLine } from '../../domain/ledger/lines.ts';
import { describeLimit, LIMIT_STATUSES, limitFormat, type LimitCheck } from '../../domain/risk/limits.ts';
import { CURVE_PARTS, GREEKS, PNL_CAUSES } from '../../domain/risk/run.ts';
import type {
  Breakdown,
  Contribution,
  CurvePart,
  DayPnl,
  Diversification,
  PnlCause,
  RiskMeasures,
  RiskResult,
  SavedScenarios,
  StressResult,
  VarChange,
} from '../../domain/risk/run.ts';
import type { Column } from '../table.ts';
import { measuresAt, type Headline } from './headline.ts';

export function headlineColumns(currency: string): Column<Headline>[] {
  return [
    { header: 'Measure', value: (row) => row.label },
    { header: 'Loss', value: (row) => row.value, format: money(currency) },
    { header: 'Change on the day', value: (row) => row.change, format: signed(money(currency)) },
  ];
}

export const BREAKDOWNS: Readonly<Record<Breakdown, string>> = {
  position: 'Position',
  book: 'Book',
  market: 'Market',
  contract: 'Contract',
  basis: 'Flat price or basis',
  kind: 'Kind of risk',
};

export function contributionColumns(result: RiskResult, by: Breakdown): Column<Contribution>[] {
  const format = money(result.currency);
  const help =
    'Its own loss in the scenarios behind the figure. Components add up to the total; a hedge’s is negative.';
  const aloneHelp =
    'What its positions would show as a portfolio of their own. FHS then scales by their own volatility, so this can be a little under the component.';
  const book: Column<Contribution> = { header: 'Book', value: (row) => bookOfLine(row.line ?? '') ?? null };
  const alone: Column<Contribution>[] = [
    { header: 'VaR alone', value: (row) => row.alone?.var ?? null, format, help: aloneHelp },
    { header: 'ES alone', value: (row) => row.alone?.es ?? null, format, help: aloneHelp },
  ];
  return [
    { header: BREAKDOWNS[by], value: (row) => row.name },
    ...(result.contributions[by].some(book.value) ? [book] : []),
    { header: 'Component VaR', value: (row) => row.var, format, help },
    { header: 'Share of VaR', value: (row) => (result.var === 0 ? null : row.var / result.var), format: percent() },
    { header: 'Component ES', value: (row) => row.es, format, help },
    { header: 'Share of ES', value: (row) => (result.es === 0 ? null : row.es / result.es), format: percent() },
    ...(result.contributions[by].some((row) => row.alone) ? alone : []),
  ];
}

/** Its stand-alone figures are those of the parts added up, when every part has them. */
export function contributionTotal(result: RiskResult, by: Breakdown): Contribution {
  const parts = result.contributions[by].map(({ alone }) => alone);
  const alone = parts.reduce((a, b) => a && b && { var: a.var + b.var, es: a.es + b.es }, { var: 0, es: 0 });
  return { name: 'Total', var: result.var, es: result.es, alone };
}

export function diversificationColumns(currency: string): Column<Diversification>[] {
  const help = 'The parts’ stand-alone figures added up, less the portfolio’s.';
  return [
    { header: 'Across', value: (row) => `${BREAKDOWNS[row.across]}s` },
    { header: 'VaR saved', value: (row) => row.var, format: money(currency), help },
    { header: 'ES saved', value: (row) => row.es, format: money(currency), help },
  ];
}

export function limitColumns(currency: string): Column<LimitCheck>[] {
  const format = (row: LimitCheck): ReturnType<typeof limitFormat> => limitFormat(row.limit, currency);
  return [
    { header: 'Limit on', value: (row) => describeLimit(row.limit) },
    { header: 'Used', value: (row) => row.used, format },
    { header: 'Limit', value: (row) => row.limit.amount, format },
    { header: 'Utilisation', value: (row) => row.utilisation, format: percent() },
    { header: 'Status', value: (row) => LIMIT_STATUSES[row.status] },
    {
      header: 'Note',
      value: ({ note, limit }) =>
        [note, limit.owner && `Owner: ${limit.owner}`, limit.to && `Until ${limit.to}`].filter(Boolean).join('. ') ||
        null,
    },
  ];
}

export const describeShock = ({ problem, description }: StressResult): string =>
  problem ? `Not applied. ${problem}` : description;

export function stressColumns({ currency, books }: Pick<RiskResult, 'currency' | 'books'>): Column<StressResult>[] {
  const format = signed(money(currency));
  return [
    { header: 'Stress test', value: (row) => row.name },
    { header: 'P&L', value: (row) => row.pnl, format, help: 'By full revaluation, with no time passing.' },
    ...books.map((book, index) => ({ header: book, value: (row: StressResult) => row.byBook[index] ?? null, format })),
    { header: 'Shock', value: describeShock },
  ];
}

export function worstBookColumns({ currency, books }: Pick<RiskResult, 'currency' | 'books'>): Column<StressResult>[] {
  const worst = ({ byBook }: StressResult): number | null => {
    const least = Math.min(...byBook);
    return least < 0 ? least : null;
  };
  return [
    { header: 'Worst book', value: (row) => books[row.byBook.findIndex((pnl) => pnl === worst(row))] ?? null },
    { header: 'Its P&L', value: worst, format: signed(money(currency)) },
  ];
}

export interface ScenarioRow {
  readonly scenario: number;
  readonly pnl: number;
  readonly date: string | null;
  readonly scale: number | null;
  readonly varWeight: number | null;
  readonly esWeight: number | null;
}

/** The worst first. */
export function scenarioRows({ pnl, sources, behind }: SavedScenarios): ScenarioRow[] {
  const weights = new Map(behind.map((entry) => [entry.scenario, entry]));
  const ifAny = (weight = 0): number | null => (weight > 0 ? weight : null);
  const rows = pnl.map((amount, index) => ({
    scenario: index + 1,
    pnl: amount,
    date: sources?.dates[index] ?? null,
    scale: sources?.scales[index] ?? null,
    varWeight: ifAny(weights.get(index + 1)?.var),
    esWeight: ifAny(weights.get(index + 1)?.es),
  }));
  return rows.sort((a, b) => a.pnl - b.pnl);
}

/** `Scenario 12, the move of 2020-04-21`. */
export function describeScenario({ sources }: SavedScenarios, scenario: number): string {
  const date = sources?.dates[scenario - 1];
  return `Scenario ${scenario}${date ? `, the move of ${date}` : ''}`;
}

export function scenarioColumns({ currency, scenarios: { sources } }: RiskResult): Column<ScenarioRow>[] {
  const date: Column<ScenarioRow> = { header: 'Move of', value: (row) => row.date, format: 'date' };
  const scale: Column<ScenarioRow> = {
    header: 'Scaled by',
    value: (row) => row.scale,
    format: decimal(2),
    help: 'Volatility now over volatility then. Where markets are scaled apart, that of the ones that gain or lose most.',
  };
  const help = 'VaR is a weighted mean of the few losses at its level, and ES of all the losses beyond.';
  return [
    { header: 'Scenario', value: (row) => row.scenario, format: COUNT },
    ...(sources ? [date] : []),
    ...(sources?.scales.some((factor) => factor !== 1) ? [scale] : []),
    { header: 'P&L', value: (row) => row.pnl, format: signed(money(currency)) },
    { header: 'In VaR', label: 'VaR weight', value: (row) => row.varWeight, format: percent(), help },
    { header: 'In ES', label: 'ES weight', value: (row) => row.esWeight, format: percent(), help },
  ];
}

export interface ChangeRow extends RiskMeasures {
  readonly step: string;
  readonly isChange: boolean;
}

/** From the previous figures to today's. */
export function changeRows({ previous, market, positions }: VarChange, today: RiskMeasures, asOf: string): ChangeRow[] {
  const row = (step: string, { var: valueAtRisk, es, es975 }: RiskMeasures, isChange: boolean): ChangeRow => ({
    step,
    isChange,
    var: valueAtRisk,
    es,
    es975,
  });
  return [
    row(`On ${previous.asOf}`, previous, false),
    row('Market and time', market, true),
    row('Positions', positions, true),
    row(`On ${asOf}`, today, false),
  ];
}

export function changeColumns(currency: string, level: number): Column<ChangeRow>[] {
  const format = (row: ChangeRow): ReturnType<typeof money> => ({ ...money(currency), signed: row.isChange });
  return [
    { header: 'Step', value: (row) => row.step },
    ...measuresAt(level).map(({ key, label }) => ({ header: label, value: (row: ChangeRow) => row[key], format })),
  ];
}

const CAUSES: Readonly<Record<PnlCause | CurvePart, readonly [cause: string, meaning: string]>> = {
  parallel: ['Parallel move', 'The mean change of the contracts'],
  tilt: ['Tilt', 'Near against far, about the curve’s middle'],
  bend: ['Bend', 'The middle against both ends'],
  level: ['Level', 'The move common to all deliveries'],
  slope: ['Slope', 'The curve’s tilt about its front'],
  curvature: ['Curvature', 'The change in its bend'],
  residual: ['Residual', 'What those three leave out'],
  time: ['Time', 'Decay and discounting'],
  volatility: ['Volatility', 'New marks on options'],
  rates: ['Interest rates', 'Changes in discounting'],
  currency: ['Currency', 'Exchange rates, on what is held in others'],
  newTrades: ['New trades', 'From trade price to settlement'],
};

export interface PnlRow {
  readonly cause: string;
  readonly meaning: string;
  readonly pnl: number;
}

/** The total is the last. */
export function pnlRows({ from, to, total, causes, curve }: DayPnl): PnlRow[] {
  const rowOf = (key: keyof typeof CAUSES, pnl: number): PnlRow => ({
    cause: CAUSES[key][0],
    meaning: CAUSES[key][1],
    pnl,
  });
  const others = PNL_CAUSES.filter((key) => !curve || !['level', 'slope', 'curvature'].includes(key)).filter(
    (key) => (key !== 'rates' && key !== 'currency') || causes[key] !== 0,
  );
  return [
    ...(curve ? CURVE_PARTS.map((key) => rowOf(key, curve[key])) : []),
    ...others.map((key) => rowOf(key, causes[key])),
    { cause: 'Total', meaning: `${from} to ${to}`, pnl: total },
  ];
}

const GREEK_CAUSES: Readonly<Record<(typeof GREEKS)[number], readonly [cause: string, meaning: string]>> = {
  delta: ['Delta', 'Price changes, to first order'],
  gamma: ['Gamma', 'Price changes, to second order'],
  vega: ['Vega', 'Changes in implied volatility'],
  theta: ['Theta', 'Decay and discounting'],
};

/** The same P&L by Greek, with the total last. Empty for a portfolio with no options. */
export function greekPnlRows(dayPnl: DayPnl): PnlRow[] {
  const { greeks, causes, total } = dayPnl;
  if (!greeks) return [];
  const others = (['rates', 'currency', 'newTrades'] as const).filter((key) => causes[key] !== 0);
  const rows = [
    ...GREEKS.map((key) => ({ cause: GREEK_CAUSES[key][0], meaning: GREEK_CAUSES[key][1], pnl: greeks[key] })),
    ...others.map((key) => ({ cause: CAUSES[key][0], meaning: CAUSES[key][1], pnl: causes[key] })),
  ];
  const unexplained = rows.reduce((left, { pnl }) => left - pnl, total);
  return [
    ...rows,
    { cause: 'Unexplained', meaning: 'Higher orders and joint effects', pnl: unexplained },
    ...pnlRows(dayPnl).slice(-1),
  ];
}

export function pnlColumns(currency: string): Column<PnlRow>[] {
  return [
    { header: 'Cause', value: (row) => row.cause },
    { header: 'P&L', value: (row) => row.pnl, format: signed(money(currency)) },
    { header: 'Meaning', value: (row) => row.meaning },
  ];
}
