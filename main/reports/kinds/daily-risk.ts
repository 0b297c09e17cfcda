import { countOf, formatLevel, formatNumber, money, percent, signed } from '../../../shared/domain/format.ts';
import { priceFormat, priceUnit } from '../../../shared/domain/market.ts';
import { monthLabel } from '../../../shared/domain/months.ts';
import { blocking, type Breach, type RunStanding } from '../../../shared/domain/official/days.ts';
import type { Notice, NoticeCode } from '../../../shared/domain/notices/index.ts';
import { describeLimit, limitFormat, type LimitCheck } from '../../../shared/domain/risk/limits.ts';
import type { Breakdown, CurveFan, RiskResult, ShownRun } from '../../../shared/domain/risk/run.ts';
import { describeSettings, sameSettings } from '../../../shared/domain/risk/settings.ts';
import { SCHEMES } from '../../../shared/domain/schemes.ts';
import { filled } from '../../../shared/views/ledger/tables.ts';
import { describeNotice, gathered } from '../../../shared/views/notices/index.ts';
import { BREACH_COLUMNS, describeStanding } from '../../../shared/views/official/tables.ts';
import { greekLadderColumns, greekRows, greekTotals } from '../../../shared/views/portfolios/greeks.ts';
import { ladderChart, ladderTable } from '../../../shared/views/portfolios/ladder.ts';
import { toDateColumns, treeColumns, treeRows, type TreeRow } from '../../../shared/views/risk/books.ts';
import { contributionChart, fanChart, histogramChart, settlementChart } from '../../../shared/views/risk/charts.ts';
import { headlinesOf, plainReading } from '../../../shared/views/risk/headline.ts';
import { leadingMarkets } from '../../../shared/views/risk/leading-markets.ts';
import * as tables from '../../../shared/views/risk/tables.ts';
import type { Column } from '../../../shared/views/table.ts';
import { alert, charts, table, text, type Block, type Fact, type Report, type Section } from '../document.ts';
import { noticesSection, reportOn, schemeFacts } from './provenance.ts';

const CONTRIBUTORS_SHOWN = 10;
const SCENARIOS_SHOWN = 5;
const DOUBTS_SHOWN = 3;
const MARKETS_CHARTED = 6;
/** About two pages. */
const MOST_GREEK_ROWS = 90;
/** More would not fit across a page, which then names only the book that loses most. */
const MOST_BOOKS_BESIDE_SHOCK = 3;

function limitAlerts({ limit, status, used, utilisation, note }: LimitCheck, currency: string): Block[] {
  if (status === 'unmeasured') return [alert(`Limit not measured: ${describeLimit(limit)}. ${note ?? ''}`.trim())];
  if (status !== 'breached') return [];
  const [amount, allowed] = [used, limit.amount].map((value) => formatNumber(value, limitFormat(limit, currency)));
  const share = formatNumber(utilisation, percent(0));
  return [alert(`Limit breached: ${describeLimit(limit)} is ${amount} against a limit of ${allowed} (${share}).`)];
}

const alertsOf = (notices: readonly Notice[], codes: readonly NoticeCode[]): Block[] =>
  notices.flatMap((one) => (codes.includes(one.code) ? alert(describeNotice(one)) : []));

/** What blocks the figures comes before them, unless somebody has accepted it. */
function status({ result }: ShownRun, standing: RunStanding): Block[] {
  const isReported = standing.relation === 'reported' || standing.relation === 'same';
  if (isReported && standing.day?.status === 'official') return [text(describeStanding(standing))];
  const doubts = blocking(result.notices);
  const remedy = isReported
    ? 'Mend the cause and repeat the evening run, or accept the day on the Overview or with “cantilever days accept”.'
    : '';
  if (doubts.length === 0) return [(standing.day ? alert : text)(describeStanding(standing))];
  return [
    alert([describeStanding(standing), ...doubts.slice(0, DOUBTS_SHOWN).map(describeNotice), remedy].join(' ').trim()),
  ];
}

function books({ result, subject }: ShownRun): Block {
  const rows = treeRows(result, subject);
  const isBad = ({ limits: [worst] }: TreeRow): boolean =>
    worst?.status === 'breached' || worst?.status === 'unmeasured';
  const columns = treeColumns(rows, result.currency).map((column) =>
    column.header === 'Limit use' ? { ...column, flags: isBad } : column,
  );
  return table('Books', columns, rows);
}

