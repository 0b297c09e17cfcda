import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import type { Failure } from '../../../shared/domain/errors.ts';
import type { MarketSpec } from '../../../shared/domain/market.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { isMissing } from '../numbers.ts';
import { badInput, cellAt, textAt, type Row } from '../sheet.ts';
import type { TableValues } from '../values.ts';
import type { ColumnName, Columns } from './columns.ts';

/** What reading a position needs to know of the workspace. */
export interface Catalogue {
  /** By id, ticker or name. */
  market(name: string): MarketSpec | undefined;
  /** The day from which a contract with a one-digit year is the next such. */
  earliestLikelyDay(market: string): Day;
  /** Why the workspace could never value a position. */
  objectionTo(position: Position): string | undefined;
  /** What looks wrong with a position that can be valued. */
  doubtAbout(position: Position): Notice | null;
}

/** One row of a table of positions. It remembers which cells were read, so that none is passed over in silence. */
export class Entry {
  readonly catalogue: Catalogue;
  readonly columns: Columns;
  /** What was taken for granted, without its place. */
  readonly notices: Notice[] = [];
  private readonly row: Row;
  private readonly values: TableValues;
  private readonly read = new Set<ColumnName>();

  constructor(row: Row, columns: Columns, values: TableValues, catalogue: Catalogue) {
    this.row = row;
    this.columns = columns;
    this.values = values;
    this.catalogue = catalogue;
  }

  private place(name: ColumnName): number | undefined {
    this.read.add(name);
    return this.columns.places.get(name);
  }

  /** A spreadsheet's error counts as an empty cell, but it may have cost the row a price. */
  private valuePlace(name: ColumnName): number | undefined {
    const text = this.label(name);
    if (isMissing(text) && /\w/.test(text)) this.notices.push(notice('error-as-empty', { cell: text }));
    return this.place(name);
  }

  /** As it stands, for the user's own labels. */
  label(name: ColumnName): string {
    return textAt(this.row, this.place(name));
  }

  /** Empty for a dash, `n/a` and the like. */
  text(name: ColumnName): string {
    return isMissing(this.label(name)) ? '' : this.label(name);
  }

  number(name: ColumnName): number | undefined {
    return this.values.number(this.row, this.valuePlace(name));
  }

  fraction(name: ColumnName): number | undefined {
    return this.values.fraction(this.row, this.valuePlace(name));
  }

  date(name: ColumnName): IsoDate | undefined {
    const day = this.values.date(this.row, this.valuePlace(name));
    return day === undefined ? undefined : toIso(day);
  }

  /** Undefined for whatever is not a date. */
  dateIfAny(name: ColumnName): IsoDate | undefined {
    const day = this.values.dateIn(cellAt(this.row, this.place(name)));
    return day === undefined ? undefined : toIso(day);
  }

  /** The day that settles which decade `CLZ4` is in. */
  dayFor(market: string): Day {
    const date = this.date('tradeDate');
    return date === undefined ? this.catalogue.earliestLikelyDay(market) : toDay(date);
  }

  /** `cause` follows the cell's content, as in `is not a contract.` */
  failure(name: ColumnName, cause: string, remedy = ''): Failure {
    const place = this.place(name);
    return place === undefined ? this.missing(name, remedy) : this.values.failure(this.row, place, cause, remedy);
  }

  missing(name: ColumnName, remedy = ''): Failure {
    const place = this.place(name);
    if (place !== undefined) return badInput(this.values.place(this.row, place), 'a value is needed.', remedy);
    return this.values.failure(
      this.row,
      this.place('type') ?? 0,
      `needs a ${name}, and there is no such column.`,
      remedy,
    );
  }

  /** The headings of the cells that hold something and were not read. */
  unread(): string[] {
    return [...this.columns.places]
      .filter(([name, place]) => !this.read.has(name) && !isMissing(cellAt(this.row, place)))
      .map(([, place]) => textAt(this.columns.header, place));
  }
}
