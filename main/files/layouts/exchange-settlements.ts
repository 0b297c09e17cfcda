import { MONTH_CODES } from '../../../shared/domain/months.ts';
import { GrowingSeries } from '../../quant/market/daily-series.ts';
import type { NamedMonth } from '../contract-names.ts';
import { monthNamed } from '../dates.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { parseNumber } from '../numbers.ts';
import type { SheetReader } from '../sheet-reader.ts';
import { cellAt, textAt, type Row } from '../sheet.ts';
import type { OpenSeries } from '../table-reader.ts';
import { findContractColumns } from './contract-columns.ts';
import { isDatedIn } from './date-column.ts';
import type { Contents, Layout } from './layout.ts';

type Columns = Readonly<Record<'date' | 'price' | 'month' | 'year', number>>;

/** A column that passed through a data frame with gaps holds `2024.0`. */
const wholeAt = (row: Row, column: number): string => textAt(row, column).replace(/(?<=^\d+)[.,]0+$/, '');

export function monthIn(row: Row, { month, year }: Pick<Columns, 'month' | 'year'>): NamedMonth {
  const text = wholeAt(row, month);
  const byCode = text.length === 1 ? MONTH_CODES.indexOf(text.toUpperCase()) + 1 : 0;
  const monthOfYear = /^\d+$/.test(text) ? Number(text) : (monthNamed(text) ?? byCode);
  return { kind: 'month', monthOfYear, yearDigits: wholeAt(row, year) };
}

function findColumns(reader: SheetReader, header: Row): Columns | undefined {
  const [date] = columnsHeaded(header, HEADINGS.date);
  const [price] = columnsHeaded(header, HEADINGS.price);
  const [month] = columnsHeaded(header, ['contractmonth', 'deliverymonth', 'month']);
  const [year] = columnsHeaded(header, ['contractyear', 'deliveryyear', 'year']);
  if (date === undefined || price === undefined || month === undefined || year === undefined) return undefined;
  const columns = { date, price, month, year };
  if (!columnsHeaded(header, ['year']).includes(year)) return columns;
  // A plain "year" may be that of the trading day, or repeat what another column says of the contract.
  const isOfDate = reader
    .sample(header)
    .slice(0, 2)
    .every((row) => isDatedIn(row, monthIn(row, columns)));
  return isOfDate || findContractColumns(reader, header) ? undefined : columns;
}

function read(reader: SheetReader, header: Row, columns: Columns): Contents {
  const { date, price, month, year } = columns;
  const [product] = columnsHeaded(header, HEADINGS.product);
  const [description] = columnsHeaded(header, ['productdescription', 'description']);
  const [deliveryDay] = columnsHeaded(header, ['contractday']);
  const table = reader.table({ header, dateColumns: [date], numberColumns: [price] });
  table.refuseTrades();
  table.checkSolePrice(price);
  const byKey = new Map<string, OpenSeries>();
  const [prior] = columnsHeaded(header, ['priorsettle', 'previoussettle', 'prevsettle']);
  const priors = new Map<string, OpenSeries>();
  for (const row of table.rows()) {
    const day = table.rowDate(row, date);
    if (day === undefined) continue;
    if (Number(textAt(row, deliveryDay)) > 0) {
      reader.notes.skip('rows for daily and balance-of-month contracts');
      continue;
    }
    const name = { ...monthIn(row, columns), root: textAt(row, product).toUpperCase() || undefined };
    const isMonth = name.monthOfYear >= 1 && name.monthOfYear <= 12;
    if (!isMonth || !/^(?:19|20|21)?\d\d$/.test(name.yearDigits)) {
      table.passOver(
        isMonth ? table.failure(row, year, 'is not a year.') : table.failure(row, month, 'is not a month.'),
      );
      continue;
    }
    const key = [name.root, name.monthOfYear, name.yearDigits].join();
    const series =
      byKey.get(key) ?? table.open({ name, description: textAt(row, description), place: table.place(row, month) });
    byKey.set(key, series);
    if (!table.take(series, day, row, price)) table.skipBlankRow();
    const before = parseNumber(cellAt(row, prior), table.spelling.decimalMark ?? 'point');
    if (before === undefined) continue;
    if (!priors.has(key)) priors.set(key, { ...series, prices: new GrowingSeries() });
    priors.get(key)?.prices.set(day, before);
  }
  return { layout: "An exchange's settlement file", series: table.series, priorSeries: [...priors.values()] };
}

/** As NYMEX publishes them: many products, with the contract's month and year in columns of their own. */
export const exchangeSettlements: Layout = (reader) => {
  for (const header of reader.head) {
    const columns = findColumns(reader, header);
    if (columns) return read(reader, header, columns);
  }
  return undefined;
};
