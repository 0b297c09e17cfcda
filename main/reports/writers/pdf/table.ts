import { required } from '../../../../shared/errors.ts';
import type { Table, TableColumn } from '../../document.ts';
import { groupSpans, omissionNote, PAPER } from '../paper.ts';
import { PAGE, type Pages, type TextStyle } from './pages.ts';

const SIZE = 7.5;
const PADDING = { x: 4, y: 2.5 };
const RULE = 0.4;
/** Text is not squeezed narrower than this before it wraps. */
const NARROWEST_WRAP = 110;
const TITLE: TextStyle = { size: 9, bold: true };
const NOTE: TextStyle = { size: 7, colour: PAPER.muted };

/** The room for a title, a header and the first few rows, which are never parted. */
export const TABLE_START_HEIGHT = 90;

interface Measured extends TableColumn {
  readonly texts: readonly string[];
  /** The width that it needs, and the width at which nothing wraps. */
  readonly least: number;
  readonly most: number;
}
type Placed = Measured & { readonly x: number; readonly width: number };

const total = (widths: readonly number[]): number => widths.reduce((a, b) => a + b, 0);

const styleOf = ({ isNumeric }: TableColumn, bold = false): TextStyle => ({
  size: SIZE,
  bold,
  align: isNumeric ? 'right' : 'left',
  tabular: isNumeric && !bold,
});

function measure(pages: Pages, table: Table): Measured[] {
  const rows = table.rows.slice(0, table.shownRows);
  return table.columns.map((column, place) => {
    const texts = rows.map((cells) => cells[place]?.text ?? '');
    const widest = (all: readonly string[], bold: boolean): number =>
      all.reduce((most, text) => Math.max(most, pages.widthOf(text, styleOf(column, bold))), 0) + 2 * PADDING.x + 3;
    const body = widest(texts, false);
    const least = Math.max(
      column.isNumeric ? body : Math.min(body, NARROWEST_WRAP),
      Math.min(widest(column.header.split(' '), true), NARROWEST_WRAP),
    );
    return { ...column, texts, least, most: Math.max(body, widest([column.header], true)) };
  });
}

/** Cuts a table that is too wide into parts that each repeat the leading columns. A group stays whole if it can. */
function partsOf(columns: readonly Measured[]): Measured[][] {
  const fits = (part: readonly Measured[]): boolean => total(part.map(({ least }) => least)) <= PAGE.width;
  const firstGrouped = columns.findIndex(({ group }) => group !== undefined);
  const leading = columns.slice(0, Math.min(Math.max(firstGrouped, 1), 2));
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
function place(columns: readonly Measured[]): Placed[] {
  const spare = PAGE.width - total(columns.map(({ least }) => least));
  const wanted = total(columns.map(({ least, most }) => most - least));
  const share = wanted > spare ? spare / wanted : 1;
  const extra = Math.max(spare - wanted, 0) / columns.length;
  const widths = columns.map(({ least, most }) => least + share * (most - least) + extra);
  return columns.map((column, i) => ({
    ...column,
    width: required(widths[i]),
    x: PAGE.left + total(widths.slice(0, i)),
  }));
}

interface Box {
  readonly text: string;
  readonly x: number;
  readonly width: number;
  readonly style: TextStyle;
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
    style: { size: SIZE, bold: true, align: 'center' },
  }));
  const headers = columns.map((column) => ({ ...column, text: column.header, style: styleOf(column, true) }));
  for (const boxes of [groups, headers]) if (boxes.length > 0) drawRow(pages, boxes, rowHeight(pages, boxes), true);
}

/** Repeats the header on every page. */
export function drawTable(pages: Pages, table: Table): void {
  const continued = `${table.title}, continued`;
  for (const [index, columns] of partsOf(measure(pages, table)).map(place).entries()) {
    if (index > 0) pages.y += 8;
    pages.reserve(TABLE_START_HEIGHT);
    drawHead(pages, index === 0 ? table.title : continued, columns);
    for (let row = 0; row < table.shownRows; row++) {
      const boxes = columns.map((column) => ({ ...column, text: column.texts[row] ?? '', style: styleOf(column) }));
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
