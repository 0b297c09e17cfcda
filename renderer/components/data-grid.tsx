import type { CellKeyDownEvent, FullWidthCellKeyDownEvent } from 'ag-grid-community';
import type { AgGridReact, AgGridReactProps } from 'ag-grid-react';
import { Copy, FileDown } from 'lucide-react';
import { useLayoutEffect, useMemo, useRef, useState, type ReactElement, type ReactNode } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { delimitedText, toCsv } from '../../shared/views/csv.ts';
import { saveCsv } from '../api/files.ts';
import { IconButton } from './buttons.tsx';
import { gridDefinitions, ROW_HEIGHT, type GridColumn } from './grid-columns.tsx';
import { growingHeight, Panel } from './layout.tsx';
import { useGridLibrary } from './libraries.ts';
import { toast } from './toasts.tsx';

interface DataGridProps<Row> {
  /** Also names the exported file. */
  readonly title: string;
  readonly columns: readonly GridColumn<Row>[];
  readonly rows: readonly Row[];
  /** Stays in view under the rows. */
  readonly total?: Row;
  /** The grid is as tall as its rows up to this many, or more in a tall window, and then scrolls. */
  readonly maxRows?: number;
  /** Shown in place of a grid with no rows. */
  readonly empty?: ReactNode;
  readonly help?: ReactNode;
  readonly actions?: ReactNode;
  /** Called for a click on a row, or Enter. */
  readonly onOpen?: (row: Row) => void;
  /** The row that is open. */
  readonly isCurrent?: (row: Row) => boolean;
  /** Anything else for AG Grid, such as selection or editing. */
  readonly grid?: AgGridReactProps<Row>;
}

/** The clipboard API needs a permission, and the desktop grants none. A copy event needs only a gesture. */
function copyText(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill, { once: true });
  (document as { execCommand(name: string): boolean }).execCommand('copy');
}

/**
 * A key that changes whenever the screen is hidden. AG Grid is destroyed then, and would come back with the rows of
 * its first render rather than its last.
 */
function useShowing(): number {
  const [showing, setShowing] = useState(0);
  useLayoutEffect(() => () => setShowing((count) => count + 1), []);
  return showing;
}

/** A panel with a grid that sorts, copies to Excel and exports as CSV. */
export function DataGrid<Row>(props: DataGridProps<Row>): ReactElement {
  const {
    title,
    columns,
    rows,
    total,
    maxRows = 14,
    empty = 'Nothing to show.',
    help,
    actions,
    onOpen,
    isCurrent,
    grid,
  } = props;
  const library = useGridLibrary();
  const showing = useShowing();
  const reference = useRef<AgGridReact<Row>>(null);
  const totals = useMemo(() => (total === undefined ? [] : [total]), [total]);
  const definitions = useMemo(() => gridDefinitions(columns, [...rows, ...totals]), [columns, rows, totals]);
  const rowClassRules = useMemo(
    () => ({ current: ({ data }: { data?: Row }) => Boolean(data && isCurrent?.(data)) }),
    [isCurrent],
  );

  function shownRows(): Row[] {
    const shown: Row[] = [];
    reference.current?.api.forEachNodeAfterFilterAndSort(({ data }) => data && shown.push(data));
    return [...shown, ...totals];
  }

  function copyRows(copied: readonly Row[]): void {
    copyText(toCsv(columns, copied, '\t'));
    toast(`Copied ${countOf(copied.length, 'row')}.`);
  }

  function onCellKeyDown(cell: CellKeyDownEvent<Row> | FullWidthCellKeyDownEvent<Row>): void {
    grid?.onCellKeyDown?.(cell);
    const { event, data, api } = cell;
    if (!(event instanceof KeyboardEvent) || !data || api.getEditingCells().length > 0) return;
    if (event.key === 'Enter' && !cell.rowPinned) onOpen?.(data);
    if (event.key !== 'c' || !(event.ctrlKey || event.metaKey) || !('column' in cell)) return;
    const column = columns[Number(cell.column.getColId())];
    if (api.getSelectedRows().length > 0) copyRows(api.getSelectedRows());
    else if (column) copyText(delimitedText([[column.value(data)]], '\t').trimEnd());
  }

  const tools = (
    <>
      {actions}
      <IconButton
        icon={Copy}
        label="Copy for Excel"
        disabled={rows.length === 0}
        onClick={() => copyRows(shownRows())}
      />
      <IconButton
        icon={FileDown}
        label="Export as CSV"
        disabled={rows.length === 0}
        onClick={() => saveCsv(title, toCsv(columns, shownRows()))}
      />
    </>
  );
  const scrolls = rows.length > maxRows;
  const headerRows = columns.some((column) => column.group !== undefined) ? 2 : 1;
  const heightOf = (count: number): number => (count + headerRows + totals.length + 0.5) * ROW_HEIGHT;
  const minHeight = scrolls ? `min(${growingHeight(heightOf(maxRows))}, ${heightOf(rows.length)}px)` : undefined;
  return (
    <Panel title={title} help={help} actions={tools} flush>
      {rows.length === 0 ? (
        <div className="grid-empty">{empty}</div>
      ) : (
        <div
          className={`grid ${scrolls ? 'scrolls' : ''} ${onOpen ? 'opens' : ''}`}
          style={{ minHeight }}
          aria-busy={!library}
        >
          {library && (
            <library.AgGridReact<Row>
              key={showing}
              ref={reference}
              modules={library.GRID_MODULES}
              theme={library.GRID_THEME}
              columnDefs={definitions}
              rowData={rows as Row[]}
              pinnedBottomRowData={totals}
              rowClassRules={rowClassRules}
              domLayout={scrolls ? 'normal' : 'autoHeight'}
              animateRows={false}
              rowBuffer={3}
              suppressMovableColumns
              suppressScrollOnNewData
              tooltipShowDelay={400}
              // Arrows move within the grid and Tab leaves it, or a long grid would trap the keyboard.
              tabToNextCell={({ editing, nextCellPosition }) => (editing && nextCellPosition) || false}
              tabToNextHeader={() => false}
              onRowClicked={({ data, rowPinned }) => data && !rowPinned && onOpen?.(data)}
              {...grid}
              onCellKeyDown={onCellKeyDown}
            />
          )}
        </div>
      )}
    </Panel>
  );
}
