import { formatNumber, NO_VALUE, type NumberFormat } from '../domain/format.ts';

export type Cell = string | number | null;

/** One column of a table, described once for the grid, the terminal, CSV and the reports. */
export interface Column<Row> {
  /** Scripts look for it in exported files, so a released one never changes. */
  readonly header: string;
  /** What screens and pages show in place of the header. */
  readonly label?: string;
  /** Dates are given as `2024-06-28`. */
  readonly value: (row: Row) => Cell;
  /** Text when left out. A function suits a column whose rows differ in unit or currency. */
  readonly format?: NumberFormat | 'date' | ((row: Row) => NumberFormat);
  /** A heading that spans the neighbouring columns with the same group. */
  readonly group?: string;
  /** How the figure is computed, in a sentence. */
  readonly help?: string;
}

export function isNumeric<Row>(column: Column<Row>): boolean {
  return column.format !== undefined && column.format !== 'date';
}

/** The header where there is no room for a second row: `EP250 Ratio`. */
export function fullHeader<Row>(column: Column<Row>): string {
  return column.group ? `${column.group} ${column.header}` : column.header;
}

export function numberFormatOf<Row>({ format }: Column<Row>, row: Row): NumberFormat | undefined {
  if (format === 'date') return undefined;
  return typeof format === 'function' ? format(row) : format;
}

/** The cell as a person reads it. */
export function cellText<Row>(column: Column<Row>, row: Row): string {
  const value = column.value(row);
  if (value === null) return column.format ? NO_VALUE : '';
  const format = numberFormatOf(column, row);
  return typeof value === 'number' && format ? formatNumber(value, format) : String(value);
}
