import { isDate } from '../dates.ts';
import { isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { textAt, type Row } from '../sheet.ts';
import { contractIn, findContractColumns, type ContractColumns } from './contract-columns.ts';
import type { Contents, Layout } from './layout.ts';

function read(reader: SheetReader, header: Row, contracts: ContractColumns, firstDate: number): Contents {
  const prices = [...header.cells.keys()].filter((column) => column >= firstDate && header.cells[column] !== '');
  const dateColumns = [contracts.expiry, contracts.name].filter((column) => column !== undefined);
  const table = reader.table({ header, dateColumns, numberColumns: prices });
  const days = prices.map((column) => ({ column, day: table.headingDate(column) }));
  for (const row of table.rows()) {
    if (table.skipsSpread(textAt(row, contracts.name), 'rows')) continue;
    if (table.isAside(row, prices)) {
      table.skipBlankRow();
      continue;
    }
    const series = table.attempt(() => table.open(contractIn(table, row, contracts)));
    if (series) for (const { column, day } of days) table.take(series, day, row, column);
  }
  return { layout: 'A row per contract', series: table.series };
}

/** Curves side by side: contracts down the left, and a column for each day. */
export const contractRows: Layout = (reader) => {
  for (const header of reader.head) {
    const firstDate = header.cells.findIndex(isDate);
    if (firstDate < 1 || header.cells.some((cell) => isNumber(cell) && !isDate(cell))) continue;
    const contracts = findContractColumns(reader, header);
    if (contracts && !contracts.parse(textAt(header, contracts.name)))
      return read(reader, header, contracts, firstDate);
  }
  return undefined;
};
