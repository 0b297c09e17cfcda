import { memoised } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { parseContractName, type ContractName } from '../contract-names.ts';
import { columnsHeaded, headingKey, HEADINGS, isHeading } from '../headings.ts';
import { isNumber } from '../numbers.ts';
import { Question } from '../question.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, quoted, sheetLabel, textAt, type RawCell, type Row } from '../sheet.ts';
import type { TableReader } from '../table-reader.ts';
import { captionContract } from './caption-contract.ts';
import { findDateColumn } from './date-column.ts';
import type { Contents, Layout } from './layout.ts';
import { findPriceColumn, findProductColumn, productIn } from './value-columns.ts';

/** In days. A file may say when each price was published, which a long weekend puts this far after its day. */
const LONGEST_PUBLISHING_DELAY = 4;

/** Headings for how far out a contract lies, each with the most that a front contract could have under it. */
const DISTANCES: readonly (readonly [RegExp, number])[] = [
  [/^(?:contract|nearby|month)(?:number|num|no|rank|position|index)$|^monthsahead$/, 1],
  [/^days(?:to|until)(?:exp|mat|deliv)|^dte$/, 95],
  [/^months(?:to|until)(?:exp|mat|deliv)/, 3],
  [/^(?:years|time)(?:to|until)(?:exp|mat|deliv)|^(?:ttm|tau)$/, 0.26],
];

const mostForFront = (heading: RawCell): number =>
  DISTANCES.find(([pattern]) => pattern.test(headingKey(heading)))?.[1] ?? Infinity;

/** Undefined when neither the user nor a caption names it. */
function seriesName(reader: SheetReader, lastDay: () => Day): ContractName | undefined {
  const { options, isRoot } = reader.context;
  reader.notes.relevant.add('contract');
  if (options.contract !== undefined) {
    const given = parseContractName(
      /^\d{1,3}$/.test(options.contract) ? `Nearby ${options.contract}` : options.contract,
      isRoot,
    );
    if (given) return given;
    throw new Failure(
      'invalid-input',
      `${quoted(options.contract)} is not a contract.`,
      'Write it as CLZ24, Dec 24, CL2 or 2.',
    );
  }
  return captionContract(reader, lastDay);
}

/** Dates that lie ahead of their rows' may be expiries, and then the prices are no nearby's. */
function refuseLaterDates(reader: SheetReader, table: TableReader, header: Row, date: number): void {
  const dayAt = (row: Row, column: number): Day =>
    table.dateIn(column !== date && isNumber(cellAt(row, column)) ? '' : cellAt(row, column)) ?? NaN;
  const later = [...header.cells.keys()].find((column) =>
    reader.sample(header).some((row) => dayAt(row, column) - dayAt(row, date) > LONGEST_PUBLISHING_DELAY),
  );
  if (later === undefined) return;
  throw new Question(
    'contract',
    `${table.place(header, later)}: these dates may be the contracts' last trading days. If they are, head the column "Expiry".`,
    'If not, say which contract or nearby the prices are for, as in --contract 1.',
  );
}

/** A column that seems to give the contract must not be passed over because it cannot be read. */
function refuseContractColumn(reader: SheetReader, table: TableReader, header: Row): void {
  const column = header.cells.findIndex((heading, place) => {
    const cells = reader
      .sample(header)
      .map((row) => textAt(row, place))
      .filter(Boolean);
    const key = headingKey(heading);
    const isHeaded = /^(?:contract|delivery|expiry|prompt)(?:month|year)$|^delivery$/.test(key);
    const isCoded = key === 'month' && cells.every((text) => /^[a-z]$/i.test(text));
    const isPastFront = cells.some((text) => Number(text.replace(',', '.')) > mostForFront(heading));
    return cells.length > 0 && (isHeaded || isCoded || isPastFront);
  });
  if (column < 0) return;
  const message = `${table.place(header, column)}: this column may name the contracts, in a form that is not known.`;
  throw new Question('contract', message, 'Write them as CLZ24, or say which the prices are for, as in --contract 1.');
}

