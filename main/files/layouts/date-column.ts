import { DATE_ORDERS } from '../../../shared/domain/imports/spelling.ts';
import { monthContaining } from '../../../shared/domain/months.ts';
import { monthOn, type NamedMonth } from '../contract-names.ts';
import { isDate, parseDate } from '../dates.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { isNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, type Row } from '../sheet.ts';

/** The column of trading days: by its heading, or else the first that holds dates and is `eligible`. */
export function findDateColumn(
  reader: SheetReader,
  header: Row,
  eligible: (column: number) => boolean,
): number | undefined {
  const rows = reader.sample(header).slice(0, 2);
  const holdsDates = (column: number): boolean =>
    rows.length > 0 && rows.every((row) => isDate(cellAt(row, column)) && !isNumber(cellAt(row, column)));
  return (
    columnsHeaded(header, HEADINGS.date)[0] ??
    [...header.cells.keys()].find((column) => holdsDates(column) && eligible(column))
  );
}

/** A sheet may spell out the month of each row's date, which then names no contract. */
export function isDatedIn(row: Row, month: NamedMonth): boolean {
  const days = row.cells.flatMap((cell) => DATE_ORDERS.flatMap((order) => parseDate(cell, () => order) ?? []));
  return days.some((day) => monthOn(month, day) === monthContaining(day));
}
