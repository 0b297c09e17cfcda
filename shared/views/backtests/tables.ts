import { boundsOf, exceededOn, forecastsOf } from '../../domain/backtests/daily.ts';
import type {
  BacktestResult,
  CoverageCell,
  Test,
  TrafficLight,
  Validation,
  Zone,
} from '../../domain/backtests/result.ts';
import { isJudged, isTooShort, LEVELS, PROBABILITIES, SHORTFALL_LEVEL } from '../../domain/backtests/settings.ts';
import type { Tail } from '../../domain/backtests/settings.ts';
import type { IsoDate } from '../../domain/dates.ts';
import { required } from '../../domain/errors.ts';
import {
  COUNT,
  decimal,
  formatLevel,
  formatNumber,
  money,
  percent,
  signed,
  type NumberFormat,
} from '../../domain/format.ts';
import type { SchemeId } from '../../domain/schemes.ts';
import type { Column } from '../table.ts';

const TAIL_NAMES: Readonly<Record<Tail, string>> = { left: 'Left (losses)', right: 'Right (gains)' };
const ZONE_NAMES: Readonly<Record<Zone, string>> = { green: 'Green', yellow: 'Yellow', red: 'Red' };

export const TOO_FEW_DAYS = 'Too few days';

export const STANDING_NAMES = { passes: 'Passes', doubtful: 'Doubtful', fails: 'Fails', untested: TOO_FEW_DAYS };

export const zoneName = (light: TrafficLight): string => (isTooShort(light) ? TOO_FEW_DAYS : ZONE_NAMES[light.zone]);

/** Columns that pass judgement, left blank where the test is too short for any. */
function judging<Row>(result: BacktestResult, ...columns: TestColumn<Row>[]): TestColumn<Row>[] {
  return isTooShort(result) ? columns.map((column) => ({ ...column, test: undefined, value: () => null })) : columns;
}

const RATIO = decimal(2);
/** Of the coverage grid and its range alike, or a ratio at the edge would seem to lie outside. */
const GRID_RATIO = decimal(3);
/** Cents matter only to a small book. */
const pinballFormat =
  (currency: string) =>
  ({ pinballLoss }: { pinballLoss: number }): NumberFormat =>
    money(currency, pinballLoss < 1000 ? 2 : 0);
const SCHEME = { header: 'Scheme', value: ({ scheme }: { scheme: SchemeId }) => scheme };
const LEVEL_AND_TAIL: readonly Column<{ level: number; tail: Tail }>[] = [
  { header: 'Level', value: ({ level }) => level, format: percent(0) },
  { header: 'Tail', value: ({ tail }) => TAIL_NAMES[tail] },
];

/** A column of p-values, with the way to its test so that a screen can mark those that reject. */
export interface TestColumn<Row> extends Column<Row> {
  readonly test?: (row: Row) => Test | null;
}

function pValueColumn<Row>(
  header: string,
  test: (row: Row) => Test | null,
  help: string,
  group = 'p-value',
): TestColumn<Row> {
  return { header, group, help, test, value: (row) => test(row)?.pValue ?? null, format: decimal(3) };
}

export const schemesOf = ({ daily }: BacktestResult): SchemeId[] => daily.forecasts.map(({ scheme }) => scheme);

export interface CoverageRow {
  readonly level: number;
  readonly tail: Tail;
  readonly cells: readonly CoverageCell[];
  /** Then no cell is marked. */
  readonly tooFewDays: boolean;
}

/** Levels and tails down, as in Table I of Escobar, Hernández and Seco. */
export function coverageRows(result: BacktestResult): CoverageRow[] {
  const tooFewDays = isTooShort(result);
  const cells = result.cells.map((cell) => (tooFewDays ? { ...cell, best: false, withinSamplingError: true } : cell));
  return LEVELS.flatMap((level) =>
    (['right', 'left'] as const).map((tail) => ({
      level,
      tail,
      tooFewDays,
      cells: cells.filter((cell) => cell.level === level && cell.tail === tail),
    })),
  );
}

export const cellIn = (row: CoverageRow, scheme: string): CoverageCell | undefined =>
  row.cells.find((cell) => cell.scheme === scheme);

export const COVERAGE_HELP =
  'Exceedances over the number expected: 1 is right, and above 1 the scheme understates risk. The sampling range holds a right forecast’s ratio at least 95 times in 100.';