function frontNearby(reader: SheetReader): ContractName {
  if (reader.context.options.contents === 'rates') {
    const message = `${sheetLabel(reader.sheet)} does not say which maturity its rates are for.`;
    throw new Question('columns', message, 'Head the column 3M or 1Y, or map it, as in --map "Heading=3M".');
  }
  reader.notes.warn('taken-as-front', { sheet: sheetLabel(reader.sheet) });
  return { kind: 'nearby', rank: 1 };
}

/** The best price column, or else the only column there is besides the dates. */
function priceColumn(reader: SheetReader, header: Row, date: number): number | undefined {
  const others = [...header.cells.keys()].filter((column) => column !== date && cellAt(header, column) !== '');
  const mayBePrice = (heading: RawCell): boolean =>
    !isHeading('otherField', heading) && mostForFront(heading) === Infinity;
  const only = others.length === 1 ? others.find((column) => mayBePrice(cellAt(header, column))) : undefined;
  const holdsNumbers = reader.sample(header).some((row) => isNumber(cellAt(row, only)));
  return findPriceColumn(reader, header) ?? (holdsNumbers && !/\d{4}/.test(header.cells.join()) ? only : undefined);
}

/** A column of symbols that name no known contract may still tell the rows apart. */
function symbolColumn(
  reader: SheetReader,
  table: TableReader,
  header: Row,
  taken: readonly number[],
): number | undefined {
  const { isRoot, options } = reader.context;
  const [headed] = columnsHeaded(header, ['ticker', 'ric', 'security', 'instrument', 'contractcode', 'contractname']);
  const column = findProductColumn(reader, header, taken) ?? headed;
  const rows = reader.sample(header).filter((row) => !table.isAside(row, taken.slice(1)));
  const symbols = [...new Set(rows.map((row) => productIn(textAt(row, column), isRoot) ?? ''))].filter(Boolean);
  const odd = symbols.find((symbol) => /\d\d/.test(symbol) && !isRoot(symbol));
  if (column !== undefined && odd !== undefined && options.contract === undefined) {
    const message = `${table.place(header, column)}: ${quoted(odd)} may name a contract, in a form that is not known.`;
    throw new Question('contract', message, 'Say which contract or nearby the prices are for, as in --contract CLZ24.');
  }
  return symbols.length > 1 || symbols.some(isRoot) ? column : undefined;
}

function read(reader: SheetReader, header: Row, date: number, price: number): Contents {
  const table = reader.table({ header, dateColumns: [date], numberColumns: [price] });
  table.checkSolePrice(price);
  function lastDay(): Day {
    let last = -Infinity;
    for (const row of reader.sheet.rows()) last = Math.max(last, table.dateIn(cellAt(row, date)) ?? last);
    return last;
  }
  const given = seriesName(reader, lastDay);
  if (!given) refuseLaterDates(reader, table, header, date);
  if (!given) refuseContractColumn(reader, table, header);
  const symbols = symbolColumn(reader, table, header, [date, price]);
  const name = given ?? frontNearby(reader);
  const seriesOf = memoised((symbol: string) => {
    const root = productIn(symbol, reader.context.isRoot) ?? name.root;
    return table.open({ name: { ...name, root }, place: table.place(header, price) });
  });
  for (const row of table.rows()) {
    const day = table.rowDate(row, date);
    if (day !== undefined && !table.take(seriesOf(textAt(row, symbols)), day, row, price)) table.skipBlankRow();
  }
  return { layout: name.kind === 'month' ? 'A file per contract' : 'A single series', series: table.series };
}

/** `date, open, high, low, settle`: one contract or nearby, named by the file, the sheet or a title, or not at all. */
export const singleSeries: Layout = (reader) => {
  for (const header of reader.head) {
    const hasPriceHeading = columnsHeaded(header, HEADINGS.price).length > 0;
    const date = findDateColumn(reader, header, (column) => column === 0 && hasPriceHeading);
    const price = date === undefined ? undefined : priceColumn(reader, header, date);
    if (date !== undefined && price !== undefined) return read(reader, header, date, price);
  }
  return undefined;
};
