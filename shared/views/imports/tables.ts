import {
  COUNT,
  countOf,
  decimal,
  formatMoment,
  formatNumber,
  percent,
  signed,
  type NumberFormat,
} from '../../domain/format.ts';
import { totalCounts } from '../../domain/imports/report.ts';
import type {
  Counts,
  ExchangeReport,
  ImportRecord,
  ImportReport,
  MarketReport,
  PointRevision,
  Skipped,
  SurfaceReport,
} from '../../domain/imports/report.ts';
import { priceUnit } from '../../domain/market.ts';
import { maturityLabel } from '../../domain/maturities.ts';
import type { Column } from '../table.ts';

/** `Feb 07 to Oct 28`. */
export function maturitySpan({ maturities }: MarketReport): string {
  return [...new Set([maturities[0], maturities.at(-1)])]
    .flatMap((one) => (one ? maturityLabel(one) : []))
    .join(' to ');
}

export const MARKET_COLUMNS: Column<MarketReport>[] = [
  { header: 'Market', value: ({ market }) => market.id },
  { header: 'Unit', value: ({ market }) => priceUnit(market) },
  { header: 'From', value: ({ from }) => from, format: 'date' },
  { header: 'To', value: ({ to }) => to, format: 'date' },
  { header: 'Contracts', value: ({ maturities }) => maturities.length, format: COUNT },
  { header: 'New', value: ({ added }) => added, format: COUNT },
  { header: 'Revised', value: ({ revised }) => revised, format: COUNT },
  { header: 'Unchanged', value: ({ unchanged }) => unchanged, format: COUNT },
];

const SPAN_COLUMNS: Column<SurfaceReport | ExchangeReport>[] = [
  { header: 'From', value: ({ from }) => from, format: 'date' },
  { header: 'To', value: ({ to }) => to, format: 'date' },
  { header: 'New', value: ({ added }) => added, format: COUNT },
  { header: 'Revised', value: ({ revised }) => revised, format: COUNT },
  { header: 'Unchanged', value: ({ unchanged }) => unchanged, format: COUNT },
];

export const SURFACE_COLUMNS: Column<SurfaceReport>[] = [
  { header: 'Surface', value: ({ market }) => market },
  { header: 'Terms', value: ({ terms }) => terms, format: COUNT },
  ...SPAN_COLUMNS,
];

export const EXCHANGE_COLUMNS: Column<ExchangeReport>[] = [
  { header: 'Pair', value: ({ pair }) => pair },
  {
    header: 'Last rate',
    value: ({ lastRate }) => lastRate,
    format: decimal(4),
    help: 'One of the first currency, in the second.',
  },
  ...SPAN_COLUMNS,
];

export interface RevisionRow extends PointRevision {
  /** A market, a surface, a pair, or the zero curves. */
  readonly subject: string;
  readonly format: NumberFormat;
}

/** The revisions of one kind. `count` may be more than there are rows. */
export interface RevisionList {
  readonly noun: string;
  readonly count: number;
  readonly columns: Column<RevisionRow>[];
  readonly rows: readonly RevisionRow[];
}

/** A revision can be finer than the usual decimals, and must not look like none. */
function decimalsFor(change: number, usual: number): number {
  const needed = change === 0 ? 0 : Math.ceil(-Math.log10(Math.abs(change)) - 1e-6);
  return Math.min(Math.max(usual, needed), 10);
}

const plainRow = (subject: string, row: PointRevision, decimals: number): RevisionRow => ({
  ...row,
  subject,
  format: decimal(decimalsFor(row.revised - row.stored, decimals)),
});

const percentRow = (subject: string, row: PointRevision): RevisionRow => ({
  ...row,
  subject,
  format: percent(decimalsFor(100 * (row.revised - row.stored), 2)),
});

export function revisionsOf({ markets, surfaces, exchangeRates, rates }: ImportReport): RevisionList[] {
  const listOf = <Part extends Counts>(
    noun: string,
    parts: readonly Part[],
    rowsOf: (part: Part) => RevisionRow[],
  ): RevisionList => ({
    noun: `revised ${noun}`,
    count: totalCounts(parts).revised,
    columns: revisionColumns(noun === 'price' ? 'Contract' : 'Point'),
    rows: parts.flatMap(rowsOf),
  });
  return [
    listOf('price', markets, ({ market, revisions }) =>
      revisions.map((row) => plainRow(market.id, { ...row, point: maturityLabel(row.maturity) }, market.priceDecimals)),
    ),
    listOf('smile', surfaces, ({ market, revisions }) => revisions.map((row) => percentRow(market, row))),
    listOf('zero curve', rates ? [rates] : [], ({ revisions }) => revisions.map((row) => percentRow('Zero rate', row))),
    listOf('exchange rate', exchangeRates, ({ pair, revisions }) => revisions.map((row) => plainRow(pair, row, 4))),
  ].filter(({ rows }) => rows.length > 0);
}

export const revisionsTitle = ({ noun, count, rows }: RevisionList): string =>
  `${rows.length < count ? 'The largest of ' : ''}${countOf(count, noun)}`;

const revisionColumns = (header: string): Column<RevisionRow>[] => [
  { header: 'Market', value: ({ subject }) => subject },
  { header: 'Date', value: ({ date }) => date, format: 'date' },
  { header, value: ({ point }) => point },
  { header: 'Stored', value: ({ stored }) => stored, format: ({ format }) => format },
  { header: 'In the file', value: ({ revised }) => revised, format: ({ format }) => format },
  { header: 'Change', value: ({ stored, revised }) => revised - stored, format: ({ format }) => signed(format) },
];

export const RECORD_COLUMNS: Column<ImportRecord>[] = [
  { header: 'No.', value: ({ id }) => id, format: COUNT },
  { header: 'Imported', value: ({ importedAt }) => formatMoment(importedAt) },
  { header: 'Source', value: ({ source }) => source },
  { header: 'Markets', value: ({ markets }) => markets.join(', ') || 'Rates' },
  {
    header: 'New',
    value: ({ added }) => added,
    format: COUNT,
    help: 'Prices, expiries, smiles and rates that the workspace lacked.',
  },
  { header: 'Revised', value: ({ revised }) => revised, format: COUNT, help: 'Those that replaced a stored value.' },
  { header: 'Undone', value: ({ undoneAt }) => undoneAt && formatMoment(undoneAt) },
];

export function describeSkipped({ count, reason }: Skipped): string {
  return `Skipped ${reason}: ${formatNumber(count, COUNT)}.`;
}

/** `1,200 new prices, 3 revised prices, 12 new expiries`; or nothing. */
export function describeChanges(report: ImportReport, keepStored = false): string {
  const phrases = (counts: Counts | null, one: string, many: string, replaces: boolean): string[] => [
    ...(counts?.added ? [countOf(counts.added, `new ${one}`, `new ${many}`)] : []),
    ...(counts?.revised && replaces ? [countOf(counts.revised, `revised ${one}`, `revised ${many}`)] : []),
  ];
  return [
    ...phrases(report, 'price', 'prices', !keepStored),
    ...phrases(totalCounts(report.markets.map(({ expiries }) => expiries)), 'expiry', 'expiries', true),
    ...phrases(report.rates, 'zero curve', 'zero curves', !keepStored),
    ...phrases(totalCounts(report.surfaces), 'smile', 'smiles', !keepStored),
    ...phrases(totalCounts(report.exchangeRates), 'exchange rate', 'exchange rates', !keepStored),
  ].join(', ');
}
