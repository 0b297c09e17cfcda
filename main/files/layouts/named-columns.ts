import { parseContractName } from '../contract-names.ts';
import { cellAt, sheetLabel, textAt, type Row } from '../sheet.ts';
import type { OpenSeries, TableReader } from '../table-reader.ts';
import { findColumnHeaders, type ColumnHeaders, type NamedColumn } from './column-headers.ts';
import type { Layout } from './layout.ts';

const LABELS = {
  month: 'A column per contract',
  expiry: 'A column per contract',
  nearby: 'A column per nearby',
  strip: 'A column per contract',
  ahead: 'A column per nearby',
  tenor: 'A column per constant maturity',
};

function openColumn(
  table: TableReader,
  { nameRow, expiryRow }: ColumnHeaders,
  { name, nameColumn }: NamedColumn,
): OpenSeries {
  const contract = name ? { name } : table.contractDated(cellAt(nameRow, nameColumn));
  if (!contract) throw table.failure(nameRow, nameColumn, 'is not a contract.');
  // A nearby's expiry holds for one day only, and says nothing of the rest.
  const expiry = expiryRow && contract.name.kind === 'month' ? table.date(expiryRow, nameColumn) : undefined;
  return table.open({ expiry, ...contract, place: table.place(nameRow, nameColumn) });
}

/** Prices under a second header would otherwise be filed under the first one's names. */
function refuseNewNames(table: TableReader, { nameRow, columns }: ColumnHeaders, row: Row): void {
  const renamed = columns.find(({ nameColumn }) => {
    const text = textAt(row, nameColumn);
    return text !== textAt(nameRow, nameColumn) && parseContractName(text) !== undefined;
  });
  if (renamed)
    throw table.failure(
      row,
      renamed.nameColumn,
      'starts a second table.',
      'Put each table in a file or sheet of its own.',
    );
}

/**
 * A column for each contract, nearby or constant maturity, beside one column of dates or each beside its own. This is
 * also the shape of Bloomberg's sheets and of the Energy Information Administration's downloads.
 */
export const namedColumns: Layout = (reader) => {
  const headers = findColumnHeaders(reader);
  if (!headers) return undefined;
  const { nameRow, columns, strangers } = headers;
  const dateColumns = [...new Set(columns.map(({ dateColumn }) => dateColumn))];
  const table = reader.table({ header: nameRow, dateColumns, numberColumns: columns.map(({ column }) => column) });
  const outrights = columns.filter(({ nameColumn }) => !table.skipsSpread(textAt(nameRow, nameColumn), 'columns'));
  const groups = dateColumns.map((date) => {
    const own = outrights.filter(({ dateColumn }) => dateColumn === date);
    return {
      date,
      prices: own.map(({ column }) => column),
      targets: own.map((named) => ({ ...named, series: openColumn(table, headers, named) })),
    };
  });
  for (const row of table.rows(headers.lastRow, headers.width)) {
    let [isDated, hasPrice] = [false, false];
    for (const { date, prices, targets } of groups) {
      const day = table.rowDate(row, date, prices);
      if (day === undefined) continue;
      isDated = true;
      for (const { column, series } of targets) if (table.take(series, day, row, column)) hasPrice = true;
    }
    if (!isDated) refuseNewNames(table, headers, row);
    else if (!hasPrice) table.skipBlankRow();
  }
  if (strangers.length > 0)
    reader.notes.warn('unnamed-columns', { sheet: sheetLabel(reader.sheet), headings: [...strangers] });
  const label = LABELS[table.series[0]?.name.kind ?? 'month'];
  return { layout: groups.length > 1 ? `${label}, each with its own dates` : label, series: table.series };
};
