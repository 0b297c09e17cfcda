import { MONTH_CODES } from '../../../shared/months.ts';
import type { NamedMonth } from '../contract-names.ts';
import { monthNamed } from '../dates.ts';
import { columnsHeaded, HEADINGS } from '../headings.ts';
import { textAt, type Row } from '../sheet.ts';
import type { OpenSeries, TableReader } from '../table-reader.ts';
import type { Layout } from './layout.ts';

function contractMonth(table: TableReader, row: Row, monthColumn: number, yearColumn: number): NamedMonth {
  const [month, yearDigits] = [textAt(row, monthColumn), textAt(row, yearColumn)];
  const byCode = month.length === 1 ? MONTH_CODES.indexOf(month.toUpperCase()) + 1 : 0;
  const monthOfYear = /^\d+$/.test(month) ? Number(month) : (monthNamed(month) ?? byCode);
  if (monthOfYear < 1 || monthOfYear > 12) throw table.failure(row, monthColumn, 'is not a month.');
  if (!/^(?:19|20|21)?\d\d$/.test(yearDigits)) throw table.failure(row, yearColumn, 'is not a year.');
  return { kind: 'month', monthOfYear, yearDigits };
}

/** As NYMEX publishes them: many products, with the contract's month and year in columns of their own. */
export const exchangeSettlements: Layout = (reader) => {
  for (const header of reader.head) {
    const [date, price, month, year, product, description, deliveryDay] = [
      ...[HEADINGS.date, HEADINGS.price, ['contractmonth', 'deliverymonth'], ['contractyear', 'deliveryyear']],
      ...[HEADINGS.product, ['productdescription', 'description'], ['contractday']],
    ].map((headings) => columnsHeaded(header, headings)[0]);
    if (date === undefined || price === undefined || month === undefined || year === undefined) continue;

    const table = reader.table({ header, dateColumns: [date], numberColumns: [price] });
    const byKey = new Map<string, OpenSeries>();
    for (const row of table.rows()) {
      const day = table.rowDate(row, date);
      if (day === undefined) continue;
      if (Number(textAt(row, deliveryDay)) > 0) {
        reader.notes.skip('rows for daily and balance-of-month contracts');
        continue;
      }
      const name = { ...contractMonth(table, row, month, year), root: textAt(row, product).toUpperCase() || undefined };
      const key = [name.root, name.monthOfYear, name.yearDigits].join();
      const series =
        byKey.get(key) ?? table.open({ name, description: textAt(row, description), place: table.place(row, month) });
      byKey.set(key, series);
      if (!table.take(series, day, row, price)) table.skipBlankRow();
    }
    return { layout: "An exchange's settlement file", series: table.series };
  }
  return undefined;
};
