import Papa from 'papaparse';
import { fullHeader, type Cell, type Column } from './table.ts';

/** A table as CSV, or with tabs for the clipboard. Numbers keep their precision, and text never becomes a formula. */
export function toCsv<Row>(columns: readonly Column<Row>[], rows: readonly Row[], delimiter = ','): string {
  const cells = rows.map((row) => columns.map((column) => column.value(row)));
  return delimitedText([columns.map(fullHeader), ...cells], delimiter);
}

export function delimitedText(rows: readonly (readonly Cell[])[], delimiter: string): string {
  const finite = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? null : cell)),
  );
  return `${Papa.unparse(finite, { delimiter, newline: '\n', escapeFormulae: /^[=+\-@\t\r]/ })}\n`;
}

/** For a file. Without a byte-order mark Excel takes UTF-8 for a legacy code page, and plain ASCII needs none. */
export const forExcel = (csv: string): string => (/[^\0-\x7f]/.test(csv) ? `\ufeff${csv}` : csv);
