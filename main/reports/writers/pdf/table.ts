import { required } from '../../../../shared/domain/errors.ts';
import type { Table, TableColumn } from '../../document.ts';
import { groupSpans, omissionNote, PAPER } from '../paper.ts';
import { PAGE, type Pages, type TextStyle } from './pages.ts';

/** A table takes the first size at which it fits across the page. Only one that fits at none is cut into parts. */
const SIZES = [7.5, 7, 6.5] as const;
const PADDING = { x: 4, y: 2.5 };
const RULE = 0.4;
/** A line is broken by the widths of its words, which can add up to a little more than its own. */
const SLACK = 3;
/** Text is not squeezed narrower than this before it wraps. */
const NARROWEST_WRAP = 110;
const TITLE: TextStyle = { size: 9, bold: true };
const NOTE: TextStyle = { size: 7, colour: PAPER.muted };

/** Text that follows a figure stands off from it by this much more. */
const GUTTER = 8;
const LINE_HEIGHT = 15.5;
const LONGEST_UNBROKEN = 12;

/** About the room that a table needs before it starts: for the whole of a short one, or else its first rows. */
export function tableStartHeight({ columns, shownRows }: Table): number {
  const headLines = groupSpans(columns).length > 0 ? 4 : 2;
  return LINE_HEIGHT * (headLines + (shownRows <= LONGEST_UNBROKEN ? shownRows : 4));
}

interface Styled {
  readonly text: string;
  readonly style: TextStyle;
}

interface Measured extends TableColumn {
  readonly cells: readonly Styled[];
  /** The width that it needs, and the width at which nothing wraps. */
  readonly least: number;
  readonly most: number;
  readonly gutter: number;
  readonly size: number;
}
type Placed = Measured & { readonly x: number; readonly width: number };

const total = (widths: readonly number[]): number => widths.reduce((a, b) => a + b, 0);

const headerStyle = ({ isNumeric }: TableColumn, size: number): TextStyle => ({
  size,
  bold: true,
  align: isNumeric ? 'right' : 'left',
});

function cellStyle(column: TableColumn, size: number, isFlagged = false): TextStyle {
  return {
    ...headerStyle(column, size),
    bold: isFlagged,
    colour: isFlagged ? PAPER.loss : PAPER.ink,
    tabular: column.isNumeric,
  };
}

function measure(pages: Pages, table: Table, size: number): Measured[] {
  const rows = table.rows.slice(0, table.shownRows);
  const widest = (all: readonly Styled[]): number =>
    all.reduce((most, { text, style }) => Math.max(most, pages.widthOf(text, style)), 0) + 2 * PADDING.x + SLACK;
  return table.columns.map((column, at) => {
    const cells = rows
      .map((row) => required(row[at]))
      .map(({ text, isFlagged }) => ({ text: text(), style: cellStyle(column, size, isFlagged) }));
    const widestHeader = (texts: readonly string[]): number =>
      widest(texts.map((text) => ({ text, style: headerStyle(column, size) })));
    const body = widest(cells);
    const least = Math.max(
      column.isNumeric ? body : Math.min(body, NARROWEST_WRAP),
      Math.min(widestHeader(column.header.split(' ')), NARROWEST_WRAP),
    );
    const gutter = !column.isNumeric && table.columns[at - 1]?.isNumeric ? GUTTER : 0;
    const most = Math.max(body, widestHeader([column.header]));
    return { ...column, cells, size, gutter, least: least + gutter, most: most + gutter };
  });
}

const fits = (columns: readonly Measured[]): boolean => total(columns.map(({ least }) => least)) <= PAGE.width;

function fitted(pages: Pages, table: Table): Measured[] {
  for (const size of SIZES) {
    const columns = measure(pages, table, size);
    if (fits(columns)) return columns;
  }
  return measure(pages, table, SIZES[0]);
}

/** The first column, or the first two if one does not tell the rows apart. */
function keyColumns(columns: readonly Measured[]): Measured[] {
  const { cells } = required(columns[0]);
  return columns.slice(0, new Set(cells.map(({ text }) => text)).size === cells.length ? 1 : 2);
}

