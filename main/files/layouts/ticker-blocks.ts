import { contractNameParser } from '../contract-names.ts';
import { isDate } from '../dates.ts';
import { filledCells } from '../mapping.ts';
import { isNumber } from '../numbers.ts';
import { cellAt, textAt } from '../sheet.ts';
import type { OpenSeries } from '../table-reader.ts';
import { contractIn, SeriesByContract } from './contract-columns.ts';
import type { Layout } from './layout.ts';

/** `CL1 Comdty, date, price`, with no headings, in blocks side by side. A ticker holds for the rows below it. */
export const tickerBlocks: Layout = (reader) => {
  const { isRoot } = reader.context;
  const [first, second] = reader.head.filter((row) => filledCells(row).length > 1);
  if (!first || !second) return undefined;
  const parse = contractNameParser(first.cells.map(String), isRoot);
  const starts = [...first.cells.keys()].filter(
    (column) =>
      parse(textAt(first, column))?.root && isDate(cellAt(first, column + 1)) && isNumber(cellAt(first, column + 2)),
  );
  if (starts.length === 0 || filledCells(first).length !== 3 * starts.length) return undefined;
  // A new contract with a new date on each row may be one day's curve with its expiries.
  const goesOn = (start: number): boolean =>
    ['', cellAt(first, start)].includes(cellAt(second, start)) ||
    cellAt(second, start + 1) === cellAt(first, start + 1);
  if (!starts.every(goesOn)) return undefined;

  const header = { number: first.number - 1, cells: first.cells.map(() => '') };
  const table = reader.table({
    header,
    dateColumns: starts.map((one) => one + 1),
    numberColumns: starts.map((one) => one + 2),
  });
  const blocks = starts.map((start) => {
    const columns = { name: start, expiry: undefined, product: undefined, isRoot, parse };
    return { start, columns, byContract: new SeriesByContract(columns), series: undefined as OpenSeries | undefined };
  });
  for (const row of table.rows()) {
    for (const block of blocks) {
      const { start, columns, byContract } = block;
      const day = table.rowDate(row, start + 1, [start + 2]);
      if (day === undefined) continue;
      if (cellAt(row, start) !== '')
        block.series = table.attempt(() => byContract.of(row, () => table.open(contractIn(table, row, columns))));
      if (block.series) table.take(block.series, day, row, start + 2);
    }
  }
  return { layout: 'Blocks of ticker, date and price', series: table.series };
};
