import { contractNameParser, parseContractName } from '../contract-names.ts';
import { columnsHeaded, headingKey, HEADINGS, isHeading } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import { Question } from '../question.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, sheetLabel, textAt, type RawCell, type Row } from '../sheet.ts';
import type { OpenSeries } from '../table-reader.ts';
import { contractIn, SeriesByContract } from './contract-columns.ts';
import type { Layout } from './layout.ts';
import { findProductColumn } from './value-columns.ts';

interface Pair {
  readonly name: number;
  readonly price: number;
}

const ROWS_JUDGED = 10;

/** What `CARRY_CONTRACT` and `CARRY`, or `Month 2` and `Settle 2`, have in common. */
const stemOf = (cell: RawCell): string =>
  headingKey(cell).replace(/contract|month|ticker|symbol|code|name|delivery|price|settle(?:ment)?|px|close|last/g, '');

function findPairs(reader: SheetReader, header: Row, date: number): Pair[] | undefined {
  const rows = reader.sample(header).slice(0, ROWS_JUDGED);
  const monthIn = (cell: RawCell): string | undefined => {
    const name =
      isNumber(cell) && String(cell).length < 6 ? undefined : parseContractName(String(cell), reader.context.isRoot);
    return name?.kind === 'month' ? `${name.root ?? ''} ${name.monthOfYear} ${name.yearDigits.slice(-1)}` : undefined;
  };
  // Where each series has its own dates, a date must not pass for a contract month.
  const dates = [...header.cells.keys()].filter(
    (column) => headingKey(cellAt(header, column)) === headingKey(cellAt(header, date)),
  );
  const cellsIn = (column: number): RawCell[] =>
    dates.includes(column) ? [] : rows.map((row) => cellAt(row, column)).filter((cell) => !isMissing(cell));
  /** One bad cell must not hide a column, but a single number can look like a month by chance. */
  const hasMonths = (cells: RawCell[]): boolean =>
    cells.some((cell) => !isNumber(cell) && monthIn(cell)) || 2 * cells.filter(monthIn).length > cells.length;
  const columns = [...header.cells.keys()];
  const names = columns.filter((column) => hasMonths(cellsIn(column)));
  const isPrice = (column: number): boolean =>
    !names.includes(column) && cellsIn(column).some(isNumber) && !isHeading('otherField', cellAt(header, column));
  const stemAt = (column: number): string => stemOf(cellAt(header, column));
  const byStem = names.map((name) => ({
    name,
    price: columns.find((one) => stemAt(one) === stemAt(name) && isPrice(one)) ?? -1,
  }));
  // One contract, or one written twice, is the usual long form, unless a heading ties it to a price of its own.
  const months = (row: Row): Set<unknown> =>
    new Set(names.map((name) => monthIn(cellAt(row, name))?.replace(/^\S*/, '')));
  const roots = (row: Row): Set<unknown> =>
    new Set(names.flatMap((name) => monthIn(cellAt(row, name))?.match(/^\S+/) ?? []));
  const areSeveral = rows.some((row) => months(row).size > 1 || roots(row).size > 1);
  const fits = (pairs: Pair[]): boolean =>
    pairs.every(({ price }) => isPrice(price)) && new Set(pairs.map(({ price }) => price)).size === pairs.length;
  if (!areSeveral) return names.length === 1 && stemAt(names[0] ?? 0) !== '' && fits(byStem) ? byStem : undefined;
  if (fits(byStem)) return byStem;
  const [beside, another] = [1, -1].map((step) => names.map((name) => ({ name, price: name + step }))).filter(fits);
  if (!another) return beside;
  const message = `${sheetLabel(reader.sheet)}: each column of contracts has prices on both sides.`;
  throw new Question('columns', message, 'Head each pair alike, as in "Price 1" and "Contract 1".');
}

/** `date, front, front contract, next, next contract`: each price has its contract beside it. */
export const pairedColumns: Layout = (reader) => {
  const header = reader.head.find((row) => columnsHeaded(row, HEADINGS.date).length > 0);
  const [date] = header ? columnsHeaded(header, HEADINGS.date) : [];
  const pairs = header && date !== undefined ? findPairs(reader, header, date) : undefined;
  if (!header || date === undefined || !pairs) return undefined;
  const { isRoot } = reader.context;
  const table = reader.table({ header, dateColumns: [date], numberColumns: pairs.map(({ price }) => price) });
  table.refuseTrades();
  const product = findProductColumn(
    reader,
    header,
    pairs.flatMap(({ name, price }) => [name, price]),
  );
  const strangers = header.cells.filter((heading, column) => {
    const isPaired = column === date || pairs.some(({ name, price }) => name === column || price === column);
    return (
      !isPaired &&
      !isHeading('otherField', heading) &&
      reader.sample(header).some((row) => isNumber(cellAt(row, column)))
    );
  });
  if (strangers.length > 0)
    reader.notes.warn('unnamed-columns', { sheet: sheetLabel(reader.sheet), headings: strangers.map(String) });
  const parse = contractNameParser([], isRoot);
  const groups = pairs.map(({ name, price }) => {
    const columns = { name, expiry: undefined, product, isRoot, parse };
    const ofHeading = parse(textAt(header, price))?.root;
    function open(row: Row): OpenSeries {
      const found = contractIn(table, row, columns);
      const root = found.name.root ?? (ofHeading && isRoot(ofHeading) ? ofHeading : undefined);
      return table.open({ ...found, name: { ...found.name, root } });
    }
    return { price, open, byContract: new SeriesByContract(columns) };
  });
  for (const row of table.rows()) {
    const day = table.rowDate(row, date);
    if (day === undefined) continue;
    for (const { price, open, byContract } of groups) {
      const series = isMissing(cellAt(row, price)) ? undefined : table.attempt(() => byContract.of(row, open));
      if (series) table.take(series, day, row, price);
    }
  }
  return { layout: 'A contract beside each price', series: table.series };
};
