import { cellText, fullHeader, isNumeric, type Column } from '../../../shared/views/table.ts';

/** A table in aligned columns, numbers to the right. */
export function textTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const padded = columns.map((column) => {
    const cells = [fullHeader(column), ...rows.map((row) => cellText(column, row))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    return cells.map((cell) => (isNumeric(column) ? cell.padStart(width) : cell.padEnd(width)));
  });
  const line = (index: number): string =>
    padded
      .map((cells) => cells[index])
      .join('  ')
      .trimEnd();
  return Array.from({ length: rows.length + 1 }, (_, index) => line(index)).join('\n');
}

/** Labelled values, one to a line. */
export function textFacts(facts: readonly (readonly [label: string, value: string])[]): string {
  const width = Math.max(...facts.map(([label]) => label.length));
  return facts.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join('\n');
}

/** Blocks of text with a blank line between them. Empty ones are left out. */
export function paragraphs(...blocks: readonly (string | false | null | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n');
}
