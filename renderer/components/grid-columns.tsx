import type { ColDef, ColGroupDef } from 'ag-grid-community';
import type { CustomCellRendererProps } from 'ag-grid-react';
import type { ReactNode } from 'react';
import { required } from '../../shared/domain/errors.ts';
import { cellText, isNumeric, type Column } from '../../shared/views/table.ts';
import type { Tone } from './figures.tsx';

/** A `Column` with what only a grid can do. Copying and exporting always use `value`. */
export interface GridColumn<Row> extends Column<Row> {
  /** The least width in pixels. By default it fits the header and the first rows. */
  readonly width?: number;
  /** Whether it wraps onto more lines. By default it does if its first or last rows hold long text. */
  readonly wraps?: boolean;
  readonly tone?: (row: Row) => Tone | 'muted' | undefined;
  /** Shown in place of the formatted value. */
  readonly render?: (row: Row) => ReactNode;
  /** Anything else for AG Grid, such as editing or pinning. */
  readonly grid?: ColDef<Row>;
}

export const ROW_HEIGHT = 28;
const MEASURED_ROWS = 60;
const CELL_PADDING = 18;
const SORT_ICON_WIDTH = 8;
/** Text that follows a figure stands off from it by this much more, as `.after-figure` does. */
const GUTTER = 12;
/** Longer text wraps when the grid is short of room, rather than push the figures out of view. */
const WIDEST_LINE = 208;
const ruler = required(document.createElement('canvas').getContext('2d'));

/** Measured as bold, with every digit as wide as a nought, which covers headers, totals and tabular figures. */
function widestOf(texts: readonly string[]): number {
  ruler.font = '600 12.5px Inter, sans-serif';
  const shapes = new Set(texts.map((text) => text.replace(/\d/g, '0')));
  return Math.max(...[...shapes].map((shape) => ruler.measureText(shape).width));
}

function fittedWidth<Row>(column: GridColumn<Row>, rows: readonly Row[]): number {
  const widest = Math.max(
    widestOf([column.label ?? column.header]) + SORT_ICON_WIDTH,
    widestOf(rows.map((row) => cellText(column, row))),
  );
  // Coarse steps keep the columns still while values change.
  return 8 * Math.ceil((widest + CELL_PADDING) / 8);
}

function definitionOf<Row>(
  column: GridColumn<Row>,
  index: number,
  sample: readonly Row[],
  before?: GridColumn<Row>,
): ColDef<Row> {
  const { render, tone } = column;
  const numeric = isNumeric(column);
  const gutter = !numeric && before && isNumeric(before) ? 'after-figure' : '';
  const width = (column.width ?? fittedWidth(column, sample)) + (gutter ? GUTTER : 0);
  const wraps = column.wraps ?? (!numeric && width > WIDEST_LINE);
  return {
    colId: String(index),
    headerName: column.label ?? column.header,
    headerTooltip: column.help,
    headerClass: numeric ? 'ag-right-aligned-header' : gutter,
    cellClass: ({ data }) => [
      numeric ? 'numeric' : gutter,
      `tone-${(data && tone?.(data)) ?? 'neutral'}`,
      wraps ? 'wraps' : '',
    ],
    cellDataType: false,
    valueGetter: ({ data }) => data && column.value(data),
    // Text has none, since a list of choices would pass each of them through it.
    valueFormatter: column.format && (({ data }) => (data ? cellText(column, data) : '')),
    cellRenderer: render && (({ data }: CustomCellRendererProps<Row>) => data && render(data)),
    minWidth: wraps ? Math.min(width, WIDEST_LINE) : width,
    initialWidth: width,
    initialFlex: column.grid?.pinned ? undefined : width * (wraps ? 2 : 1),
    wrapText: wraps,
    autoHeight: wraps,
    ...column.grid,
  };
}

/** Neighbouring columns with the same group go under one heading. */
export function gridDefinitions<Row>(
  columns: readonly GridColumn<Row>[],
  rows: readonly Row[],
): (ColDef<Row> | ColGroupDef<Row>)[] {
  const sample =
    rows.length > MEASURED_ROWS ? [...rows.slice(0, MEASURED_ROWS / 2), ...rows.slice(-MEASURED_ROWS / 2)] : rows;
  const definitions: (ColDef<Row> | ColGroupDef<Row>)[] = [];
  columns.forEach((column, index) => {
    const definition = definitionOf(column, index, sample, columns[index - 1]);
    const last = definitions.at(-1);
    if (column.group === undefined) definitions.push(definition);
    else if (last && 'children' in last && last.headerName === column.group) last.children.push(definition);
    else definitions.push({ groupId: `group-${index}`, headerName: column.group, children: [definition] });
  });
  return definitions;
}
