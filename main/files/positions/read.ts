import { Failure, problemOf, type Outcome } from '../../../shared/domain/errors.ts';
import { COUNT, formatNumber } from '../../../shared/domain/format.ts';
import type { Spelling } from '../../../shared/domain/imports/spelling.ts';
import { about, notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import { FIELD_LABELS, FIELDS, type PositionText } from '../../../shared/domain/portfolios/fields.ts';
import type { BadRow, CancelledRow, PositionRow, PositionsRead } from '../../../shared/domain/portfolios/import.ts';
import { MAX_POSITIONS, position, type Position } from '../../../shared/domain/positions.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { validated } from '../../../shared/domain/validation.ts';
import { Question } from '../question.ts';
import { badInput, firstRows, sheetLabel, textAt, type Row, type Sheet } from '../sheet.ts';
import { TableValues, type Table } from '../values.ts';
import { columnsOf, isHeader, type ColumnName, type Columns } from './columns.ts';
import { Entry, type Catalogue } from './entry.ts';
import { draftOf } from './position.ts';
import { isCancelled } from './status.ts';

const ROWS_ABOVE_HEADER = 50;
const ROWS_NAMED = 5;
const NUMBERS: readonly ColumnName[] = [
  'quantity',
  'strike',
  'tradePrice',
  'volatility',
  'premium',
  'secondVolatility',
  'correlation',
  'closingPrice',
];
const DATES: readonly ColumnName[] = ['expiry', 'tradeDate', 'contract', 'secondContract'];
const USUAL_COLUMNS = 'Head the columns market, type, contract, quantity, strike, expiry and volatility.';

function tableOf(sheet: Sheet, { header, places }: Columns): Table {
  const placesOf = (names: readonly ColumnName[]): number[] => names.flatMap((name) => places.get(name) ?? []);
  return { sheet, header, dateColumns: placesOf(DATES), numberColumns: placesOf(NUMBERS) };
}

function positionOf(entry: Entry, place: string): Position {
  const draft = draftOf(entry);
  let held: Position;
  try {
    held = validated(position, draft);
  } catch (error) {
    throw new Failure('invalid-input', place + problemOf(error).message);
  }
  const objection = entry.catalogue.objectionTo(held);
  if (objection) throw new Failure('invalid-input', place + objection);
  return held;
}

export function headerOf(sheet: Sheet): Row | undefined {
  return firstRows(sheet, ROWS_ABOVE_HEADER).find(isHeader);
}

function requiredColumns(sheet: Sheet): Columns {
  const header = headerOf(sheet);
  if (!header) throw badInput(sheetLabel(sheet), 'no row names the columns of positions.', USUAL_COLUMNS);
  const columns = columnsOf(sheet, header);
  const lacking = (['type', 'quantity'] as const).find((name) => !columns.places.has(name));
  if (lacking)
    throw badInput(`${sheetLabel(sheet)}, row ${header.number}`, `there is no ${lacking} column.`, USUAL_COLUMNS);
  return columns;
}

/** A total, a footnote or the headings again. */
function isFurniture(row: Row, { header, places }: Columns): boolean {
  const [first = '', ...others] = row.cells.map(String).filter(Boolean);
  if (/^(?:grand |sub-?)?totals?\b/i.test(first) && ['', first].includes(textAt(row, places.get('type')))) return true;
  return (others.length === 0 && /\p{L}{3}.*\s/u.test(first)) || row.cells.join() === header.cells.join();
}

function rowsText(rows: readonly number[]): string {
  const more = rows.length > ROWS_NAMED ? ` and ${formatNumber(rows.length - ROWS_NAMED, COUNT)} more` : '';
  return `${rows.length > 1 ? 'Rows' : 'Row'} ${rows.slice(0, ROWS_NAMED).join(', ')}${more}`;
}

/** A bad row leaves the others to be read. A `Question` about the whole table is thrown. */
export function readPositions(
  sheet: Sheet,
  catalogue: Catalogue,
  spelling: Spelling = {},
  progress = noProgress,
): PositionsRead {
  const columns = requiredColumns(sheet);
  const values = new TableValues(tableOf(sheet, columns), spelling, progress);
  const good: PositionRow[] = [];
  const cancelled: CancelledRow[] = [];
  const bad: BadRow[] = [];
  const noticed = new Map<string, { one: Notice; rows: number[] }>();

  function readRow(row: Row): Notice[] {
    if (isFurniture(row, columns)) return [notice('not-a-position', {})];
    const place = `${sheetLabel(sheet)}, row ${row.number}`;
    if (row.cells.slice(columns.header.cells.length).some((cell) => cell !== '')) {
      throw badInput(
        place,
        'it has more cells than there are headings.',
        'Put quotes around any cell that holds a comma.',
      );
    }
    const entry = new Entry(row, columns, values, catalogue);
    if (isCancelled(entry)) {
      cancelled.push({
        row: row.number,
        reference: entry.label('reference') || undefined,
        tradeDate: entry.date('tradeDate'),
      });
      return [notice('cancelled-trade', {})];
    }
    const held = positionOf(entry, `${place}: `);
    good.push({ row: row.number, position: held, closingPrice: entry.number('closingPrice') });
    const unused = entry.unread().map((heading) => notice('unused-cell', { heading, type: held.type }));
    return [...entry.notices, ...unused, catalogue.doubtAbout(held) ?? []].flat();
  }

  for (const row of sheet.rows(progress)) {
    if (row.number <= columns.header.number) continue;
    if (good.length + bad.length >= MAX_POSITIONS) {
      throw new Failure(
        'too-large',
        `${sheetLabel(sheet)} has over ${formatNumber(MAX_POSITIONS, COUNT)} positions.`,
        'Split it, or net its trades.',
      );
    }
    try {
      for (const one of ranked(readRow(row))) {
        const key = JSON.stringify(one);
        if (!noticed.get(key)?.rows.push(row.number)) noticed.set(key, { one, rows: [row.number] });
      }
    } catch (error) {
      if (!(error instanceof Failure) || error instanceof Question || error.code === 'cancelled') throw error;
      bad.push({ row: row.number, problem: problemOf(error) });
    }
  }
  const unread = columns.unknown.length > 0 ? [notice('unread-columns', { headings: [...columns.unknown] })] : [];
  const ofRows = [...noticed.values()].flatMap(({ one, rows }) => about(rowsText(rows), [one]));
  return { good, cancelled, bad, notices: [...unread, ...ofRows] };
}

/** A typed entry has no file or row, so its errors name just the field. */
class TypedValues extends TableValues {
  override place(_: Row, column: number): string {
    return Object.values(FIELD_LABELS)[column] ?? '';
  }
}

/** A position from a form or a row of the grid. Its numbers have decimal points. */
export function readTypedPosition(text: PositionText, catalogue: Catalogue): Outcome<Position> {
  const header = { number: 1, cells: Object.values(FIELD_LABELS) };
  const row = { number: 2, cells: FIELDS.map((field) => text[field]?.trim() ?? '') };
  const sheet = { fileName: 'This position', rows: () => [header, row] };
  const columns = columnsOf(sheet, header);
  const values = new TypedValues(tableOf(sheet, columns), { decimalMark: 'point' });
  try {
    return { ok: true, value: positionOf(new Entry(row, columns, values, catalogue), '') };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const remedy = error instanceof Question ? 'Write dates like 2024-06-28.' : error.remedy || undefined;
    return { ok: false, problem: { ...problemOf(error), remedy } };
  }
}
