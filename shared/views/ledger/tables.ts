import type { ChartSpec } from '../../contract/chart-spec.ts';
import { decimal, formatMoment, money, signed, type NumberFormat } from '../../domain/format.ts';
import { describeCounts, type LedgerChange, type LedgerEntry, type TradeEvent } from '../../domain/ledger/entries.ts';
import { toCents, type PeriodPnl, type PnlBreakdown, type PnlDay, type PnlPart } from '../../domain/ledger/pnl.ts';
import { describePosition } from '../../domain/portfolios/describe.ts';
import type { Position } from '../../domain/positions.ts';
import type { Column } from '../table.ts';

const KINDS: Readonly<Record<LedgerChange['kind'], string>> = {
  new: 'New',
  changed: 'Changed',
  closed: 'Closed',
  cancelled: 'Cancelled',
};

/** Without the columns that no row fills. */
export const filled = <Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Column<Row>[] =>
  columns.filter((column) => rows.length === 0 || rows.some((row) => column.value(row) !== null));

export const CHANGE_COLUMNS: readonly Column<LedgerChange>[] = [
  { header: 'Change', value: (row) => KINDS[row.kind] },
  { header: 'Trade', value: (row) => row.trade ?? null },
  { header: 'Book', value: (row) => row.book ?? null },
  { header: 'Position', value: (row) => row.position },
  { header: 'Detail', value: (row) => row.detail },
];

export const ENTRY_COLUMNS: readonly Column<LedgerEntry>[] = [
  { header: 'Recorded', value: (row) => formatMoment(row.recordedAt) },
  { header: 'Source', value: (row) => row.source },
  { header: 'Held from', value: (row) => row.asOf, format: 'date' },
  { header: 'Changes', value: describeCounts },
];

/** With the decimals that it was dealt at, and at least two. */
const priceAsDealt = (price = 0): NumberFormat =>
  decimal(Math.min(Math.max(String(Number(price.toFixed(6))).split('.')[1]?.length ?? 0, 2), 6));

export function tradeColumns<Row>(tradeOf: (row: Row) => Position): Column<Row>[] {
  return [
    { header: 'Trade', value: (row) => tradeOf(row).reference ?? null },
    { header: 'Trade date', value: (row) => tradeOf(row).tradeDate ?? null, format: 'date' },
    { header: 'Book', value: (row) => tradeOf(row).book ?? null },
    { header: 'Position', value: (row) => describePosition(tradeOf(row)) },
    {
      header: 'Price',
      value: (row) => tradeOf(row).tradePrice ?? null,
      format: (row) => priceAsDealt(tradeOf(row).tradePrice),
    },
  ];
}

const EVENTS: Readonly<Record<TradeEvent['kind'], string>> = { open: 'Booked', amend: 'Amended', cancel: 'Cancelled' };

export const EVENT_COLUMNS: readonly Column<TradeEvent>[] = [
  ...tradeColumns((event: TradeEvent) => event.position),
  { header: 'Status', value: (row) => EVENTS[row.kind] },
  { header: 'Recorded', value: (row) => formatMoment(row.recordedAt) },
  { header: 'Source', value: (row) => row.source },
];

export const PNL_BREAKDOWN_LABELS: Readonly<Record<PnlBreakdown, string>> = {
  book: 'Book',
  market: 'Market',
  position: 'Position',
  cause: 'Cause',
};

export const PNL_HELP = {
  realised: 'On what was closed, first in first out, or expired or was paid.',
  unrealised: 'The change in the gain on what is still open.',
} as const;

export const inCents = (currency: string): NumberFormat => signed(money(currency, 2));

export function partColumns({ currency, by, parts }: PeriodPnl): Column<PnlPart>[] {
  const format = inCents(currency);
  const [name, ...others]: [Column<PnlPart>, ...Column<PnlPart>[]] = [
    { header: PNL_BREAKDOWN_LABELS[by], value: (row) => row.name },
    { header: 'Book', value: (row) => row.book ?? null },
    { header: 'P&L', value: (row) => row.total, format },
    { header: 'Realised', value: (row) => row.realised ?? null, format, help: PNL_HELP.realised },
    { header: 'Unrealised', value: (row) => row.unrealised ?? null, format, help: PNL_HELP.unrealised },
    { header: 'Last day', value: (row) => row.day ?? null, format },
    { header: 'Month to date', value: (row) => row.monthToDate ?? null, format },
    { header: 'Year to date', value: (row) => row.yearToDate ?? null, format },
  ];
  return [name, ...filled(others, parts)];
}

export function partsTotal({ total, realised, unrealised, day, monthToDate, yearToDate }: PeriodPnl): PnlPart {
  return { name: 'Total', total, realised, unrealised, day, monthToDate, yearToDate };
}

export const restatedBy = ({ total, reported }: PnlDay): number | null =>
  reported === null ? null : (toCents(total) - toCents(reported)) / 100;

export function pnlDayColumns({ currency, days }: PeriodPnl): Column<PnlDay>[] {
  const format = inCents(currency);
  const help = 'What amendments and mended prices have changed since the day was reported.';
  const columns: Column<PnlDay>[] = [
    { header: 'Date', value: (row) => row.date, format: 'date' },
    { header: 'P&L', value: (row) => row.total, format },
    { header: 'Realised', value: (row) => row.realised, format, help: PNL_HELP.realised },
    { header: 'Unrealised', value: (row) => row.unrealised, format, help: PNL_HELP.unrealised },
    { header: 'Reported', value: (row) => row.reported, format },
    { header: 'Restated by', value: (row) => restatedBy(row) || null, format, help },
  ];
  return filled(columns, days);
}

export function pnlDaysChart({ currency, days }: PeriodPnl): ChartSpec {
  let cents = 0;
  return {
    title: 'P&L by day',
    x: { kind: 'date', title: 'Date' },
    y: { kind: 'number', title: `P&L (${currency})`, format: signed(money(currency)) },
    series: [
      {
        kind: 'bar',
        name: 'The day',
        colour: 'gain',
        colourBySign: true,
        points: days.map(({ date, total }) => [date, total]),
      },
      {
        kind: 'line',
        name: 'Since the start',
        colour: 'ink',
        points: days.map(({ date, total }) => [date, (cents += toCents(total)) / 100]),
      },
    ],
  };
}
