import { parseContractName } from '../contract-names.ts';
import { isDate } from '../dates.ts';
import { columnsHeaded, HEADINGS, isHeading } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, type RawCell, type Row } from '../sheet.ts';

// Columns that their values identify, as much as their headings.

const filledIn = (rows: readonly Row[], column: number): RawCell[] =>
  rows.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));

/** In an exchange's calendar, `Settlement` heads dates. */
export function findPriceColumn(reader: SheetReader, header: Row): number | undefined {
  return columnsHeaded(header, HEADINGS.price).find((column) => {
    const cells = filledIn(reader.sample(header), column);
    return cells.length === 0 || !cells.slice(0, 5).every((cell) => isDate(cell) && !isNumber(cell));
  });
}

/** The root in a cell of products, which may have a whole ticker or a name such as `Brent Crude Futures`. */
export function productIn(text: string, isRoot: (symbol: string) => boolean): string | undefined {
  const name = text.toUpperCase().replace(/ FUTURES?$/, '');
  const ticker = isRoot(name) ? undefined : parseContractName(text, isRoot);
  if (ticker?.kind === 'month' && ticker.root && isRoot(ticker.root)) return ticker.root;
  return (isRoot(name) ? name : text.toUpperCase()) || undefined;
}

/** A column of symbols under a product's heading, or else the one that names the most markets, whatever its heading. */
export function findProductColumn(
  reader: SheetReader,
  header: Row,
  taken: readonly (number | undefined)[],
): number | undefined {
  const { isRoot } = reader.context;
  const rows = reader.sample(header);
  const wordsIn = (column: number): string[] =>
    [...new Set(filledIn(rows, column))].filter((cell) => !isNumber(cell) && !isDate(cell)).map(String);
  const headed = columnsHeaded(header, HEADINGS.product).find((column) => !taken.includes(column));
  if (headed !== undefined && !wordsIn(headed).some((text) => text.includes(' '))) return headed;
  const scored = [...header.cells.keys()]
    .filter((column) => !taken.includes(column) && !isNumber(filledIn(rows.slice(0, 3), column)[0] ?? 0))
    .map((column) => {
      const shortest = isHeading('contract', cellAt(header, column)) ? 1 : 2;
      const known = wordsIn(column).filter((text) => text.length >= shortest && isRoot(text.toUpperCase()));
      return { column, count: known.length, length: known.join('').length };
    });
  const [best] = scored.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count || a.length - b.length);
  return best?.column ?? headed;
}
