import { COUNT, countOf, decimal, formatMoment, formatNumber, signed, type NumberFormat } from '../../domain/format.ts';
import { totalCounts } from '../../domain/imports/report.ts';
import type {
  Counts,
  ExchangeReport,
  ImportRecord,
  ImportReport,
  MarketReport,
  Revision,
  Skipped,
  SurfaceReport,
} from '../../domain/imports/report.ts';
import { priceUnit, type MarketSpec } from '../../domain/market.ts';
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

export interface MarketRevision extends Revision {
  readonly market: MarketSpec;
}

export function revisionsOf(report: ImportReport): MarketRevision[] {
  return report.markets.flatMap(({ market, revisions }) => revisions.map((revision) => ({ ...revision, market })));
}

/** A revision can be finer than the market's tick, and must not look like none. */
function revisionFormat({ market, stored, revised }: MarketRevision): NumberFormat {
  const needed = Math.ceil(-Math.log10(Math.abs(revised - stored)) - 1e-6);
  return decimal(Math.min(Math.max(market.priceDecimals, needed), 10));
}

export const REVISION_COLUMNS: Column<MarketRevision>[] = [
  { header: 'Market', value: ({ market }) => market.id },
  { header: 'Date', value: ({ date }) => date, format: 'date' },
  { header: 'Contract', value: ({ maturity }) => maturityLabel(maturity) },
  { header: 'Stored', value: ({ stored }) => stored, format: revisionFormat },
  { header: 'In the file', value: ({ revised }) => revised, format: revisionFormat },
  { header: 'Change', value: ({ stored, revised }) => revised - stored, format: (row) => signed(revisionFormat(row)) },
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
