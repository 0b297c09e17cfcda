import { memoised } from '../../../shared/domain/cache.ts';
import { toDay, toIso, type Day, type IsoDate } from '../../../shared/domain/dates.ts';
import type { Failure } from '../../../shared/domain/errors.ts';
import type { Month } from '../../../shared/domain/months.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { isMissing } from '../numbers.ts';
import { badInput, cellAt, quoted, textAt, type RawCell, type Row } from '../sheet.ts';
import type { TableValues } from '../values.ts';
import type { Columns } from './columns.ts';
import type { ColumnName } from './headings.ts';
import type { Product } from './products.ts';
import { parseSymbol, type BrokerSymbol } from './symbols.ts';

/** What reading a position needs to know of the workspace. */
export interface Catalogue {
  /** By id, ticker or name. */
  market(name: string): Specification | undefined;
  /** By the exchange's symbol for a listed option: `LO`. */
  option(symbol: string): Product | undefined;
  /** The day from which a contract with a one-digit year is the next such. */
  earliestLikelyDay(market: string): Day;
  /** A typical price on its latest curve. */
  priceLevel(market: string): number | undefined;
  /** The contract whose last trading day this is, or its monthly option's. */
  contractExpiring(market: string, day: Day, isOption: boolean): Month | undefined;
  /** Why the workspace could never value a position. */
  objectionTo(position: Position): string | undefined;
  /** What looks wrong with a position that can be valued. */
  doubtAbout(position: Position): Notice | null;
}

export interface SymbolCatalogue extends Catalogue {
  symbol(text: string): BrokerSymbol | undefined;
}

/** A file repeats its symbols, so each is parsed once. */
export function withSymbols(known: Catalogue): SymbolCatalogue {
  const catalogue: SymbolCatalogue = { ...known, symbol: memoised((text: string) => parseSymbol(text, catalogue)) };
  return catalogue;
}

/** A cell that holds something. */
export interface Filled {
  readonly place: number;
  readonly text: string;
}

/** Two columns of prices may show one price to different decimals. */
const ROUNDING = 1e-3;

/** One row of a table of positions. It remembers which cells were read, so that none is passed over in silence. */
export class Entry {
  readonly catalogue: SymbolCatalogue;
  readonly columns: Columns;
  /** What was taken for granted, without its place. */
  readonly notices: Notice[] = [];
  /** From a title such as `Short positions`. */
  readonly sideOfTitle: number | undefined;
  private row: Row;
  private readonly values: TableValues;
  private readonly read = new Set<ColumnName>();
  private readonly derived = new Map<ColumnName, { cell: RawCell; place: number | undefined }>();

  constructor(row: Row, columns: Columns, values: TableValues, catalogue: SymbolCatalogue, sideOfTitle?: number) {
    this.row = row;
    this.columns = columns;
    this.values = values;
    this.catalogue = catalogue;
    this.sideOfTitle = sideOfTitle;
  }

  private placesOf(name: ColumnName): readonly number[] {
    this.read.add(name);
    return this.columns.places.get(name) ?? [];
  }

  /** Of the columns with this role, the first that holds something. */
  private place(name: ColumnName): number | undefined {
    const places = this.placesOf(name);
    const own = places.length > 1 ? places.find((place) => !isMissing(cellAt(this.row, place))) : undefined;
    return this.derived.get(name)?.place ?? own ?? places[0];
  }

  /** The row as a field sees it, and the field's column. */
  private at(name: ColumnName): [Row, number | undefined] {
    const [place, cell] = [this.place(name), this.derived.get(name)?.cell];
    if (cell === undefined) return [this.row, place];
    return [{ ...this.row, cells: Object.assign([], { [place ?? 0]: cell }) }, place ?? 0];
  }

  /** The file's own cells with this role. */
  filled(name: ColumnName): Filled[] {
    const cells = this.placesOf(name).map((place) => ({ place, text: textAt(this.row, place) }));
    return cells.filter(({ text }) => !isMissing(text));
  }

  /** The description, and the cells of the columns that are not read. */
  remarks(): Filled[] {
    const unread = this.columns.unread.map((place) => ({ place, text: textAt(this.row, place) }));
    return [...this.filled('description'), ...unread.filter(({ text }) => text !== '')];
  }

  /** Gives a field what another cell says of it. Errors point to that cell. */
  derive(name: ColumnName, cell: RawCell, from: Filled | undefined): void {
    this.derived.set(name, { cell, place: from?.place });
  }

  rewrite(place: number, text: string): void {
    this.row = { ...this.row, cells: this.row.cells.map((cell, column) => (column === place ? text : cell)) };
  }

  headingAt(place: number): string {
    return textAt(this.columns.header, place);
  }

  /** As it stands, for the user's own labels. */
  label(name: ColumnName): string {
    return String(this.derived.get(name)?.cell ?? textAt(this.row, this.place(name)));
  }

  /** Empty for a dash, `n/a` and the like. */
  text(name: ColumnName): string {
    return isMissing(this.label(name)) ? '' : this.label(name);
  }

  /** A spreadsheet's error counts as an empty cell, but it may have cost the row a price. Repeated columns must agree. */
  private value(name: ColumnName, kind: 'number' | 'fraction' | 'date'): number | undefined {
    const text = this.label(name);
    if (isMissing(text) && /\w/.test(text)) this.notices.push(notice('error-as-empty', { cell: text }));
    const value = this.values[kind](...this.at(name));
    if (value === undefined || this.placesOf(name).length < 2 || this.derived.has(name)) return value;
    const [first, ...twins] = this.filled(name);
    const tolerance = name === 'tradePrice' ? ROUNDING * Math.abs(value) : name === 'mark' ? Infinity : 0;
    const rival = twins.find(
      ({ place }) => Math.abs((this.values[kind](this.row, place) ?? value) - value) > tolerance,
    );
    if (first && rival) throw this.disagreement(rival, first);
    return value;
  }

  number(name: ColumnName): number | undefined {
    return this.value(name, 'number');
  }

  numberAt(place: number): number | undefined {
    return this.values.number(this.row, place);
  }

  fraction(name: ColumnName): number | undefined {
    return this.value(name, 'fraction');
  }

  date(name: ColumnName): IsoDate | undefined {
    const day = this.value(name, 'date');
    return day === undefined ? undefined : toIso(day);
  }

  /** Undefined for whatever is not a date. */
  dateIfAny(name: ColumnName): IsoDate | undefined {
    const day = this.values.dateIn(cellAt(...this.at(name)));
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
    return place === undefined ? this.missing(name, remedy) : this.failureAt(place, cause, remedy);
  }

  failureAt(place: number, cause: string, remedy = ''): Failure {
    return this.values.failure(this.row, place, cause, remedy);
  }

  disagreement(cell: Filled, other: Filled): Failure {
    const cause = `disagrees with ${quoted(other.text)} under ${quoted(this.headingAt(other.place))}.`;
    return this.failureAt(cell.place, cause, `Correct one, or leave a column out with --map "Heading=ignore".`);
  }

  missing(name: ColumnName, remedy = ''): Failure {
    const place = this.place(name);
    if (place !== undefined) return badInput(this.values.place(this.row, place), 'a value is needed.', remedy);
    const named = [...this.filled('type'), ...this.filled('contract')][0]?.place ?? 0;
    return this.failureAt(named, `needs a ${name}, and there is no such column.`, remedy);
  }

  /** The headings of the cells that hold something and were not read. */
  unread(): string[] {
    const names = [...this.columns.places.keys()].filter((name) => !this.read.has(name));
    return names.flatMap((name) => this.filled(name).map(({ place }) => this.headingAt(place)));
  }
}
