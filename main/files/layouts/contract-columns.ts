import { contractNameParser, parseContractName, type ContractName } from '../contract-names.ts';
import { isDate } from '../dates.ts';
import { columnsHeaded, headingKey, HEADINGS, isHeading } from '../headings.ts';
import { isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type RawCell, type Row } from '../sheet.ts';
import type { OpenSeries, TableReader } from '../table-reader.ts';
import { isDatedIn } from './date-column.ts';
import type { NamedSeries } from './layout.ts';
import { findProductColumn, productIn } from './value-columns.ts';

/** The columns that say which contract a row is about. There is a name or an expiry, or both. */
export interface ContractColumns {
  readonly name: number | undefined;
  readonly expiry: number | undefined;
  readonly product: number | undefined;
  readonly isRoot: (symbol: string) => boolean;
  readonly parse: (text: string) => ContractName | undefined;
}

const ROWS_JUDGED = 5;
const OTHER_KINDS = ['date', 'price', 'otherField', 'expiry'] as const;
const NOT_A_CONTRACT = 'is not a contract.';
const CONTRACT_FORMS = 'Write a contract as CLZ24, Dec 24 or 2024-12, and a nearby as CL1.';

/** Among contracts, `CLA24` is a wrong month letter and not the 24th nearby of some other product. */
function unlessSlip(name: ContractName | undefined, reader: SheetReader): ContractName | undefined {
  return name?.kind === 'nearby' && !reader.context.isRoot(name.root ?? '') ? undefined : name;
}

/** A column of contracts is one whatever its heading, or its prices would pass for the front nearby's. */
function unheadedNames(reader: SheetReader, header: Row): number | undefined {
  const { isRoot } = reader.context;
  const rows = reader.sample(header).slice(0, ROWS_JUDGED);
  const [first] = rows;
  // With no price or date beside them, the names are a second row of headings.
  if (!first?.cells.some((cell) => isNumber(cell) || isDate(cell))) return undefined;
  const isDated = columnsHeaded(header, HEADINGS.date).length > 0;
  const hasExpiries = columnsHeaded(header, HEADINGS.expiry).length > 0;
  function names(row: Row, column: number): boolean {
    const text = textAt(row, column);
    // A table of expiries can give each contract as the first day of its month.
    if (!isDated && hasExpiries && !isNumber(text) && isDate(text)) return /-01$|^0?1[/.]|^\d\d?\/0?1\//.test(text);
    if (isNumber(text) && !/^(?:19|20)\d{4}(?:00)?$/.test(text)) return false;
    const name = parseContractName(text, isRoot);
    if (name?.kind === 'nearby') return isRoot(name.root ?? '');
    if (name?.kind === 'strip' || name?.kind === 'ahead') return true;
    return name?.kind === 'month' && (name.root !== undefined || !isDatedIn(row, name));
  }
  return [...first.cells.keys()].find((column) => {
    if (OTHER_KINDS.some((kind) => isHeading(kind, cellAt(header, column)))) return false;
    const filled = rows.filter((row) => cellAt(row, column) !== '');
    const isValues = filled.some((row) => isNumber(cellAt(row, column)) || isDate(cellAt(row, column)));
    return isValues ? filled.every((row) => names(row, column)) : filled.some((row) => names(row, column));
  });
}

