import type { Day } from '../../shared/domain/dates.ts';
import type { Failure } from '../../shared/domain/errors.ts';
import type { DateOrder, DateSystem, DecimalMark, Spelling } from '../../shared/domain/imports/spelling.ts';
import { noProgress, type Progress } from '../../shared/domain/progress.ts';
import { isDate, parseDate, possibleDateOrders } from './dates.ts';
import { decimalMarkOf, hundredth, isMissing, isNumber, parseNumber, withoutPercent } from './numbers.ts';
import { Question } from './question.ts';
import { badInput, cellAt, placeOf, quoted, sheetLabel, type RawCell, type Row, type Sheet } from './sheet.ts';

/** Where a sheet's values are. One spelling holds for all its dates, and one for all its numbers. */
export interface Table {
  readonly sheet: Sheet;
  /** The row that names the columns. */
  readonly header: Row;
  readonly dateColumns: readonly number[];
  readonly numberColumns: readonly number[];
}

const ORDER_NAMES: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

/** Reads a table's cells as dates and numbers. A missing value is undefined; a bad one fails, naming its place. */
export class TableValues {
  protected readonly table: Table;
  private readonly progress: Progress;
  private readonly days = new Map<RawCell, Day>();
  /** As it was given, with what has been worked out since. */
  readonly spelling: Spelling;

  constructor(table: Table, given: Spelling = {}, progress = noProgress) {
    this.table = table;
    this.progress = progress;
    this.spelling = { dateOrder: given.dateOrder, decimalMark: given.decimalMark, dateSystem: given.dateSystem };
  }

  place(row: Row, column: number): string {
    return placeOf(this.table.sheet, row, column, this.table.header);
  }

  /** `cause` follows the cell's content, as in `is not a date.` */
  failure(row: Row, column: number, cause: string, remedy?: string): Failure {
    const cell = cellAt(row, column);
    return badInput(this.place(row, column), `${cell === '' ? 'an empty cell' : quoted(cell)} ${cause}`, remedy);
  }

  date(row: Row, column: number | undefined): Day | undefined {
    const cell = cellAt(row, column);
    const day = this.dateIn(cell);
    if (day !== undefined || column === undefined || isMissing(cell)) return day;
    throw this.notADate(row, column);
  }

  protected notADate(row: Row, column: number): Failure {
    const manner = isDate(cellAt(row, column)) ? ` written ${ORDER_NAMES[this.dateOrder()]}` : '';
    return this.failure(row, column, `is not a date${manner}.`);
  }

  /** A date that stands outside the columns, and so has only itself to show its order. */
  protected loneDate(text: string): Day | undefined {
    return parseDate(text, () => this.dateOrder(() => [text]));
  }

  /** The date that heads a column, in the order that the whole header shows. */
  headingDate(column: number): Day {
    const { header } = this.table;
    const day = parseDate(cellAt(header, column), () => this.dateOrder(() => header.cells), this.dateSystem());
    if (day === undefined) throw this.notADate(header, column);
    return day;
  }

  /** As `date`, but undefined for whatever is not one. */
  dateIn(cell: RawCell): Day | undefined {
    const known = this.days.get(cell);
    if (known !== undefined) return known;
    const day = parseDate(cell, () => this.dateOrder(), this.dateSystem());
    // A slice of a string keeps the whole piece of the file alive, so the key is a copy.
    if (day !== undefined && this.days.size < 100_000) this.days.set(structuredClone(cell), day);
    return day;
  }

  number(row: Row, column: number | undefined): number | undefined {
    return column === undefined ? undefined : this.numberIn(this.numberCell(row, column), row, column);
  }

  protected numberCell(row: Row, column: number): RawCell {
    return cellAt(row, column);
  }

  /** As `number`, but `35%` is allowed too, and gives 0.35. */
  fraction(row: Row, column: number | undefined): number | undefined {
    if (column === undefined) return undefined;
    const cell = cellAt(row, column);
    const value = this.numberIn(withoutPercent(cell), row, column);
    return value === undefined || withoutPercent(cell) === cell ? value : hundredth(value);
  }

  private numberIn(cell: RawCell, row: Row, column: number): number | undefined {
    if (cell === '') return undefined;
    const mark = typeof cell === 'number' ? 'point' : this.decimalMark();
    const value = parseNumber(cell, mark);
    if (value !== undefined || isMissing(cell)) return value;
    const hasOtherMark = isNumber(cell) && withoutPercent(cell) === cell;
    throw this.failure(row, column, `is not a number${hasOtherMark ? ` with a decimal ${mark}` : ''}.`);
  }

  private *cellsOf(columns: readonly number[]): Generator<RawCell> {
    for (const row of this.table.sheet.rows(() => this.progress(0))) {
      if (row.number > this.table.header.number) for (const column of columns) yield cellAt(row, column);
    }
  }

  private dateSystem(): DateSystem | undefined {
    return this.table.sheet.dateSystem ?? this.spelling.dateSystem;
  }

  private dateOrder(cells = (): Iterable<RawCell> => this.cellsOf(this.table.dateColumns)): DateOrder {
    if (this.spelling.dateOrder) return this.spelling.dateOrder;
    const orders = possibleDateOrders(cells());
    const [order = 'dmy', another] = orders;
    if (!another) return (this.spelling.dateOrder = order);
    const example = [...cells()].find((cell) => /^\d\d?\D/.test(String(cell))) ?? '';
    throw new Question(
      'dateOrder',
      `${sheetLabel(this.table.sheet)}: the dates are ambiguous. ${quoted(example)} and all the others can be read ` +
        `${orders.map((one) => ORDER_NAMES[one]).join(' or ')}.`,
      `Say which, with ${orders.map((one) => `--date-order ${one}`).join(' or ')}.`,
    );
  }

  private decimalMark(): DecimalMark {
    if (this.spelling.decimalMark) return this.spelling.decimalMark;
    const mark = decimalMarkOf(this.cellsOf(this.table.numberColumns), this.table.sheet.delimiter);
    if (typeof mark === 'string') return (this.spelling.decimalMark = mark);
    throw new Question(
      'decimalMark',
      `${sheetLabel(this.table.sheet)}: the numbers are ambiguous. In ${quoted(mark.unclear)} and all the others, ` +
        'the mark could set off decimals or thousands.',
      'Say which is the decimal mark, with --decimal-mark point or --decimal-mark comma.',
    );
  }
}
