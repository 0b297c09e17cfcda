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

const widthOf = (rows: readonly Row[]): number => Math.max(...rows.map(({ cells }) => cells.length));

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

/** What each column is, as far as the rows above the prices say. */
interface Headings {
  readonly nameRow: Row;
  readonly titles: readonly (Title | undefined)[];
  /** Such as `PX_LAST` or `Date`, from whichever row of the header has one. One entry for every column. */
  readonly fields: readonly (RawCell | undefined)[];
}

function findDateColumns({ titles, fields }: Headings, body: readonly Row[]): number[] {
  const cellsIn = (column: number): RawCell[] => body.map((row) => cellAt(row, column));
  const isBlank = (column: number): boolean => cellsIn(column).every((cell) => cell === '');
  // Of a date and its price, one has the contract's name and the other has none.
  const startsPair = (column: number): boolean =>
    (isBlank(column - 1) || !titles[column - 1]) && !titles[column] !== !titles[column + 1] && !isBlank(column + 1);
  return [...fields.keys()].filter((column) => {
    const field = fields[column];
    return field === undefined
      ? holdsDates(cellsIn(column), column === 0 || startsPair(column))
      : isHeading('date', field);
  });
}

function isStranger({ nameRow, titles }: Headings, column: number): boolean {
  const heading = cellAt(nameRow, column);
  return !titles[column] && heading !== '' && !isField(heading);
}

/** A name stands for the columns to its right, up to the next name or stranger. The best of them has its prices. */
function findPriceColumns(headings: Headings, dateColumns: readonly number[]): NamedColumn[] {
  const { nameRow, titles, fields } = headings;
  const candidates: (NamedColumn & { text: string; rank: number })[] = [];
  let [nameColumn, dateColumn] = [-1, dateColumns[0] ?? 0];
  for (const [column, field] of fields.entries()) {
    if (titles[column] ?? isStranger(headings, column)) nameColumn = column;
    if (dateColumns.includes(column)) dateColumn = column;
    const title = titles[nameColumn];
    // A field beside the names, as in `Date, CL1, Close`, belongs to no contract.
    const isBeside = column !== nameColumn && cellAt(nameRow, column) !== '';
    const isSpare = field === undefined && candidates.at(-1)?.nameColumn === nameColumn;
    if (!title || column === dateColumn || isBeside || isSpare) continue;
    candidates.push({ column, nameColumn, dateColumn, name: title.name, text: title.text, rank: priceRank(field) });
  }
  const bestRanks = new Map<string, number>();
  for (const { text, rank } of candidates) bestRanks.set(text, Math.min(rank, bestRanks.get(text) ?? UNLABELLED));
  return candidates.filter(({ text, rank }) => rank === bestRanks.get(text));
}

export function findColumnHeaders(reader: SheetReader): ColumnHeaders | undefined {
  const found = findNameRow(reader);
  if (!found) return undefined;
  const { nameRow, titles } = found;
  const below = reader.sample(nameRow);
  const start = below.findIndex((row) => !isExpiryRow(row) && (startsWithDate(row) || row.cells.some(isNumber)));
  const [lower, body] = start < 0 ? [below, []] : [below.slice(0, start), below.slice(start)];
  const above = reader.head.filter(({ number }) => number < nameRow.number).slice(-1);
  const fieldRows = [nameRow, ...lower, ...above.filter(({ cells }) => cells.filter(isField).length > 1)].filter(
    (row) => !isExpiryRow(row),
  );
  const fields = Array.from(
    { length: widthOf([nameRow, ...below]) },
    (_, column) => titles[column]?.field ?? fieldRows.map((row) => cellAt(row, column)).find(isField),
  );

  const headings = { nameRow, titles, fields };
  const dateColumns = findDateColumns(headings, body);
  const columns = findPriceColumns(headings, dateColumns);
  const [firstDate, lastPrice] = [dateColumns[0], columns.at(-1)?.column];
  if (firstDate === undefined || lastPrice === undefined) return undefined;
  const strangers = [...fields.keys()].filter(
    (column) => column > firstDate && !dateColumns.includes(column) && isStranger(headings, column),
  );
  return {
    nameRow,
    expiryRow: [...lower, ...above].find(isExpiryRow),
    lastRow: lower.at(-1) ?? nameRow,
    width: Math.max(widthOf([nameRow, ...lower]), lastPrice + 1),
    columns,
    strangers: strangers.map((column) => textAt(nameRow, column)),
  };
}
