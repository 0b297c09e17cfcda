import { calendarDate, toDay, toIso, type Day } from '../../shared/domain/dates.ts';
import { Failure, required } from '../../shared/domain/errors.ts';
import { GrowingSeries, valueOn } from '../quant/market/daily-series.ts';
import { isCashName, isSpreadName, isStrategyName, type ContractName } from './contract-names.ts';
import { isDate } from './dates.ts';
import { columnsHeaded, HEADINGS, soundsLikeSettle } from './headings.ts';
import type { NamedSeries, SeriesName } from './layouts/layout.ts';
import { filledCells } from './mapping.ts';
import { isMissing, isNumber } from './numbers.ts';
import { Question, Skippable } from './question.ts';
import type { SheetReader } from './sheet-reader.ts';
import { badInput, cellAt, sheetLabel, textAt, type RawCell, type Row } from './sheet.ts';
import { TableValues, type Table } from './values.ts';

export type OpenSeries = NamedSeries & { readonly prices: GrowingSeries };

const LARGEST_PRICE = 1e12;
const BAD_ROWS_NAMED = 3;
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|count|average|avg|mean|median|highest|lowest|max|min)(?:imum)?\b/i;
/** A comma in a footnote can leave a year among the prices, as in `Source: CME, 2024`. */
const FOOTNOTE =
  /^(?=.*[\s:])(?:©|[*#]+ \p{L}|\(c\)|(?:sources?|notes?|copyright|disclaimer|data|downloaded|exported|generated|(?:last )?updated|as of)\b)/iu;
const DATE_SHAPE = /^\d{1,4}[-/.]\w{1,9}[-/.]\w{1,4}$/;
const DATE_IN_TEXT = /\d{4}-?\d\d-?\d\d|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?[ -]\p{L}{3,9}[ -]\d{4}|\p{L}{3,9} \d\d?, \d{4}/u;

/** Reads the rows under a header into series of prices, by the rules that all layouts share. */
export class TableReader extends TableValues {
  private readonly reader: SheetReader;
  readonly series: OpenSeries[] = [];
  /** The columns that mark an option, and what they then hold. */
  private optionMarks: { column: number; pattern: RegExp }[] = [];
  private lastRow: Row | undefined;
  private badRows = 0;

  constructor(reader: SheetReader, table: Table) {
    super(table, reader.context.options, reader.context.progress);
    this.reader = reader;
  }

  /** Undefined where the work finds a fault in a row, and the user has chosen to pass over those. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.passOver(error);
      return undefined;
    }
  }

  passOver(error: unknown): void {
    if (!(error instanceof Failure) || error instanceof Question || error.code !== 'invalid-input') throw error;
    const { context, notes } = this.reader;
    if (!context.options.skipBadRows) throw error instanceof Skippable ? error : new Skippable(error);
    notes.skip('rows or cells that cannot be read');
    if (this.badRows++ < BAD_ROWS_NAMED) notes.warn('bad-row-skipped', { problem: error.message });
  }

  /** A vendor marks a last price that is the settlement: `72.10s`. */
  protected override numberCell(row: Row, column: number): RawCell {
    const cell = cellAt(row, column);
    return typeof cell === 'string' && cell.endsWith('s') && isNumber(cell.slice(0, -1)) ? cell.slice(0, -1) : cell;
  }

  /** A row wider than its header has most likely been cut at a comma within a number, which shifts every cell after. */
  private isWhole(row: Row, width: number): boolean {
    const isWide = this.table.sheet.delimiter && row.cells.length > width;
    const stray = isWide ? row.cells.findIndex((cell, i) => i >= width && cell !== '') : -1;
    if (stray < 0 || this.isAside(row, this.table.numberColumns)) return true;
    const remedy = 'If a number holds a comma, put it in quotation marks.';
    this.passOver(this.failure(row, stray, 'lies beyond the last heading.', remedy));
    return false;
  }

  private isOption(row: Row): boolean {
    return this.optionMarks.some(({ column, pattern }) => pattern.test(textAt(row, column)));
  }

  /** The rows of futures. Each is held back until the next is read, so that the last is known. */
  *rows(after = this.table.header, width = this.table.header.cells.length): Generator<Row> {
    let held: Row | undefined;
    let options = 0;
    for (const row of this.table.sheet.rows(this.reader.context.progress)) {
      if (row.number <= after.number) continue;
      if (held) yield held;
      const isOption = this.isOption(row);
      options += Number(isOption);
      held = !isOption && this.isWhole(row, width) ? row : undefined;
    }
    if (held) yield (this.lastRow = held);
    if (options > 0 && this.series.length === 0) throw this.notSettlements(required(this.optionMarks[0]).column);
    this.reader.notes.skip('rows for options', options);
  }

  /** A footer, a total or a header that comes round again: passing over it loses no price. */
  isAside(row: Row, priceColumns: readonly number[]): boolean {
    const label = String(row.cells.find((cell) => cell !== ''));
    return (
      SUMMARY.test(label) ||
      FOOTNOTE.test(label) ||
      !priceColumns.some((column) => isNumber(this.numberCell(row, column)))
    );
  }

  /** Exchanges list spreads and cash prices among their contracts. If this name is one's, it is counted as skipped. */
  skipsSpread(name: string, what: 'rows' | 'columns'): boolean {
    const isSpread = isSpreadName(name, this.reader.context.isRoot) || isStrategyName(name);
    if (isSpread) this.reader.notes.skip(`${what} for spreads between contracts`);
    else if (isCashName(name)) this.reader.notes.skip(`${what} for cash prices`);
    else return false;
    return true;
  }

  private notSettlements(column: number): Failure {
    const cause = 'shows that these are the prices of trades or options, and not futures settlements.';
    return this.failure(this.table.header, column, cause, 'Import positions under Portfolios.');
  }

  /** From here on, the rows of options are passed over. */
  refuseTrades(): void {
    const { header } = this.table;
    const isFilled = (column: number): boolean =>
      this.reader.sample(header).some((row) => !isMissing(cellAt(row, column)));
    const trade = columnsHeaded(header, HEADINGS.trade).find(isFilled);
    if (trade !== undefined) throw this.notSettlements(trade);
    this.optionMarks = [
      ...columnsHeaded(header, HEADINGS.strike).map((column) => ({ column, pattern: /[1-9]/ })),
      // Under "Type", a P may be for preliminary.
      ...columnsHeaded(header, HEADINGS.right).map((column) => ({
        column,
        pattern: /^type$/i.test(textAt(header, column)) ? /^(?:call|put|option)/i : /^(?:call|put|opt|[cp]$)/i,
      })),
    ];
  }

  /** For a layout that reads one column of prices, when another could be the one that is meant. */
  checkSolePrice(column: number): void {
    const { header } = this.table;
    const twin = header.cells.indexOf(cellAt(header, column), column + 1);
    if (twin >= 0)
      throw this.failure(header, twin, 'heads two columns.', 'Remove one, or name the contract above each.');
    const [heading, rival] = [cellAt(header, column), header.cells.find(soundsLikeSettle)];
    if (rival === undefined || soundsLikeSettle(heading)) return;
    this.reader.notes.warn('rival-settlements', {
      sheet: sheetLabel(this.table.sheet),
      read: String(heading),
      rival: String(rival),
    });
  }

  /** Undefined for a row that is an aside. */
  rowDate(row: Row, column: number, priceColumns = this.table.numberColumns): Day | undefined {
    const day = this.dateIn(cellAt(row, column));
    if (day !== undefined) return day;
    const isStray = row === this.lastRow && cellAt(row, column) === '' && filledCells(row).length === 1;
    if (DATE_SHAPE.test(textAt(row, column))) this.passOver(this.notADate(row, column));
    else if (!this.isAside(row, priceColumns)) {
      if (isStray) this.reader.notes.skip('stray cells below the table');
      else this.passOver(this.notADate(row, column));
    } else if (!isMissing(cellAt(row, column))) this.reader.notes.skip('rows of titles, totals or footers');
    return undefined;
  }

  /** The day of a table that has no column of dates: the user's, or else the one in its title or file name. */
  tableDate(): Day {
    const { context, notes, sheet } = this.reader;
    notes.relevant.add('date');
    if (context.options.date) return toDay(context.options.date);
    for (const caption of this.reader.captions(this.table.header)) {
      const [text = ''] = DATE_IN_TEXT.exec(caption) ?? [];
      if (!isDate(text)) continue;
      const day = this.loneDate(text);
      if (day === undefined) continue;
      notes.warn('date-from-title', { sheet: sheetLabel(sheet), date: toIso(day) });
      return day;
    }
    throw new Question('date', `${sheetLabel(sheet)} does not say which day it is for.`, 'Give the day with --date.');
  }

  /** Excel turns `Dec 24` into the first of that month, so only a date on another day is taken for an expiry. */
  contractDated(cell: RawCell): { name: SeriesName; expiry?: Day } | undefined {
    const day = this.dateIn(cell);
    if (day === undefined) return undefined;
    const { year, month, date } = calendarDate(day);
    const name: ContractName = { kind: 'month', monthOfYear: month, yearDigits: String(year) };
    return date === 1 ? { name } : { name: { kind: 'expiry' }, expiry: day };
  }

  open(series: Omit<NamedSeries, 'prices'>): OpenSeries {
    this.reader.context.budget.spend('contracts');
    const opened = { ...series, prices: new GrowingSeries() };
    this.series.push(opened);
    return opened;
  }

  /** Adds the price in a cell to a series, and says whether the cell held anything. */
  take(series: OpenSeries, day: Day, row: Row, column: number): boolean {
    let price: number | undefined;
    try {
      price = this.number(row, column);
    } catch (error) {
      this.passOver(error);
      return true;
    }
    if (price === undefined) return false;
    if (Math.abs(price) > LARGEST_PRICE) throw this.failure(row, column, 'is too large to be a price.');
    const earlier = valueOn(series.prices, day);
    if (Number.isNaN(earlier)) this.reader.context.budget.put(series.prices, day, price);
    else if (earlier === price) this.reader.notes.skip('prices that the files repeat');
    else {
      const cause = `this contract already has a price for ${toIso(day)}, ${earlier}, and here it is ${price}.`;
      throw badInput(this.place(row, column), cause, 'Remove the row that is wrong.');
    }
    return true;
  }

  skipBlankRow(): void {
    this.reader.notes.skip('rows with no price');
  }
}