/** In a description, as in `Crude oil Dec 24` and `Crude Oil WTI (CLZ24)`, or as China's exchanges write it: `2412`. */
function looseName(text: string, isHeaded: boolean, { context: { isRoot } }: SheetReader): ContractName | undefined {
  const [, year, month] = /^(?!19|20)(\d\d)(\d\d)$/.exec(text) ?? [];
  if (year) return isHeaded ? parseContractName(`20${year}-${month ?? ''}`) : undefined;
  const [, ticker, product = '', words] =
    /\((\w+\d)\)$|^(\p{L}[\p{L} ]{1,60}?)[ ,-]+(\p{L}{3,9}[ '-]*\d{2,4})$/u.exec(text) ?? [];
  const name = parseContractName(ticker ?? words ?? '', isRoot);
  return name?.kind === 'month' ? { ...name, root: name.root ?? productIn(product, isRoot) } : undefined;
}

function looseColumn(reader: SheetReader, header: Row): Pick<ContractColumns, 'name' | 'parse'> | undefined {
  const rows = reader.sample(header).slice(0, 2);
  if (!rows[0]?.cells.some(isNumber)) return undefined;
  return [...header.cells.keys()]
    .map((name) => ({
      name,
      parse: (text: string) => looseName(text, isHeading('contract', cellAt(header, name)), reader),
    }))
    .find(({ name, parse }) => rows.every((row) => parse(textAt(row, name))));
}

function nameColumn(reader: SheetReader, header: Row): Pick<ContractColumns, 'name' | 'parse'> | undefined {
  const textsIn = (column: number): string[] => reader.sample(header).map((row) => textAt(row, column));
  for (const name of columnsHeaded(header, HEADINGS.contract)) {
    const parse = contractNameParser(textsIn(name), reader.context.isRoot);
    const holdsDates = !HEADINGS.expiry.includes(headingKey(cellAt(header, name))) && textsIn(name).some(isDate);
    const kinds = textsIn(name).map((text) => parse(text)?.kind);
    if (kinds.includes('month')) return { name, parse: (text) => unlessSlip(parse(text), reader) };
    if (holdsDates || kinds.some(Boolean)) return { name, parse };
  }
  const parse = contractNameParser([], reader.context.isRoot);
  const [rank] = columnsHeaded(header, HEADINGS.rank);
  if (rank !== undefined) return { name: rank, parse: (text) => parse(isNumber(text) ? `Nearby ${text}` : text) };
  const name = unheadedNames(reader, header);
  return name === undefined ? looseColumn(reader, header) : { name, parse: (text) => unlessSlip(parse(text), reader) };
}

/** A heading such as `symbol` or `maturity` means several things, so what a column holds counts too. */
export function findContractColumns(reader: SheetReader, header: Row): ContractColumns | undefined {
  const named = nameColumn(reader, header);
  const other = (headings: readonly string[]): number | undefined =>
    columnsHeaded(header, headings).find((column) => column !== named?.name);
  const expiry = other(HEADINGS.expiry);
  // A column headed "contract" is one even if nothing in it can be read, so that the error names the cell.
  const name = named?.name ?? (expiry === undefined ? other(['contract']) : undefined);
  if (name === undefined && expiry === undefined) return undefined;
  const product = findProductColumn(reader, header, [name, expiry]);
  return { name, expiry, product, isRoot: reader.context.isRoot, parse: named?.parse ?? (() => undefined) };
}

/** The series that rows belong to. Joining cells into a key is slow, so a name is first tried as it last stood. */
export class SeriesByContract {
  private readonly columns: ContractColumns;
  private readonly byKey = new Map<string, OpenSeries>();
  private readonly lastByName = new Map<RawCell, { expiry: RawCell; product: RawCell; series: OpenSeries }>();

  constructor(columns: ContractColumns) {
    this.columns = columns;
  }

  /** `open` gives the series of a contract that is new, or nothing for a row that is about none. */
  of(row: Row, open: (row: Row) => OpenSeries | undefined): OpenSeries | undefined {
    const name = cellAt(row, this.columns.name);
    const expiry = cellAt(row, this.columns.expiry);
    const product = cellAt(row, this.columns.product);
    const last = this.lastByName.get(name);
    if (last?.expiry === expiry && last.product === product) return last.series;
    const key = [name, expiry, product].join('\n');
    const series = this.byKey.get(key) ?? open(row);
    if (!series) return undefined;
    this.byKey.set(key, series);
    // A slice of a string keeps its whole piece of the file alive, so a name is kept as a copy.
    this.lastByName.set(last ? name : structuredClone(name), { expiry, product, series });
    return series;
  }
}

export function contractIn(table: TableReader, row: Row, columns: ContractColumns): Omit<NamedSeries, 'prices'> {
  const column = columns.name ?? columns.expiry ?? 0;
  const place = table.place(row, column);
  const product = productIn(textAt(row, columns.product), columns.isRoot);
  const expiry = table.date(row, columns.expiry);
  const parsed = columns.parse(textAt(row, columns.name));
  const found = parsed ? { name: parsed } : table.contractDated(cellAt(row, columns.name));
  if (!found && (columns.name !== undefined || expiry === undefined)) {
    throw table.failure(row, column, NOT_A_CONTRACT, CONTRACT_FORMS);
  }
  const { name } = found ?? { name: { kind: 'expiry' } as const };
  const root = ('root' in name ? name.root : undefined) ?? product;
  if (name.kind === 'tenor' || name.kind === 'strip' || name.kind === 'ahead')
    return { name: { ...name, root }, place };
  // A nearby changes contract as it rolls, so its expiry says more than its rank.
  const isByExpiry = name.kind === 'nearby' && expiry !== undefined;
  return {
    ...found,
    ...(expiry !== undefined && { expiry }),
    name: isByExpiry ? { kind: 'expiry', root } : { ...name, root },
    place,
  };
}
