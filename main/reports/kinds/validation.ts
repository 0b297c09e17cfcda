import { forecastsOf } from '../../../shared/domain/backtests/daily.ts';
import type { BacktestResult, Daily, Validation } from '../../../shared/domain/backtests/result.ts';
import { describePeriod, type BacktestRun } from '../../../shared/domain/backtests/run.ts';
import { BASEL_LEVEL, isTooShort, PROBABILITIES, SIGNIFICANCE } from '../../../shared/domain/backtests/settings.ts';
import { required } from '../../../shared/domain/errors.ts';
import { COUNT, countOf, formatLevel, money } from '../../../shared/domain/format.ts';
import type { Notice } from '../../../shared/domain/notices/index.ts';
import { marketsOf } from '../../../shared/domain/positions.ts';
import { SCHEMES, type SchemeId } from '../../../shared/domain/schemes.ts';
import { coverageChart, percentileChart, pnlChart, trafficLightChart } from '../../../shared/views/backtests/charts.ts';
import * as tables from '../../../shared/views/backtests/tables.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import type { Column } from '../../../shared/views/table.ts';
import { alert, charts, table, text } from '../document.ts';
import type { Fact, Report, ReportColumn, Section, Table } from '../document.ts';
import { noticesSection, reportOn, schemeFacts } from './provenance.ts';

/** More points than this blur into one another at the size of a page. */
const DATES_DRAWN = 500;
const ROWS_SHOWN = 5;

/** These say what was tested, so no verdict is read without them. */
const isPremise = ({ code }: Notice): boolean => code === 'rolled' || code === 'hindsight';

function summary({ inputs: { settings, positions }, result }: BacktestRun, inUse: SchemeId): Section {
  const { ranking, days, from } = result;
  const best = required(ranking[0]);
  const own = ranking.find((one) => one.scheme === inUse);
  const { scheme, standing, trafficLight } = own ?? best;
  const passing = ranking.filter((one) => one.standing === 'passes').length;
  const held = `${countOf(positions.length, 'position')} in ${marketsOf(positions).join(', ')}`;
  const figures = [
    { label: `Verdict on ${scheme}`, value: tables.STANDING_NAMES[standing], note: SCHEMES[scheme].name },
    {
      label: 'Its traffic light',
      value: tables.zoneName(trafficLight),
      note: `${countOf(trafficLight.exceedances, 'exceedance')} in ${trafficLight.days}`,
    },
    { label: 'Ranked first', value: isTooShort(result) ? tables.TOO_FEW_DAYS : best.scheme },
    {
      label: 'Schemes that pass',
      value: isTooShort(result) ? tables.TOO_FEW_DAYS : passing,
      format: COUNT,
      note: `of ${ranking.length} tested`,
    },
    { label: 'Forecasts tested', value: days, format: COUNT, note: `from ${from}` },
  ];
  return {
    heading: 'Summary',
    blocks: [
      { kind: 'figures', figures },
      own
        ? text(`This portfolio is measured by ${inUse}.`)
        : alert(`This portfolio is measured by ${inUse}, which this backtest leaves out.`),
      ...(settings.rolled ? [] : [text(`The backtest keeps ${held} fixed, whatever was held on each day.`)]),
      ...result.notices.filter(isPremise).map((premise) => text(describeNotice(premise))),
      table('Verdicts', tables.rankingColumns(result), ranking),
    ],
  };
}

function coverage(result: BacktestResult): Section {
  // Bold type says what the last column does, and leaves room for every scheme on the page.
  const columns = tables
    .coverageColumns(result)
    .slice(0, -1)
    .map((column) => ({
      ...column,
      flags: (row: tables.CoverageRow) => tables.cellIn(row, column.header)?.withinSamplingError === false,
    }));
  const grid = table('Coverage grid', columns, tables.coverageRows(result));
  return {
    heading: 'Coverage',
    blocks: [text(`${tables.COVERAGE_HELP} Ratios outside it are in bold.`), grid, charts(coverageChart(result))],
  };
}

function flagRejections<Row>(columns: readonly tables.TestColumn<Row>[]): ReportColumn<Row>[] {
  return columns.map((column) => ({ ...column, flags: (row) => (column.test?.(row)?.pValue ?? 1) < SIGNIFICANCE }));
}

