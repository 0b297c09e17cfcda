import { Failure } from '../../shared/domain/errors.ts';
import { columnLetters } from '../../shared/domain/imports/column-letters.ts';
import type { DateSystem, EncodingGuess } from '../../shared/domain/imports/spelling.ts';
import type { Progress } from '../../shared/domain/progress.ts';

/** Trimmed text, or a workbook's number. A workbook's date arrives as `2024-06-28`, and an empty cell as ''. */
export type RawCell = string | number;

export interface Row {
  /** As a spreadsheet would number it, from 1. */
  readonly number: number;
  readonly cells: readonly RawCell[];
}

/** A text file, or one sheet of a workbook. */
export interface Sheet {
  readonly fileName: string;
  /** The name on a workbook's tab. */
  readonly tab?: string;
  readonly delimiter?: string;
  readonly dateSystem?: DateSystem;
  readonly guess?: EncodingGuess;
  /** One of a statement's parts, which its maker named, and not a sheet that the user laid out. */
  readonly isSection?: boolean;
  /** The rows that are not empty. Each call starts from the top, and a large file is never held whole. */
  rows(progress?: Progress): Iterable<Row>;
}

export function cellAt(row: Row, column: number | undefined): RawCell {
  return column === undefined ? '' : (row.cells[column] ?? '');
}

export function textAt(row: Row, column: number | undefined): string {
  return String(cellAt(row, column));
}

export function firstRows(sheet: Sheet, count: number): Row[] {
  const rows: Row[] = [];
  for (const row of sheet.rows()) if (rows.push(row) >= count) break;
  return rows;
}

/** `prices.csv`, `prices.xlsx, sheet "CL"`. */
export function sheetLabel({ fileName, tab }: Pick<Sheet, 'fileName' | 'tab'>): string {
  return tab === undefined ? fileName : `${fileName}, sheet "${tab}"`;
}

/** Short enough for a message, whatever the cell holds. */
export function quoted(cell: RawCell): string {
  const text = String(cell).replace(/\p{Cc}+/gu, ' ');
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** `prices.csv, row 12, column D (settle)`. */
export function placeOf(sheet: Sheet, row: Row, column: number, header?: Row): string {
  const heading = header ? textAt(header, column).slice(0, 40) : '';
  return `${sheetLabel(sheet)}, row ${row.number}, column ${columnLetters(column)}${heading && ` (${heading})`}`;
}

export function badInput(place: string, cause: string, remedy = 'Correct the file and try again.'): Failure {
  return new Failure('invalid-input', `${place}: ${cause}`, remedy);
}