/** Cuts a table that is too wide into parts that each repeat the leading columns. A group stays whole if it can. */
function partsOf(columns: readonly Measured[]): Measured[][] {
  const leading = keyColumns(columns);
  const rest = columns.slice(leading.length);
  const groups = groupSpans(rest).map(({ from, span }) => rest.slice(from, from + span));
  const pieces = (groups.length > 0 ? groups : [rest]).flatMap((group) =>
    fits([...leading, ...group]) ? [group] : group.map((column) => [column]),
  );
  const parts = [[...leading]];
  for (const piece of pieces) {
    const part = required(parts.at(-1));
    if (fits([...part, ...piece])) part.push(...piece);
    else parts.push([...leading, ...piece]);
  }
  return parts;
}

/** Spare room goes first to the columns that would wrap, and then to all alike. */
function laidOut(columns: readonly Measured[]): Placed[] {
  const spare = PAGE.width - total(columns.map(({ least }) => least));
  const wanted = total(columns.map(({ least, most }) => most - least));
  const share = wanted > spare ? spare / wanted : 1;
  const extra = Math.max(spare - wanted, 0) / columns.length;
  const widths = columns.map(({ least, most }) => least + share * (most - least) + extra);
  return columns.map((column, i) => ({
    ...column,
    width: required(widths[i]) - column.gutter,
    x: PAGE.left + total(widths.slice(0, i)) + column.gutter,
  }));
}

interface Box extends Styled {
  readonly x: number;
  readonly width: number;
}

const heightOf = (pages: Pages, { text, width, style }: Box): number =>
  pages.heightOf(text, width - 2 * PADDING.x, style);
const rowHeight = (pages: Pages, boxes: readonly Box[]): number =>
  Math.max(...boxes.map((box) => heightOf(pages, box))) + 2 * PADDING.y;

function drawRow(pages: Pages, boxes: readonly Box[], height: number, isHeader: boolean): void {
  if (isHeader) pages.fill(PAGE.left, pages.y, PAGE.width, height, PAPER.page);
  for (const box of boxes) {
    const top = isHeader ? height - PADDING.y - heightOf(pages, box) : PADDING.y;
    pages.write(box.text, box.x + PADDING.x, pages.y + top + 0.5, box.width - 2 * PADDING.x, box.style);
  }
  pages.y += height;
  pages.fill(PAGE.left, pages.y - RULE, PAGE.width, RULE, PAPER.line);
}

function drawHead(pages: Pages, title: string, columns: readonly Placed[]): void {
  pages.paragraph(title, TITLE, 3);
  const groups = groupSpans(columns).map(({ group = '', from, span }): Box => ({
    text: group,
    x: required(columns[from]).x,
    width: total(columns.slice(from, from + span).map(({ width }) => width)),
    style: { size: required(columns[from]).size, bold: true, align: 'center' },
  }));
  const headers = columns.map((column) => ({
    ...column,
    text: column.header,
    style: headerStyle(column, column.size),
  }));
  for (const boxes of [groups, headers]) if (boxes.length > 0) drawRow(pages, boxes, rowHeight(pages, boxes), true);
}

/** Repeats the header on every page. */
export function drawTable(pages: Pages, table: Table): void {
  const continued = `${table.title}, continued`;
  for (const [index, columns] of partsOf(fitted(pages, table)).map(laidOut).entries()) {
    if (index > 0) pages.y += 8;
    pages.reserve(tableStartHeight(table));
    drawHead(pages, index === 0 ? table.title : continued, columns);
    for (let row = 0; row < table.shownRows; row++) {
      const boxes = columns.map((column) => ({ ...column, ...required(column.cells[row]) }));
      const height = rowHeight(pages, boxes);
      if (pages.reserve(height)) drawHead(pages, continued, columns);
      drawRow(pages, boxes, height, false);
    }
  }
  pages.y += 3;
  const note = omissionNote(table);
  if (note) pages.paragraph(note, NOTE, 0);
  pages.y += 9;
}
