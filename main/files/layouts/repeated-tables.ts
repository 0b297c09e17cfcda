import { required } from '../../../shared/domain/errors.ts';
import { contractNameParser } from '../contract-names.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { textAt, type Row } from '../sheet.ts';
import type { OpenSeries } from '../table-reader.ts';
import { contractIn, SeriesByContract } from './contract-columns.ts';
import type { Layout } from './layout.ts';

/** One of the tables, by its columns. */
interface Block {
  readonly date: number;
  readonly price: number;
  readonly name: number;
}

/** EEX's add-in puts a code such as `EEX DEBY012003` among the settings to the left of each table. */
function productOf(row: Row, from: number, to: number, isRoot: (symbol: string) => boolean): string | undefined {
  const codes = row.cells.slice(from, to).map((cell) => /\b([A-Z]{3,})\d{6}$/.exec(String(cell))?.[1]);
  return codes.find((code) => code !== undefined && isRoot(code));
}

function blocksUnder(header: Row): Block[] {
  const all = (headings: readonly string[]): number[] => {
    const [best] = columnsHeaded(header, headings);
    return [...header.cells.keys()].filter((column) => header.cells[column] === header.cells[best ?? -1]);
  };
  const [dates, prices, names] = [all(HEADINGS.date), all(HEADINGS.price), all(HEADINGS.contract)];
  if (dates.length < 2 || prices.length !== dates.length || names.length !== dates.length) return [];
  return dates.map((date, i) => ({ date, price: required(prices[i]), name: required(names[i]) }));
}

/** Tables of date, contract and price side by side, under one row of headings that comes round for each. */
export const repeatedTables: Layout = (reader) => {
  const { isRoot } = reader.context;
  const header = reader.head.find((row) => blocksUnder(row).length > 0);
  const [first] = header ? reader.sample(header) : [];
  if (!header || !first) return undefined;
  const blocks = blocksUnder(header);
  const table = reader.table({
    header,
    dateColumns: blocks.map(({ date }) => date),
    numberColumns: blocks.map(({ price }) => price),
  });
  table.refuseTrades();
  const parse = contractNameParser(
    blocks.map(({ name }) => textAt(first, name)),
    isRoot,
  );
  const ends = blocks.map(({ date, price, name }) => Math.max(date, price, name) + 1);
  const readers = blocks.map((block, i) => {
    const columns = { name: block.name, expiry: undefined, product: undefined, isRoot, parse };
    const root = productOf(first, ends[i - 1] ?? 0, required(ends[i]), isRoot);
    function open(row: Row): OpenSeries {
      const { name, ...rest } = contractIn(table, row, columns);
      return table.open({ ...rest, name: { ...name, root: name.root ?? root } });
    }
    return { ...block, open, byContract: new SeriesByContract(columns) };
  });
  for (const row of table.rows()) {
    for (const { date, price, open, byContract } of readers) {
      const day = table.rowDate(row, date, [price]);
      const series = day === undefined ? undefined : table.attempt(() => byContract.of(row, open));
      if (day !== undefined && series) table.take(series, day, row, price);
    }
  }
  return { layout: 'Tables side by side', series: table.series };
};
