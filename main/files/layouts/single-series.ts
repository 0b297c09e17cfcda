import type { Day } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { parseContractName, type ContractName } from '../contract-names.ts';
import { columnsHeaded, HEADINGS, isHeading } from '../headings.ts';
import { isNumber } from '../numbers.ts';
import { Question } from '../question.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, quoted, sheetLabel, type Row } from '../sheet.ts';
import type { TableReader } from '../table-reader.ts';
import { findDateColumn } from './date-column.ts';
import type { Layout } from './layout.ts';

/** In days. A file may say when each price was published, which a long weekend puts this far after its day. */
const LONGEST_PUBLISHING_DELAY = 4;

/** Much that is in a caption looks like a contract, as `Sheet1` does, so it takes a known symbol or a full ticker. */
function nameIn(caption: string, isRoot: (symbol: string) => boolean): ContractName | undefined {
  const whole = parseContractName(caption, isRoot);
  if (whole?.kind === 'month' && whole.yearDigits.length > 1 && (whole.root ?? '').length <= 3) return whole;
  const words = caption.split(/[\s_,.()-]+/).map((word) => parseContractName(word, isRoot));
  return [whole, ...words].find((name) => name?.root !== undefined && isRoot(name.root));
}

/** Undefined when neither the user nor a caption names it. */
function seriesName(reader: SheetReader): ContractName | undefined {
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
  return reader
    .captions()
    .map((caption) => nameIn(caption, isRoot))
    .find((name) => name !== undefined);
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

function frontNearby(reader: SheetReader): ContractName {
  reader.notes.warn('taken-as-front', { sheet: sheetLabel(reader.sheet) });
  return { kind: 'nearby', rank: 1 };
}

/** The best price column, or else the only column there is besides the dates. */
function priceColumn(reader: SheetReader, header: Row, date: number): number | undefined {
  const others = [...header.cells.keys()].filter((column) => column !== date && cellAt(header, column) !== '');
  const only =
    others.length === 1 ? others.find((column) => !isHeading('otherField', cellAt(header, column))) : undefined;
  const holdsNumbers = reader.sample(header).some((row) => isNumber(cellAt(row, only)));
  return (
    columnsHeaded(header, HEADINGS.price)[0] ?? (holdsNumbers && !/\d{4}/.test(header.cells.join()) ? only : undefined)
  );
}

/** `date, open, high, low, settle`: one contract or nearby, named by the file, the sheet or a title, or not at all. */
export const singleSeries: Layout = (reader) => {
  for (const header of reader.head) {
    const hasPriceHeading = columnsHeaded(header, HEADINGS.price).length > 0;
    const date = findDateColumn(reader, header, (column) => column === 0 && hasPriceHeading);
    const price = date === undefined ? undefined : priceColumn(reader, header, date);
    if (date === undefined || price === undefined) continue;
    const table = reader.table({ header, dateColumns: [date], numberColumns: [price] });
    table.checkSolePrice(price);
    const name = seriesName(reader);
    if (!name) refuseLaterDates(reader, table, header, date);
    const series = table.open({ name: name ?? frontNearby(reader), place: table.place(header, price) });
    for (const row of table.rows()) {
      const day = table.rowDate(row, date);
      if (day !== undefined && !table.take(series, day, row, price)) table.skipBlankRow();
    }
    return { layout: series.name.kind === 'month' ? 'A file per contract' : 'A single series', series: table.series };
  }
  return undefined;
};
