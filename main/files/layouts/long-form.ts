import type { SheetReader } from '../sheet-reader.ts';
import { badInput, cellAt, textAt, type Row } from '../sheet.ts';
import type { OpenSeries } from '../table-reader.ts';
import { contractIn, findContractColumns, SeriesByContract, type ContractColumns } from './contract-columns.ts';
import { findDateColumn } from './date-column.ts';
import type { Contents, Layout } from './layout.ts';
import { findPriceColumn } from './value-columns.ts';

/** A column of delivery dates has one date for each contract. Trading days repeat, or their contracts do. */
function variesApart(rows: readonly Row[], column: number, { name, expiry }: ContractColumns): boolean {
  const distinct = (...columns: (number | undefined)[]): number =>
    new Set(rows.map((row) => columns.map((one) => cellAt(row, one)).join())).size;
  const pairs = distinct(column, name ?? expiry);
  return column !== name && column !== expiry && (distinct(column) < pairs || distinct(name ?? expiry) < pairs);
}

function read(reader: SheetReader, header: Row, contracts: ContractColumns, price: number): Contents {
  const date = findDateColumn(reader, header, (column) => variesApart(reader.sample(header), column, contracts));
  const dateColumns = [date, contracts.expiry, contracts.name].filter((column) => column !== undefined);
  const table = reader.table({ header, dateColumns, numberColumns: [price] });
  table.refuseTrades();
  table.checkSolePrice(price);
  const onlyDay = date === undefined ? table.tableDate() : undefined;
  const byContract = new SeriesByContract(contracts);
  function open(row: Row): OpenSeries | undefined {
    if (table.skipsSpread(textAt(row, contracts.name), 'rows')) return undefined;
    const mayBeAside = date === undefined || cellAt(row, contracts.name ?? contracts.expiry) === '';
    if (!mayBeAside || !table.isAside(row, [price]))
      return table.attempt(() => table.open(contractIn(table, row, contracts)));
    table.skipBlankRow();
    return undefined;
  }
  for (const row of table.rows()) {
    const day = date === undefined ? onlyDay : table.rowDate(row, date);
    if (day === undefined) continue;
    const series = byContract.of(row, open);
    if (!series) continue;
    if (reader.sheet.delimiter && row.cells.length <= price) {
      table.passOver(badInput(table.place(row, price), 'the row stops short of this column.'));
    } else if (!table.take(series, day, row, price)) table.skipBlankRow();
  }
  return { layout: date === undefined ? "One day's curve" : 'A row per price', series: table.series };
}

/** `date, contract, expiry, settle`, in any order. Without dates it is one day's curve, as on an exchange's web page. */
export const longForm: Layout = (reader) => {
  for (const header of reader.head) {
    const price = findPriceColumn(reader, header);
    const contracts = price === undefined ? undefined : findContractColumns(reader, header);
    if (price !== undefined && contracts) return read(reader, header, contracts, price);
  }
  return undefined;
};