function schemesWhere({ cells }: CoverageRow, isMarked: (cell: CoverageCell) => boolean): string {
  return cells
    .filter(isMarked)
    .map(({ scheme }) => scheme)
    .join(', ');
}

/** In words, what a screen marks in the cells. */
export const MARK_COLUMNS: readonly Column<CoverageRow>[] = [
  { header: 'Best', value: (row) => (row.tooFewDays ? TOO_FEW_DAYS : schemesWhere(row, ({ best }) => best)) },
  { header: 'Outside the range', value: (row) => schemesWhere(row, ({ withinSamplingError }) => !withinSamplingError) },
];

/** Among others, a column of ratios for each scheme, headed by its id. */
export function coverageColumns(result: BacktestResult): Column<CoverageRow>[] {
  return [
    ...LEVEL_AND_TAIL,
    ...schemesOf(result).map((scheme) => ({
      header: scheme,
      value: (row: CoverageRow) => cellIn(row, scheme)?.ratio ?? null,
      format: GRID_RATIO,
    })),
    {
      header: 'Sampling range',
      value: ({ cells: [cell] }) =>
        `${formatNumber(cell?.lowestRatio, GRID_RATIO)} to ${formatNumber(cell?.highestRatio, GRID_RATIO)}`,
    },
    ...MARK_COLUMNS,
  ];
}

/** The cells by which schemes are judged: both tails at 95% and 99%. */
export const judgedCells = ({ cells }: BacktestResult): CoverageCell[] => cells.filter(isJudged);

export function cellColumns(result: BacktestResult): TestColumn<CoverageCell>[] {
  const { currency } = result;
  return [
    SCHEME,
    ...LEVEL_AND_TAIL,
    { header: 'Counted', group: 'Exceedances', value: (cell) => cell.exceedances, format: COUNT },
    { header: 'Expected', group: 'Exceedances', value: (cell) => cell.expected, format: decimal(1) },
    { header: 'Ratio', group: 'Exceedances', value: (cell) => cell.ratio, format: RATIO },
    ...judging<CoverageCell>(
      result,
      pValueColumn('Kupiec', (cell) => cell.kupiec, 'Are exceedances as frequent as they should be?'),
      pValueColumn(
        'Independence',
        (cell) => cell.independence,
        'Christoffersen: does one exceedance foretell the next?',
      ),
      pValueColumn(
        'Conditional coverage',
        (cell) => cell.conditionalCoverage,
        'Christoffersen: both of those together.',
      ),
      pValueColumn('Duration', (cell) => cell.duration, 'Does the time since the last exceedance foretell the next?'),
    ),
    { header: 'Pinball loss', value: (cell) => cell.pinballLoss, format: pinballFormat(currency) },
  ];
}

export function rankingColumns(result: BacktestResult): Column<Validation>[] {
  const { baseline } = result;
  return [
    ...judging<Validation>(result, {
      header: 'Rank',
      value: ({ rank }) => rank,
      format: COUNT,
      help: 'By pinball loss, with failing schemes last.',
    }),
    SCHEME,
    {
      header: `Loss vs ${baseline}`,
      label: `Pinball loss vs ${baseline}`,
      value: ({ relativeLoss }) => relativeLoss,
      format: decimal(3),
      help: `Mean pinball loss of both tails at 95% and 99%, over that of ${baseline}. Lower is better.`,
    },
    { header: 'Verdict', value: ({ verdict }) => verdict },
  ];
}