function summary(run: ShownRun, standing: RunStanding): Section {
  const {
    result,
    inputs: { settings },
  } = run;
  const { currency, change, limits, notices } = result;
  const figures = headlinesOf(result, settings).map(({ label, value, change: moved }) => ({
    label,
    value,
    format: money(currency),
    note: moved === null ? undefined : `${formatNumber(moved, signed(money(currency)))} on the day`,
  }));
  const caution = notices.length > 0 ? ` Note ${countOf(gathered(notices).length, 'data warning')} below.` : '';
  return {
    heading: 'Summary',
    blocks: [
      ...status(run, standing),
      { kind: 'figures', figures },
      ...alertsOf(notices, ['below-filtered']),
      ...limits.flatMap((check) => limitAlerts(check, currency)),
      ...(result.tree.length > 0 ? [books(run)] : []),
      text(plainReading(result, settings) + caution),
      ...alertsOf(notices, ['book-without-limit', 'limit-lapsed']),
      charts(histogramChart(result), contributionChart(result.contributions.position, 'Position', currency)),
      ...(change ? [] : [text('There is no figure for the trading day before, so no change is shown.')]),
    ],
  };
}

const isBreach = ({ status }: LimitCheck): boolean => status === 'breached';

function limits({ result, inputs: { settings, limitSettings } }: ShownRun, open: readonly Breach[]): Section {
  if (result.limits.length === 0) return { heading: 'Limits', blocks: [text('This portfolio has no limits.')] };
  const basis = `Limits are measured by the portfolio’s saved settings: ${describeSettings(limitSettings)}.`;
  return {
    heading: 'Limits',
    blocks: [
      table(
        'Limit utilisation',
        tables.limitColumns(result.currency).map((column) => ({ ...column, flags: isBreach })),
        result.limits,
      ),
      ...(open.length > 0 ? [table('Open breaches', filled(BREACH_COLUMNS, open), open)] : []),
      ...(sameSettings(settings, limitSettings) ? [] : [text(basis)]),
    ],
  };
}

function theDay({ result, asOf, inputs, subject }: ShownRun): Section {
  const { change, dayPnl, currency } = result;
  const blocks: Block[] = [];
  if (change) {
    const columns = tables.changeColumns(currency, inputs.settings.level);
    blocks.push(table('Change in risk', columns, tables.changeRows(change, result, asOf)));
  }
  if (dayPnl)
    blocks.push(table('P&L by cause', tables.pnlColumns(currency), tables.pnlRows(dayPnl)), ...dayPnl.notes.map(text));
  if (dayPnl?.greeks) blocks.push(table('P&L by Greek', tables.pnlColumns(currency), tables.greekPnlRows(dayPnl)));
  if (inputs.booked)
    blocks.push(
      table(
        'P&L to date',
        toDateColumns(currency),
        treeRows(result, subject).filter(({ pnl }) => pnl !== null),
      ),
    );
  return { heading: 'What changed', blocks };
}

/** A breakdown of one row says nothing, and those by contract repeat the ladder, so they stay in the workbook. */
function contributors(result: RiskResult): Section {
  function breakdown(by: Breakdown): Block {
    const rows = [...result.contributions[by]].sort((a, b) => Math.abs(b.var) - Math.abs(a.var));
    const isShown = by === 'position' || (by !== 'contract' && rows.length > 1);
    return table(
      `Risk by ${by === 'kind' ? by : tables.BREAKDOWNS[by].toLowerCase()}`,
      tables.contributionColumns(result, by),
      rows,
      isShown ? CONTRIBUTORS_SHOWN : 0,
    );
  }
  return {
    heading: 'Contributors',
    blocks: [
      ...(['position', 'book', 'market', 'contract'] as const).map(breakdown),
      ...(result.contributions.basis.length > 0 ? [breakdown('basis')] : []),
      ...(result.contributions.kind.length > 1 ? [breakdown('kind')] : []),
      table('Diversification', tables.diversificationColumns(result.currency), result.diversification),
    ],
  };
}

/** The markets that a page has charts of, and what a title adds if they are not all. */
function charted(result: RiskResult): { markets: string[]; suffix: string } {
  const all = leadingMarkets(result);
  const suffix = all.length > MARKETS_CHARTED ? ` of the ${MARKETS_CHARTED} markets with the most VaR` : '';
  return { markets: all.slice(0, MARKETS_CHARTED), suffix };
}

