import { contractNameParser, type ContractName } from '../contract-names.ts';
import { isDate } from '../dates.ts';
import { headingRank, isHeading } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type RawCell, type Row } from '../sheet.ts';

/** A column under a contract's name. A column headed by a date has no name until that is read. */
export interface NamedColumn {
  readonly column: number;
  /** Where the name stands, which may be above another column of the same contract. */
  readonly nameColumn: number;
  readonly name: ContractName | undefined;
  readonly dateColumn: number;
}

/** The header of a sheet with a column of prices for each contract. It can span several rows. */
export interface ColumnHeaders {
  readonly nameRow: Row;
  readonly expiryRow: Row | undefined;
  readonly lastRow: Row;
  readonly width: number;
  readonly columns: readonly NamedColumn[];
  /** Headings that were not understood. */
  readonly strangers: readonly string[];
}

interface Title {
  readonly text: string;
  readonly name: ContractName | undefined;
  /** As in `CLZ24 Settle`. */
  readonly field?: string;
}

const isField = (cell: RawCell): boolean =>
  (['price', 'otherField', 'date', 'expiry'] as const).some((kind) => isHeading(kind, cell));
const isExpiryRow = (row: Row): boolean => isHeading('expiry', row.cells.find((cell) => cell !== '') ?? '');

/** A row number may come before the date. */
function startsWithDate({ cells }: Row): boolean {
  const [first = '', second = ''] = cells.filter((cell) => !isMissing(cell));
  return isDate(first) || (/^\d+$/.test(String(first)) && !isNumber(second) && isDate(second));
}

function splitField(cell: RawCell): { text: string; field?: string } {
  const text = String(cell).slice(0, 200);
  const cut = [...text.matchAll(/[\s_.:-]+/g)].find(({ index }) => isField(text.slice(index)));
  return cut ? { text: text.slice(0, cut.index), field: text.slice(cut.index) } : { text };
}

/** For each cell of a row, the contract that it names, if any. */
function titlesIn(row: Row, reader: SheetReader): (Title | undefined)[] {
  const split = row.cells.map(splitField);
  const parse = contractNameParser(
    split.map(({ text }) => text),
    reader.context.isRoot,
  );
  const hasDateHeading = isHeading('date', cellAt(row, 0));
  return split.map((title) => {
    const name = parse(title.text);
    return name || (hasDateHeading && isDate(title.text)) ? { ...title, name } : undefined;
  });
}

/** Of the rows above the dates, the one that names the most contracts. Symbols beat descriptions, and lower beats higher. */
function findNameRow(reader: SheetReader): { nameRow: Row; titles: (Title | undefined)[] } | undefined {
  let best: { nameRow: Row; titles: (Title | undefined)[]; score: number } | undefined;
  for (const row of reader.head) {
    if (startsWithDate(row) && (best || row.cells.some(isNumber))) break;
    const titles = titlesIn(row, reader);
    if (row.cells.some((cell, column) => isNumber(cell) && !titles[column])) continue;
    const score = titles.reduce((total, title) => total + (title ? (title.name?.root ? 1.001 : 1) : 0), 0);
    if (score > 0 && score >= (best?.score ?? 0)) best = { nameRow: row, titles, score };
  }
  return best;
}

/** A serial looks like any price, so numbers count as dates only where `mayHoldSerials`. */
function holdsDates(cells: readonly RawCell[], mayHoldSerials: boolean): boolean {
  const filled = cells.filter((cell) => !isMissing(cell));
  const dates = filled.filter((cell) => isDate(cell) && (mayHoldSerials || !isNumber(cell)));
  return dates.length > 0 && 2 * dates.length >= filled.length;
}

const UNLABELLED = 1000;

/** Settle wins over Close, Close over Last, and any of them over a column with no label. Infinity is not a price. */
function priceRank(field: RawCell | undefined): number {
  if (field === undefined) return UNLABELLED;
  return isHeading('price', field) ? headingRank('price', field) : Infinity;
}

export function findColumnHeaders(reader: SheetReader): ColumnHeaders | undefined {
  const found = findNameRow(reader);
  if (!found) return undefined;
  const { nameRow, titles } = found;
  const below = reader.sample(nameRow);
  const start = below.findIndex((row) => !isExpiryRow(row) && (startsWithDate(row) || row.cells.some(isNumber)));
  const [lowerHeader, body] = start < 0 ? [below, []] : [below.slice(0, start), below.slice(start)];
  const above = reader.head[reader.head.indexOf(nameRow) - 1];
  const fieldRows = [
    nameRow,
    ...lowerHeader.filter((row) => !isExpiryRow(row)),
    ...(above && above.cells.filter(isField).length > 1 ? [above] : []),
  ];
  const fieldOf = (column: number): RawCell | undefined =>
    titles[column]?.field ?? fieldRows.map((row) => cellAt(row, column)).find(isField);

  const everyColumn = [...Array(Math.max(...[nameRow, ...below].map(({ cells }) => cells.length))).keys()];
  const isBlank = (column: number): boolean => body.every((row) => cellAt(row, column) === '');
  const dateColumns = everyColumn.filter((column) => {
    const field = fieldOf(column);
    if (field !== undefined) return isHeading('date', field);
    const startsPair =
      (column === 0 || isBlank(column - 1) || !titles[column - 1]) && !!titles[column] !== !!titles[column + 1];
    return holdsDates(
      body.map((row) => cellAt(row, column)),
      column === 0 || (startsPair && !isBlank(column + 1)),
    );
  });
  const [firstDateColumn] = dateColumns;
  if (firstDateColumn === undefined) return undefined;

  // A name stands for the columns to its right, up to the next heading that is not a field's.
  const candidates: (NamedColumn & { text: string; rank: number })[] = [];
  const strangers: string[] = [];
  let [nameColumn, dateColumn] = [-1, firstDateColumn];
  for (const column of everyColumn) {
    const heading = textAt(nameRow, column);
    const isStranger = !titles[column] && heading !== '' && !isField(heading);
    if (titles[column] || isStranger) nameColumn = column;
    if (dateColumns.includes(column)) dateColumn = column;
    else if (isStranger && column > firstDateColumn) strangers.push(heading);
    const title = titles[nameColumn];
    if (!title || dateColumn === column) continue;
    // A field beside the names, as in `Date, CL1, Volume`, belongs to no contract.
    const rank = nameColumn !== column && heading !== '' ? Infinity : priceRank(fieldOf(column));
    const isSpare = rank === UNLABELLED && candidates.at(-1)?.nameColumn === nameColumn;
    if (!isSpare) candidates.push({ column, nameColumn, dateColumn, name: title.name, text: title.text, rank });
  }
  const bestRanks = new Map<string, number>();
  for (const { text, rank } of candidates) bestRanks.set(text, Math.min(rank, bestRanks.get(text) ?? UNLABELLED));
  const columns = candidates.filter(({ text, rank }) => rank === bestRanks.get(text));
  if (columns.length === 0) return undefined;

  const width = Math.max(
    ...[nameRow, ...lowerHeader].map(({ cells }) => cells.length),
    (columns.at(-1)?.column ?? 0) + 1,
  );
  const expiryRow = [...lowerHeader, ...(above ? [above] : [])].find(isExpiryRow);
  return { nameRow, expiryRow, lastRow: lowerHeader.at(-1) ?? nameRow, width, columns, strangers };
}
