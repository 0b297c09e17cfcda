import { columnLetters } from '../../shared/domain/imports/column-letters.ts';
import { IGNORED, ROLE_LABELS, type Mapping, type TableKind } from '../../shared/domain/imports/mapping.ts';
import { isDate } from './dates.ts';
import { isNumber } from './numbers.ts';
import { Question } from './question.ts';
import { badInput, firstRows, quoted, sheetLabel, type RawCell, type Row, type Sheet } from './sheet.ts';

const ROWS_SEARCHED = 50;

export const MAP_REMEDY = 'Say what each column holds, as in --map "Heading=quantity" or --map "Heading=ignore".';

export const filledCells = ({ cells }: Row): RawCell[] => cells.filter((cell) => cell !== '');

/** The header of a table that nothing recognises: its first full row, unless that has values. Row 0 has no headings. */
export function likelyHeader(sheet: Sheet, given?: number): Row {
  const rows = firstRows(sheet, Math.max(ROWS_SEARCHED, given ?? 0));
  const width = Math.max(0, ...rows.map(({ cells }) => cells.length));
  const none = { number: 0, cells: new Array<string>(width).fill('') };
  if (given !== undefined) {
    const header = given === 0 ? none : rows.find(({ number }) => number === given);
    if (header) return header;
    throw badInput(sheetLabel(sheet), `row ${given} is empty, so it cannot have the headings.`, 'Choose another row.');
  }
  const fullest = Math.max(0, ...rows.map((row) => filledCells(row).length));
  const first = rows.find((row) => 2 * filledCells(row).length > fullest);
  return first && !first.cells.some((cell) => isNumber(cell) || isDate(cell)) ? first : none;
}

/** What a mapping calls each column. */
export function columnLabels({ cells }: Row): string[] {
  const seen = new Set(['']);
  return cells.map((cell, column) => {
    const heading = String(cell).slice(0, 200);
    const isNew = !seen.has(heading.toLowerCase());
    seen.add(heading.toLowerCase());
    return isNew ? heading : `column ${columnLetters(column)}`;
  });
}

/** The column that a mapping's entry is about, or −1. */
export function columnCalled(header: Row, name: string): number {
  const wanted = name.trim().toLowerCase();
  const headed = columnLabels(header).findIndex((label) => label.toLowerCase() === wanted);
  return headed >= 0
    ? headed
    : header.cells.findIndex((_, column) => `column ${columnLetters(column).toLowerCase()}` === wanted);
}

/** A mapping that is meant for another file would otherwise do nothing, and say nothing. */
export function requireMapped(sheet: Sheet, headers: readonly Row[], { columns }: Mapping): void {
  const absent = columns.find(({ column }) => headers.every((header) => columnCalled(header, column) < 0));
  if (!absent) return;
  const remedy = `Its columns are ${[...new Set(headers.flatMap(columnLabels))].slice(0, 40).map(quoted).join(', ')}.`;
  throw new Question(
    'columns',
    `${sheetLabel(sheet)} has no column ${quoted(absent.column)} to map.`,
    remedy,
    'invalid-input',
  );
}

const keyOf = (role: string): string => role.toLowerCase().replace(/[^a-z\d]/g, '');

/** The role that an id or a label stands for, however it is spaced. */
export function roleCalled(kind: TableKind, name: string): string | undefined {
  const roles = [...Object.entries<string>(ROLE_LABELS[kind]), [IGNORED, IGNORED] as const];
  return roles.find((names) => names.some((one) => keyOf(one) === keyOf(name)))?.[0];
}

/** The role that the user gives each column, as written. */
export function givenRoles(header: Row, mapping: Mapping | undefined): Map<number, string> {
  const roles = new Map<number, string>();
  for (const { column, role } of mapping?.columns ?? []) if (role) roles.set(columnCalled(header, column), role);
  roles.delete(-1);
  return roles;
}

/** Puts the user's words in place of the file's own. */
export function translator(header: Row, mapping: Mapping | undefined): (row: Row) => Row {
  const words = new Map<number, Map<string, string>>();
  for (const { column, values = [] } of mapping?.columns ?? []) {
    const place = columnCalled(header, column);
    for (const [from, to] of values)
      words.set(place, (words.get(place) ?? new Map<string, string>()).set(from.toLowerCase(), to.trim()));
  }
  if (words.size === 0) return (row) => row;
  return ({ number, cells }) => ({
    number,
    cells: cells.map((cell, column) => words.get(column)?.get(String(cell).toLowerCase()) ?? cell),
  });
}
