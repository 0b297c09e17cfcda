import writeExcelFile, { type Cell, type CellObject, type Row, type Sheet } from 'write-excel-file/node';
import { memoised } from '../../../shared/domain/cache.ts';
import { required } from '../../../shared/domain/errors.ts';
import { formatNumber, money, type NumberFormat } from '../../../shared/domain/format.ts';
import { SIMULATED_NOTICE, type Block, type Report, type Table, type TableCell } from '../document.ts';
import { groupSpans, PAPER, type Writer } from './paper.ts';

type Style = Omit<CellObject, 'type' | 'value' | 'format'>;

const SUMMARY = 'Summary';
const LONGEST_SHEET_NAME = 31;
/** In characters. */
const SUMMARY_WIDTHS = [32, 22, 70];
const WIDEST_COLUMN = 60;
const ROWS_MEASURED = 300;
const LINE_HEIGHT = 15;

/** `$`, `€`, `CHF `: all that stands before the digits, quoted. */
const currencySymbol = memoised((currency: string) => `"${formatNumber(0, money(currency)).slice(0, -1)}"`);

/** Excel's way to write a number format. */
function formatCode({ decimals, currency, percent, signed }: NumberFormat): string {
  const digits = `#,##0${decimals > 0 ? `.${'0'.repeat(decimals)}` : ''}`;
  const code = `${currency ? currencySymbol(currency) : ''}${digits}${percent ? '%' : ''}`;
  return signed ? `+${code};-${code};${code}` : code;
}

/** Typed as text, so that a name such as `=1+1` stays text even when the cell is edited. */
const textCell = (value: string, style: Style = {}): Cell => ({ ...style, type: String, format: '@', value });

function cellOf({ value, format, isFlagged }: Omit<TableCell, 'text'>): Cell {
  const style = isFlagged ? ({ fontWeight: 'bold', textColor: PAPER.loss } as const) : {};
  if (typeof value === 'number') {
    if (!Number.isFinite(value)) return null;
    return { ...style, type: Number, value, format: typeof format === 'object' ? formatCode(format) : undefined };
  }
  if (value === null) return null;
  if (format === 'date') return { type: Date, value: new Date(value), format: 'yyyy-mm-dd', align: 'left' };
  return textCell(value, format ? { ...style, align: 'right' } : style);
}

/** Text from the column `from` to the last. Excel does not size a merged row to fit, so its height is set here. */
function wrapped(value: string, from: number, style: Style = {}): Row {
  const widths = SUMMARY_WIDTHS.slice(from);
  const lines = Math.ceil(value.length / widths.reduce((a, b) => a + b));
  const layout = { columnSpan: widths.length, wrap: true, alignVertical: 'top', height: LINE_HEIGHT * lines } as const;
  // Excel shows a long value in a Text cell as ####; stored as a string, it is no formula either way.
  return [{ ...layout, ...style, type: String, value }, ...widths.slice(1).map(() => null)];
}

const alertRow = (text: string): Row => wrapped(text, 0, { textColor: PAPER.loss, backgroundColor: PAPER.alertTint });

function summaryRows(block: Block, sheetOf: (table: Table) => string): Row[] {
  switch (block.kind) {
    case 'text':
      return [wrapped(block.text, 0)];
    case 'alert':
      return [alertRow(block.text)];
    case 'list':
      return block.items.map((item) => wrapped(item, 0));
    case 'facts':
      return block.facts.map(([label, text]) => [textCell(label, { alignVertical: 'top' }), ...wrapped(text, 1)]);
    case 'figures':
      return block.figures.map(({ label, value, format = { decimals: 0 }, note = '' }) => [
        textCell(label),
        cellOf({ value, format }),
        textCell(note, { textColor: PAPER.muted, indent: 1, align: 'left' }),
      ]);
    case 'charts':
      return [];
    case 'table':
      return block.rows.length > 0
        ? [wrapped(`See the sheet “${sheetOf(block)}”.`, 0, { textColor: PAPER.muted })]
        : [];
  }
}

function summarySheet(report: Report, sheetOf: (table: Table) => string): Sheet<Buffer> {
  const sections = report.sections.flatMap(({ heading, blocks }) => {
    const rows = blocks.flatMap((block) => summaryRows(block, sheetOf));
    return rows.length > 0 ? [[], [textCell(heading, { fontWeight: 'bold', textColor: PAPER.accent })], ...rows] : [];
  });
  return {
    sheet: SUMMARY,
    showGridLines: false,
    columns: SUMMARY_WIDTHS.map((width) => ({ width })),
    data: [
      [textCell(report.title, { fontWeight: 'bold', fontSize: 16 })],
      [textCell(report.subject, { fontWeight: 'bold' })],
      [textCell('As of'), cellOf({ value: report.asOf, format: 'date' })],
      [textCell('Method'), textCell(report.method)],
      ...(report.simulated ? [alertRow(SIMULATED_NOTICE)] : []),
      ...sections,
    ],
  };
}

function tableSheet({ columns, rows }: Table, sheet: string): Sheet<Buffer> {
  const style = { fontWeight: 'bold', backgroundColor: PAPER.page } as const;
  const groups = groupSpans(columns).flatMap(({ group = '', span }) => [
    textCell(group, { ...style, align: 'center', columnSpan: span > 1 ? span : undefined }),
    ...Array.from({ length: span - 1 }, () => null),
  ]);
  const headers = columns.map(({ header, isNumeric }) =>
    textCell(header, { ...style, align: isNumeric ? 'right' : 'left' }),
  );
  const head = groups.length > 0 ? [groups, headers] : [headers];
  const sample = rows.filter((_, i) => i % Math.ceil(rows.length / ROWS_MEASURED) === 0);
  const longest = (index: number, header: string): number =>
    sample.reduce((most, cells) => Math.max(most, cells[index]?.text().length ?? 0), header.length);
  return {
    sheet,
    stickyRowsCount: head.length,
    stickyColumnsCount: 1,
    columns: columns.map(({ header }, index) => ({ width: Math.min(longest(index, header) + 4, WIDEST_COLUMN) })),
    data: [...head, ...rows.map((cells) => cells.map(cellOf))],
  };
}

/** Excel wants names that are short, distinct whatever their case, and free of some marks. */
function sheetNames(tables: readonly Table[]): Map<Table, string> {
  const taken = new Set([SUMMARY.toLowerCase(), 'history']);
  return new Map(
    tables.map((table) => {
      const plain = table.title.replace(/[\s\\/?*:[\]']+/g, ' ').trim();
      let name = plain.slice(0, LONGEST_SHEET_NAME).trim();
      for (let copy = 2; taken.has(name.toLowerCase()); copy++) {
        name = `${plain.slice(0, LONGEST_SHEET_NAME - ` ${copy}`.length).trim()} ${copy}`;
      }
      taken.add(name.toLowerCase());
      return [table, name];
    }),
  );
}

/** A summary, then a sheet per table with all its rows. */
export const writeWorkbook: Writer = async (report) => {
  const tables = report.sections.flatMap(({ blocks }) => blocks.filter((block) => block.kind === 'table'));
  const names = sheetNames(tables.filter(({ rows }) => rows.length > 0));
  const sheets = [
    summarySheet(report, (table) => required(names.get(table))),
    ...[...names].map(([table, name]) => tableSheet(table, name)),
  ];
  return { content: await writeExcelFile(sheets, { fontFamily: 'Calibri', fontSize: 11 }).toBuffer(), notices: [] };
};
