import Papa from 'papaparse';
import { Failure } from '../../shared/domain/errors.ts';
import type { PositionText } from '../../shared/domain/portfolios/fields.ts';
import type { PositionEdit } from '../../shared/domain/portfolios/portfolio.ts';
import { useWindowEvent } from '../components/window-events.ts';
import type { PositionColumn } from './position-columns.tsx';
import type { GridRow } from './rows.ts';

/** Keys and the clipboard belong to a text field or a dialog while one has the focus. */
export function isTyping({ target }: Event): boolean {
  return (
    target instanceof Element && target.closest('input:not([type=checkbox]), select, textarea, [role=dialog]') !== null
  );
}

/** Text that is pasted while the screen is in view. */
export function usePaste(onText: (text: string) => void): void {
  useWindowEvent('paste', (event) => {
    const text = event.clipboardData?.getData('text/plain');
    if (text && !isTyping(event)) onText(text);
  });
}

/** A table with headings is imported, whereas bare cells go into the grid. */
export function hasHeadings(text: string): boolean {
  return /^(?=.*\b(?:type|instrument|symbol|contract)\b)(?=.*\b(?:quantity|qty|lots|contracts|position|size)\b)/im.test(
    text.slice(0, 5000),
  );
}

/**
 * Lays copied cells over `rows` and `columns`, which start at the cell that has the focus. Lines beyond the last row
 * are new positions.
 */
export function pastedEdits(
  pasted: string,
  rows: readonly GridRow[],
  columns: readonly PositionColumn[],
): PositionEdit[] {
  const lines = Papa.parse<string[]>(pasted.replace(/\r?\n$/, ''), { delimiter: '\t' }).data;
  return lines.map((cells, line) => {
    const row = rows[line];
    // From the right, so that a side gives its sign to the quantity pasted beside it.
    const text = cells.reduceRight<PositionText>((typed, cell, place) => {
      const column = columns[place];
      if (column?.edit) return { ...typed, ...column.edit(cell, { ...row?.text, ...typed }) };
      if (cell.trim() === '') return typed;
      const where = column ? `${column.header}, which is computed` : 'no column';
      throw new Failure(
        'invalid-input',
        `Nothing was pasted: "${cell}" would fall under ${where}.`,
        'Copy the headings too, and the columns are matched by name.',
      );
    }, {});
    return { id: row?.id, text };
  });
}
