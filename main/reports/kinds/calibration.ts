import { COUNT, countOf, decimal, formatNumber, percent } from '../../../shared/domain/format.ts';
import { priceUnit } from '../../../shared/domain/market.ts';
import type { Calibration, SavedCalibration } from '../../../shared/domain/models/calibration.ts';
import { ERROR_GROUPINGS, type DayFit, type Diagnostics } from '../../../shared/domain/models/diagnostics.ts';
import * as plots from '../../../shared/views/models/charts.ts';
import * as tables from '../../../shared/views/models/tables.ts';
import { describeNotice } from '../../../shared/views/notices/index.ts';
import type { Column } from '../../../shared/views/table.ts';
import { alert, chartRows, charts, table, text } from '../document.ts';
import type { Fact, Headline, Report, Section } from '../document.ts';
import { reportOn } from './provenance.ts';

function summary(result: Calibration, day: DayFit, diagnostics: Diagnostics): Section {
  const { market, likelihood, inSample, outOfSample, notices } = result;
  const error = (label: string, { relative, rootMeanSquare }: Calibration['inSample']): Headline => ({
    label,
    value: relative,
    format: percent(2),
    note: `RMS ${formatNumber(rootMeanSquare, tables.errorFormat(market))} ${priceUnit(market)}`,
  });
  const figures = [
    error('Pricing error', inSample),
    ...(outOfSample ? [error('Out of sample', outOfSample)] : []),
    ...(likelihood ? [{ label: 'Log-likelihood', value: likelihood.value, format: decimal(1) }] : []),
    { label: 'Quotes', value: inSample.quotes, format: COUNT, note: `on ${countOf(result.dates, 'date')}` },
  ];
  return {
    heading: 'Summary',
    blocks: [
      { kind: 'figures', figures },
      ...notices.map(describeNotice).map(alert),
      charts(plots.curveChart(result, day), plots.errorChart(result, diagnostics, 'maturity')),
    ],
  };
}

function fit(result: Calibration, day: DayFit, { errors }: Diagnostics): Section {
  const byGrouping = ERROR_GROUPINGS.map((grouping) => {
    const rows = errors[grouping];
    const isShown = grouping === 'maturity' || grouping === 'year';
    return table(
      `Pricing error by ${grouping}`,
      tables.errorColumns(result, grouping),
      rows,
      isShown ? rows.length : 0,
    );
  });
  return {
    heading: 'Fit',
    blocks: [
      text(`Errors are the model’s price less the market’s, in ${priceUnit(result.market)}.`),
      ...byGrouping,
      table(`Curve on ${day.date}`, tables.contractColumns(result), day.contracts, 0),
    ],
  };
}

function dynamics(result: Calibration, diagnostics: Diagnostics): Section {
  const { dates, series, volatilities, correlations } = diagnostics;
  const factorColumns: Column<number>[] = [
    { header: 'Date', value: (index) => dates[index] ?? null, format: 'date' },
    ...series.map(({ label, unit, values }) => ({
      header: label,
      value: (index: number) => values[index] ?? null,
      format: tables.unitFormat(unit, result.market),
    })),
  ];
  const sources = correlations.length > 0 ? (['model', 'realised'] as const) : [];
  return {
    heading: 'Diagnostics',
    blocks: [
      ...plots.factorCharts(result, diagnostics).map((chart) => charts(chart)),
      ...(volatilities.length > 0 ? [charts(plots.volatilityChart(result, diagnostics))] : []),
      ...(result.implied
        ? [
            charts(plots.impliedChart(result.implied)),
            table('Options matched', tables.IMPLIED_COLUMNS, result.implied.options),
          ]
        : []),
      ...chartRows(sources.map((source) => plots.correlationChart(diagnostics, source))),
      table('Volatility by maturity', tables.volatilityColumns(result), volatilities, 0),
      table('Factors', factorColumns, series.length > 0 ? [...dates.keys()] : [], 0),
    ],
  };
}

export function calibrationReport(run: SavedCalibration, diagnostics: Diagnostics, day: DayFit): Report {
  const { result } = run;
  const parameters = table('Estimates', tables.parameterColumns(result), result.parameters);
  const sections = [
    summary(result, day, diagnostics),
    { heading: 'Parameters', blocks: [parameters, ...result.notes.map(text)] },
    fit(result, day, diagnostics),
    dynamics(result, diagnostics),
  ];
  const noSeed: Fact[] = result.likelihood ? [] : [['Seed', 'None: this fit draws nothing at random']];
  return reportOn(run, sections, [...tables.calibrationFacts(result), ...noSeed]);
}
