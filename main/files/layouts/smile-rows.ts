import { DAYS_PER_YEAR, toIso, type Day } from '../../../shared/domain/dates.ts';
import { parseContractName, type NamedMonth } from '../contract-names.ts';
import { columnsHeaded, headingKey, HEADINGS } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type Row } from '../sheet.ts';
import type { TableReader } from '../table-reader.ts';
import { monthIn } from './exchange-settlements.ts';
import { OPTION_HEADINGS, tenorIn, type SmilePoint } from './volatility-headings.ts';

/** What a smile is quoted for. With none of the three, it is an index. */
export interface Term {
  readonly tenor?: string;
  readonly month?: NamedMonth;
  readonly expiry?: Day;
  /** The product's symbol, as the file writes it. */
  readonly root?: string;
}

/** One day's quotes for one term, as a file gives them. Placing them takes a market's calendar, and often its prices. */
export interface NamedSmile extends Term {
  readonly day: Day;
  readonly forward?: number;
  readonly exercise?: 'american' | 'european';
  /** Where it starts. */
  readonly place: () => string;
  readonly quotes: (SmilePoint & { value: number })[];
}

/** No option runs for longer, so a larger number under `expiry` is in days, and then an Excel serial. */
const [MOST_YEARS, MOST_DAYS] = [15, 5500];

/** A tenor or a contract. An option's own symbol, `LOG20 C6000`, starts with its contract. */
export function termIn(text: string, reader: SheetReader): Term | undefined {
  const tenor = /^\d+(?:\.\d+)?[ -]?\p{L}+$/u.test(text) ? tenorIn(text) : undefined;
  if (tenor) return { tenor };
  const { isRoot } = reader.context;
  const name = parseContractName(text, isRoot) ?? parseContractName(text.replace(/ [CP] ?[\d.]+$/i, ''), isRoot);
  if (name?.kind === 'tenor') return { tenor: name.tenor, root: name.root };
  return name?.kind === 'month' ? { month: name, root: name.root } : undefined;
}

export type SmileColumns = Readonly<
  Partial<Record<'date' | 'term' | 'month' | 'year' | 'expiry' | 'forward' | 'product' | 'exercise', number>>
>;

/** The columns that say which smile a row belongs to. */
export function smileColumns(reader: SheetReader, header: Row): SmileColumns {
  const first = (headings: readonly string[]): number | undefined => columnsHeaded(header, headings)[0];
  const [month, year] = [first(['contractmonth']), first(['contractyear'])];
  const holdsNumbers = (column: number): boolean => reader.sample(header).some((row) => isNumber(cellAt(row, column)));
  return {
    date: first(HEADINGS.date),
    ...(month !== undefined && year !== undefined ? { month, year } : { term: first(OPTION_HEADINGS.term) }),
    expiry: first(OPTION_HEADINGS.expiry),
    forward: columnsHeaded(header, OPTION_HEADINGS.forward).find(holdsNumbers),
    product: first(OPTION_HEADINGS.product),
    exercise: first(OPTION_HEADINGS.exercise),
  };
}

/** Gathers a table's values into smiles. */
export class SmileRows {
  readonly table: TableReader;
  private readonly reader: SheetReader;
  private readonly header: Row;
  private readonly columns: SmileColumns;
  private readonly terms = new Map<string, Term | undefined>();
  private readonly byKey = new Map<string, NamedSmile>();

  constructor(reader: SheetReader, header: Row, columns: SmileColumns, numberColumns: readonly number[]) {
    const dateColumns = [columns.date ?? [], columns.expiry ?? []].flat();
    this.table = reader.table({ header, dateColumns, numberColumns });
    this.reader = reader;
    this.header = header;
    this.columns = columns;
  }

  get smiles(): NamedSmile[] {
    return [...this.byKey.values()];
  }