/** The tests of each scheme as a whole. Its rows are the ranking. */
export function schemeTestColumns(result: BacktestResult): TestColumn<Validation>[] {
  const { baseline, currency } = result;
  const shortfall = `ES at ${formatLevel(SHORTFALL_LEVEL)} (Acerbi–Székely)`;
  const comparison = `Against ${baseline} (Diebold–Mariano)`;
  return [
    SCHEME,
    ...judging<Validation>(result, {
      header: 'Cells passed of 4',
      label: 'Coverage tests passed, of 4',
      value: ({ cellsPassed }) => cellsPassed,
      format: COUNT,
      help: 'Both tails at 95% and 99%, by conditional coverage at 5% significance.',
    }),
    { header: 'Pinball loss', value: ({ pinballLoss }) => pinballLoss, format: pinballFormat(currency) },
    ...judging<Validation>(
      result,
      {
        header: 'Statistic',
        group: comparison,
        value: ({ dieboldMariano }) => dieboldMariano?.statistic ?? null,
        format: signed(RATIO),
        help: `Negative when the scheme’s pinball loss is lower than that of ${baseline}.`,
      },
      {
        header: 'p-value',
        group: comparison,
        value: ({ dieboldMariano }) => dieboldMariano?.pValue ?? null,
        format: decimal(3),
      },
      {
        header: 'Statistic',
        group: shortfall,
        value: ({ acerbiSzekely }) => acerbiSzekely?.statistic ?? null,
        format: signed(RATIO),
        help: 'At −0.30, the losses beyond VaR added up to 30% more than expected shortfall foretold.',
      },
      pValueColumn('p-value', (row) => row.acerbiSzekely, 'Is expected shortfall large enough?', shortfall),
      pValueColumn('p-value', (row) => row.berkowitz, 'Is the whole distribution right, centre included?', 'Berkowitz'),
    ),
  ];
}

/** Its rows are the ranking. */
export function trafficLightColumns({ ranking }: BacktestResult): Column<Validation>[] {
  const { days } = required(ranking[0]).trafficLight;
  const [latest, worst] = [`Last ${days}`, `Worst ${days}`];
  return [
    SCHEME,
    { header: 'Exceedances', group: latest, value: (row) => row.trafficLight.exceedances, format: COUNT },
    { header: 'Zone', group: latest, value: (row) => zoneName(row.trafficLight) },
    {
      header: 'Add-on',
      group: latest,
      value: (row) => row.trafficLight.addOn,
      format: RATIO,
      help: 'The addition to the capital multiplier, which Basel sets for 250 days only.',
    },
    { header: 'Exceedances', group: worst, value: (row) => row.worstTrafficLight.exceedances, format: COUNT },
    { header: 'Zone', group: worst, value: (row) => zoneName(row.worstTrafficLight) },
    { header: 'Ending', group: worst, value: (row) => row.worstTrafficLight.endsOn, format: 'date' },
  ];
}

export interface Exceedance {
  readonly date: IsoDate;
  readonly loss: number;
  readonly valueAtRisk: number;
}

/** The losses beyond VaR, newest first. */
export function exceedanceRows({ daily }: BacktestResult, scheme: SchemeId, level: number): Exceedance[] {
  const forecasts = forecastsOf(daily, scheme);
  const bounds = boundsOf(forecasts, level, 'left');
  return exceededOn(daily.pnl, forecasts, level, 'left')
    .flatMap((isExceeded, day) =>
      isExceeded
        ? { date: required(daily.dates[day]), loss: -required(daily.pnl[day]), valueAtRisk: -required(bounds[day]) }
        : [],
    )
    .reverse();
}

export function exceedanceColumns({ currency }: BacktestResult): Column<Exceedance>[] {
  return [
    {
      header: 'As of',
      value: ({ date }) => date,
      format: 'date',
      help: 'The date of the forecast. The loss came after it.',
    },
    { header: 'VaR', value: ({ valueAtRisk }) => valueAtRisk, format: money(currency) },
    { header: 'Loss', value: ({ loss }) => loss, format: money(currency) },
    { header: 'Beyond VaR', value: ({ loss, valueAtRisk }) => loss - valueAtRisk, format: money(currency) },
    {
      header: 'Times VaR',
      value: ({ loss, valueAtRisk }) => (valueAtRisk > 0 ? loss / valueAtRisk : null),
      format: RATIO,
    },
  ];
}

export const LEFT_OUT_COLUMNS: readonly Column<BacktestResult['leftOut'][number]>[] = [
  { header: 'As of', value: ({ date }) => date, format: 'date' },
  { header: 'Reason', value: ({ reason }) => reason },
];

/** The header and then one row for each date and scheme: `date,scheme,pnl,q0.01,…,q0.99`. */
export function dailyRows({ daily }: BacktestResult): (string | number)[][] {
  const rows = daily.dates.flatMap((date, day) =>
    daily.forecasts.map(({ scheme, quantiles }) => [
      date,
      scheme,
      ...[daily.pnl, ...quantiles].map((series) => required(series[day])),
    ]),
  );
  return [['date', 'scheme', 'pnl', ...PROBABILITIES.map((probability) => `q${probability}`)], ...rows];
}
