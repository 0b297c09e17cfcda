import { isDate } from '../dates.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { isMissing, isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type Row } from '../sheet.ts';
import { contractIn, findContractColumns, type ContractColumns } from './contract-columns.ts';
import type { Layout } from './layout.ts';

function findColumns(reader: SheetReader, header: Row): (ContractColumns & { expiry: number }) | undefined {
  const columns = findContractColumns(reader, header);
  // In an exchange's calendar, the settlement date is one more day in each contract's life.
  const date = columnsHeaded(header, HEADINGS.date).find((column) => !/^sett/i.test(textAt(header, column)));
  // Beside a contract and nothing else, a plain date can only be its expiry.
  const isPair = header.cells.filter((cell) => cell !== '').length === 2;
  const expiry = columns?.expiry ?? (isPair ? date : undefined);
  if (!columns || expiry === undefined || (date !== undefined && date !== expiry)) return undefined;
  const sample = reader.sample(header);
  // In a sheet with a column per contract, "Expiry" can head a row of dates.
  const isSideways = header.cells.some((cell) => isDate(cell));
  const hasPrices =
    columns.name === undefined && sample.some(({ cells }) => cells.some((cell) => isNumber(cell) && !isDate(cell)));
  return isSideways || hasPrices ? undefined : { ...columns, expiry };
}

/** `contract, expiry`: the last trading days, which outrank a market's rule. */
export const expiryTable: Layout = (reader) => {
  for (const header of reader.head) {
    const columns = findColumns(reader, header);
    if (!columns) continue;
    const table = reader.table({ header, dateColumns: [columns.expiry], numberColumns: [] });
    for (const row of table.rows()) {
      const expiry = cellAt(row, columns.expiry);
      const isAside = !columns.parse(textAt(row, columns.name)) && !/^\d/.test(String(expiry)) && !isDate(expiry);
      if (isAside || isMissing(expiry)) reader.notes.skip('rows with no expiry');
      else table.attempt(() => table.open(contractIn(table, row, columns)));
    }
    return { layout: 'A table of expiries', series: table.series };
  }
  return undefined;
};