  /** Each row that has a day, with the term that it names. A fault in `read` may be passed over. */
  each(read: (row: Row, day: Day, term: Term) => void): void {
    const { table, columns } = this;
    const onlyDay = columns.date === undefined ? table.tableDate() : undefined;
    for (const row of table.rows()) {
      const day = columns.date === undefined ? onlyDay : table.rowDate(row, columns.date);
      const isAside = onlyDay !== undefined && table.isAside(row, [...row.cells.keys()]);
      if (day !== undefined && !isAside) table.attempt(() => read(row, day, this.termOf(row, day)));
    }
  }

  /** A date, or a number of days or years to go. */
  private expiryIn(row: Row, column: number, day: Day): Day | undefined {
    const count = isNumber(cellAt(row, column)) ? this.table.number(row, column) : undefined;
    if (count === undefined || count > MOST_DAYS) return this.table.dateIn(cellAt(row, column));
    const heading = headingKey(cellAt(this.header, column));
    const isYears = /year|time/.test(heading) || (!/day|dte/.test(heading) && count < MOST_YEARS && count % 1 !== 0);
    if (isYears || /day|dte/.test(heading) || count >= MOST_YEARS)
      return day + Math.round(count * (isYears ? DAYS_PER_YEAR : 1));
    throw this.table.failure(row, column, 'could be days, months or years.', 'Write it as 30D, 3M or 1Y.');
  }

  private termUnder(row: Row, column: number | undefined, day: Day): Term | undefined {
    const text = textAt(row, column);
    if (column === undefined || isMissing(text)) return undefined;
    if (!this.terms.has(text)) this.terms.set(text, isNumber(text) ? undefined : termIn(text, this.reader));
    const named = this.terms.get(text);
    if (named) return named;
    const dated = isNumber(text) ? undefined : this.table.contractDated(text);
    if (dated?.name.kind === 'month' && column === this.columns.term) return { month: dated.name };
    const expiry = this.expiryIn(row, column, day);
    if (expiry === undefined) throw this.table.failure(row, column, 'is not a tenor, a contract or an expiry.');
    return { expiry, tenor: isNumber(text) && expiry - day === Number(text) ? `${text}D` : undefined };
  }

  private termOf(row: Row, day: Day): Term {
    const { term, month, year, expiry, product } = this.columns;
    const named = month !== undefined && year !== undefined ? { month: monthIn(row, { month, year }) } : undefined;
    if (
      named &&
      !(named.month.monthOfYear >= 1 && named.month.monthOfYear <= 12 && /^\d+$/.test(named.month.yearDigits))
    ) {
      throw this.table.failure(row, month ?? 0, 'and its year are not a contract month.');
    }
    const own = named ?? this.termUnder(row, term, day);
    const stated = this.termUnder(row, expiry, day);
    const root = textAt(row, product).toUpperCase();
    return { ...stated, ...own, ...(own && { tenor: 'tenor' in own ? own.tenor : undefined }), ...(root && { root }) };
  }

  add(row: Row, column: number, day: Day, term: Term, point: SmilePoint, value: number): void {
    const { table, columns, reader } = this;
    const key = [day, term.root, term.tenor, term.month?.monthOfYear, term.month?.yearDigits, term.expiry].join();
    let smile = this.byKey.get(key);
    if (!smile) {
      const style = textAt(row, columns.exercise).charAt(0).toUpperCase();
      const exercise = style === 'A' ? 'american' : style === 'E' ? 'european' : undefined;
      const start = { number: row.number, cells: [] };
      const place = (): string => table.place(start, column);
      smile = { ...term, day, exercise, place, forward: table.number(row, columns.forward), quotes: [] };
      this.byKey.set(key, smile);
    }
    const earlier = smile.quotes.find(({ axis, at }) => axis === point.axis && at === point.at);
    if (earlier && !Object.is(earlier.value, value)) {
      throw table.failure(
        row,
        column,
        `is a second value for this option on ${toIso(day)}.`,
        'Remove the row that is wrong.',
      );
    }
    if (earlier) return reader.notes.skip('quotes that the files repeat');
    reader.context.budget.spend('rates');
    smile.quotes.push({ axis: point.axis, at: point.at, value });
  }
}
