import { columnsHeaded, HEADINGS } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type Row } from '../sheet.ts';
import type { Contents, Layout } from './layout.ts';
import { smileColumns, SmileRows } from './smile-rows.ts';
import { OPTION_HEADINGS, rightIn } from './volatility-headings.ts';

/** A file that lists futures among its options is read for its futures, unless the user asks for the options. */
function listsFutures(reader: SheetReader, header: Row, strike: number, price: number): boolean {
  for (const row of reader.sheet.rows()) {
    if (row.number > header.number && isNumber(cellAt(row, price)) && !/[1-9]/.test(textAt(row, strike))) return true;
  }
  return false;
}

function read(reader: SheetReader, header: Row): Contents | undefined {
  const [strike] = columnsHeaded(header, HEADINGS.strike);
  const [price] = columnsHeaded(header, [...HEADINGS.price, 'premium']);
  const sample = reader.sample(header);
  const isAskedFor = reader.context.options.contents === 'volatility';
  const right = columnsHeaded(header, OPTION_HEADINGS.right).find(
    (column) => isAskedFor || sample.some((row) => rightIn(cellAt(row, column))),
  );
  if (strike === undefined || price === undefined || right === undefined) return undefined;
  const columns = smileColumns(reader, header);
  const isTrades = columnsHeaded(header, HEADINGS.trade).some((column) =>
    sample.some((row) => !isMissing(cellAt(row, column))),
  );
  if (isTrades || (columns.term ?? columns.month ?? columns.expiry) === undefined) return undefined;
  if (!isAskedFor && listsFutures(reader, header, strike, price)) return undefined;

  const rows = new SmileRows(reader, header, columns, [strike, price]);
  const { table } = rows;
  rows.each((row, day, term) => {
    const at = table.number(row, strike);
    if (!at) return reader.notes.skip('rows with no strike');
    // An exchange settles a worthless option at "cabinet".
    const premium = /^cab/i.test(textAt(row, price)) ? undefined : table.number(row, price);
    if (premium === undefined) return table.skipBlankRow();
    const axis = rightIn(cellAt(row, right));
    if (!axis) throw table.failure(row, right, 'is neither a call nor a put.');
    rows.add(row, price, day, term, { axis, at }, premium);
  });
  return { layout: 'Option settlements', smiles: rows.smiles };
}

/** A row for each option, with its contract, strike, right and settlement. */
export const optionSettlements: Layout = (reader) => {
  if ((reader.context.options.contents ?? 'volatility') !== 'volatility') return undefined;
  for (const header of reader.head) {
    const contents = read(reader, header);
    if (contents) return contents;
  }
  return undefined;
};