function deltaLadder(result: RiskResult): Section {
  const { ladder } = result;
  if (ladder.length === 0) return { heading: 'Exposure', blocks: [] };
  const { columns, rows } = ladderTable(ladder);
  const { markets, suffix } = charted(result);
  const chart = ladderChart(suffix ? ladder.filter(({ market }) => markets.includes(market)) : ladder);
  return {
    heading: 'Exposure',
    blocks: [charts({ ...chart, title: chart.title + suffix }), table('Delta ladder', columns, rows)],
  };
}

/** A long ladder stays in the workbook, and a page has each market's totals. */
function options({ greeks, currency }: RiskResult): Section {
  const [columns, rows] = [greekLadderColumns(currency), greekRows(greeks)];
  const isLong = rows.length > MOST_GREEK_ROWS;
  const blocks = [table('Option Greeks by contract month', columns, rows, isLong ? 0 : rows.length)];
  const ofMarkets = columns.filter(({ header }) => header !== 'Contract');
  if (isLong) blocks.push(table('Option Greeks by market', ofMarkets, greekTotals(greeks)));
  return { heading: 'Options', blocks: greeks.length > 0 ? blocks : [] };
}

function stress(result: RiskResult): Section {
  const scenarios = tables.scenarioRows(result.scenarios);
  const byBook = result.books.length > MOST_BOOKS_BESIDE_SHOCK ? result.books : [];
  const testColumns = tables
    .stressColumns(result)
    .map((column, at) => ({ ...column, isForWorkbook: at > 1 && at - 2 < byBook.length }));
  // The few worst scenarios lie beyond VaR, so their weights say nothing.
  const scenarioColumns = tables
    .scenarioColumns(result)
    .map((column) => ({ ...column, isForWorkbook: ['In VaR', 'In ES'].includes(column.header) }));
  return {
    heading: 'Stress tests and scenarios',
    blocks: [
      result.stress.length > 0
        ? table(
            'Stress results',
            [...testColumns, ...(byBook.length > 0 ? tables.worstBookColumns(result) : [])],
            result.stress,
          )
        : text('There are no stress tests.'),
      table('Scenarios, worst first', scenarioColumns, scenarios, SCENARIOS_SHOWN),
    ],
  };
}

/** A page has charts of the leading markets, and a workbook has the prices of all. */
function curves(result: RiskResult): Section[] {
  const fans = result.curves;
  const { markets, suffix } = charted(result);
  const shown = markets.flatMap((id) => fans.filter(({ market }) => market.id === id));
  return [
    {
      heading: `Curves${suffix}`,
      blocks: shown.map((fan) => charts(settlementChart(fan), fanChart(fan))),
    },
    {
      heading: 'Curves',
      blocks: fans.map((fan) => table(`${fan.market.id} curve`, settlementColumns(fan), fan.contracts, 0)),
    },
  ];
}

function settlementColumns({ market }: CurveFan): Column<CurveFan['contracts'][number]>[] {
  const format = priceFormat(market);
  return [
    { header: 'Contract', value: (row) => monthLabel(row.month) },
    { header: 'Last trading day', value: (row) => row.expiry, format: 'date' },
    { header: `Settlement (${priceUnit(market)})`, value: (row) => row.price, format },
    { header: 'Day before', value: (row) => row.previousPrice, format },
  ];
}

function method({ inputs: { settings, positions }, result }: ShownRun): Fact[] {
  const { name, description } = SCHEMES[settings.scheme];
  const { window, scenarios, standardError, stressed, currency } = result;
  const facts: Fact[] = [
    ['Method', `${name} (${settings.scheme}). ${description}`],
    ['Confidence level', formatLevel(settings.level)],
    ['Scenarios', `${countOf(scenarios.pnl.length, 'scenario')} from the moves of ${window.from} to ${window.to}`],
    ...schemeFacts([settings.scheme], settings),
    [
      'Portfolio',
      `${countOf(positions.length, 'position')}, measured in ${currency}. VaR and ES show losses as positive.`,
    ],
  ];
  if (standardError) facts.push(['Standard error of VaR', formatNumber(standardError.var, money(currency))]);
  if (stressed) facts.push(['Stressed window', `${stressed.from} to ${stressed.to}`]);
  return facts;
}

export function dailyRiskReport(run: ShownRun, standing: RunStanding, openBreaches: readonly Breach[]): Report {
  const { result } = run;
  const sections = [
    summary(run, standing),
    limits(run, openBreaches),
    theDay(run),
    contributors(result),
    deltaLadder(result),
    options(result),
    stress(result),
    ...curves(result),
    noticesSection('Data warnings', result.notices),
  ];
  return reportOn(run, sections, method(run));
}