function tests(result: BacktestResult): Section {
  const columns = flagRejections(tables.cellColumns(result));
  return {
    heading: 'Tests',
    blocks: [
      text(`A p-value in bold is under ${SIGNIFICANCE}: evidence against the scheme. A lower pinball loss is better.`),
      table('Tests of each scheme', flagRejections(tables.schemeTestColumns(result)), result.ranking),
      table('Tests at 95% and 99%', columns, tables.judgedCells(result)),
      table('Tests at every level', columns, result.cells, 0),
    ],
  };
}

function trafficLight(result: BacktestResult): Section {
  const zones = table('Basel zones', tables.trafficLightColumns(result), result.ranking);
  return { heading: 'Traffic light', blocks: [zones, charts(trafficLightChart(result))] };
}

function dailyTable({ daily, currency }: BacktestResult, scheme: SchemeId): Table {
  const format = money(currency);
  const columns: Column<number>[] = [
    { header: 'As of', value: (day) => daily.dates[day] ?? null, format: 'date' },
    { header: 'P&L', value: (day) => daily.pnl[day] ?? null, format },
    ...forecastsOf(daily, scheme).quantiles.map((series, index) => ({
      header: formatLevel(required(PROBABILITIES[index])),
      group: 'Forecast quantile of P&L',
      value: (day: number) => series[day] ?? null,
      format,
    })),
  ];
  return table(`${scheme} forecasts`, columns, [...daily.dates.keys()], 0);
}

/** Cuts the series that the P&L chart reads. */
function lastDates({ dates, pnl, forecasts }: Daily): Daily {
  const last = <Value>(series: Value[]): Value[] => series.slice(-DATES_DRAWN);
  return {
    dates: last(dates),
    pnl: last(pnl),
    forecasts: forecasts.map((made) => ({ ...made, quantiles: made.quantiles.map(last) })),
  };
}

function schemeSection(result: BacktestResult, { scheme }: Validation): Section {
  const { name, description } = SCHEMES[scheme];
  const exceedances = tables.exceedanceRows(result, scheme, BASEL_LEVEL);
  const recent = pnlChart({ ...result, daily: lastDates(result.daily) }, scheme, BASEL_LEVEL);
  const title = result.days > DATES_DRAWN ? `${recent.title}, last ${DATES_DRAWN} dates` : recent.title;
  const count = countOf(exceedances.length, 'loss', 'losses');
  return {
    heading: `${scheme}: ${name}`,
    blocks: [
      charts({ ...recent, title }, percentileChart(result, scheme)),
      text(`${description} It had ${count} beyond its ${formatLevel(BASEL_LEVEL)} VaR.`),
      table(`${scheme} exceedances, newest first`, tables.exceedanceColumns(result), exceedances, ROWS_SHOWN),
      dailyTable(result, scheme),
    ],
  };
}

function method({ inputs: { settings, positions }, result }: BacktestRun): Fact[] {
  const windows = settings.schemes.map((scheme) => `${scheme} ${settings.window ?? SCHEMES[scheme].window}`);
  const facts: Fact[] = [
    ['Method', 'Each forecast uses only the prices known on its date, and is held against the P&L at market prices.'],
    ['Period', describePeriod(result)],
    ['Windows, in days', windows.join(', ')],
    ...schemeFacts(settings.schemes, settings),
    ['Portfolio', `${countOf(positions.length, 'position')}, measured in ${result.currency}`],
  ];
  if (settings.rolled) facts.push(['Positions', 'Rolled: seasonal pairs on their months, the rest on their ranks']);
  if (settings.calibrations.length > 0) facts.push(['Recalibrated every', countOf(settings.recalibrateEvery, 'day')]);
  return facts;
}

/** It leads with `inUse`, the scheme that measures the portfolio. */
export function validationReport(run: BacktestRun, inUse: SchemeId): Report {
  const { result } = run;
  const ownFirst = [...result.ranking].sort((a, b) => Number(b.scheme === inUse) - Number(a.scheme === inUse));
  const warnings = noticesSection(
    'Data warnings',
    result.notices.filter((one) => !isPremise(one)),
  );
  const leftOut = table('Dates left out', tables.LEFT_OUT_COLUMNS, result.leftOut, ROWS_SHOWN);
  const sections = [
    summary(run, inUse),
    coverage(result),
    tests(result),
    trafficLight(result),
    ...ownFirst.map((validation) => schemeSection(result, validation)),
    { ...warnings, blocks: [...warnings.blocks, leftOut] },
  ];
  return reportOn(run, sections, method(run));
}
