import type { ChartSpec } from '../../shared/contract/chart-spec.ts';
import type { IsoDate } from '../../shared/domain/dates.ts';
import type { NumberFormat } from '../../shared/domain/format.ts';
import { cellText, isNumeric, numberFormatOf, type Cell, type Column } from '../../shared/views/table.ts';

/** What a report says. Each writer decides how that looks in its format. */
export interface Report {
  readonly title: string;
  /** The portfolio or market. */
  readonly subject: string;
  readonly asOf: IsoDate;
  /** The method and its main settings, in a line. */
  readonly method: string;
  /** When its run was made. A report carries no other time, so writing it again gives the same file. */
  readonly createdAt: string;
  readonly simulated: boolean;
  readonly sections: readonly Section[];
}

export interface Section {
  readonly heading: string;
  readonly blocks: readonly Block[];
}

export type Block =
  | { readonly kind: 'text'; readonly text: string }
  /** Something that the reader must not miss. */
  | { readonly kind: 'alert'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'figures'; readonly figures: readonly Headline[] }
  /** Side by side. A workbook leaves them out. */
  | { readonly kind: 'charts'; readonly charts: readonly [ChartSpec] | readonly [ChartSpec, ChartSpec] }
  | Table;

export type Fact = readonly [label: string, text: string];

export interface Headline {
  readonly label: string;
  readonly value: Cell;
  readonly format?: NumberFormat;
  readonly note?: string;
}

export interface TableColumn {
  readonly header: string;
  readonly label?: string;
  readonly group?: string;
  readonly isNumeric: boolean;
  readonly isForWorkbook?: boolean;
}

export interface TableCell {
  readonly value: Cell;
  /** On demand, since most cells of a long table are never shown. */
  readonly text: () => string;
  readonly format?: NumberFormat | 'date';
  readonly isFlagged?: boolean;
}

export interface ReportColumn<Row> extends Column<Row> {
  /** Bad news, set in bold and in colour. */
  readonly flags?: (row: Row) => boolean;
  /** A page leaves it out. */
  readonly isForWorkbook?: boolean;
}

export interface Table {
  readonly kind: 'table';
  readonly title: string;
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly TableCell[])[];
  /** How many rows a page shows. A workbook has them all, so 0 keeps a table for the workbook alone. */
  readonly shownRows: number;
}

export const SIMULATED_NOTICE = 'Simulated data: these figures come from made-up prices, not from a market.';

export const text = (words: string): Block => ({ kind: 'text', text: words });
export const alert = (words: string): Block => ({ kind: 'alert', text: words });
export const charts = (...specs: [ChartSpec] | [ChartSpec, ChartSpec]): Block => ({ kind: 'charts', charts: specs });

export function table<Row>(
  title: string,
  columns: readonly ReportColumn<Row>[],
  rows: readonly Row[],
  shownRows = rows.length,
): Table {
  const cellOf = (column: ReportColumn<Row>, row: Row): TableCell => ({
    isFlagged: column.flags?.(row),
    value: column.value(row),
    text: () => cellText(column, row),
    format: column.format === 'date' ? 'date' : numberFormatOf(column, row),
  });
  return {
    kind: 'table',
    title,
    columns: columns.map((column) => {
      const { header, label, group, isForWorkbook } = column;
      return { header, label, group, isForWorkbook, isNumeric: isNumeric(column) };
    }),
    rows: rows.map((row) => columns.map((column) => cellOf(column, row))),
    shownRows: Math.min(shownRows, rows.length),
  };
}

/** Two to a row. */
export function chartRows([first, second, ...rest]: readonly ChartSpec[]): Block[] {
  if (!first) return [];
  return second ? [charts(first, second), ...chartRows(rest)] : [charts(first)];
}
