import type { GridApi } from 'ag-grid-community';
import type { AgGridReactProps } from 'ag-grid-react';
import { Pencil, Redo2, Trash2, Undo2 } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { problemOf } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import type { PositionEdit } from '../../shared/domain/portfolios/portfolio.ts';
import { IconButton } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { TextField } from '../components/fields.tsx';
import { toast, toastProblem } from '../components/toasts.tsx';
import { useUnsavedEdits } from '../components/unsaved.ts';
import type { Draft } from './draft-dialog.tsx';
import type { Editor } from './editor.ts';
import { hasHeadings, pastedEdits, usePaste } from './paste.ts';
import { positionColumns } from './position-columns.tsx';
import type { GridRow } from './rows.ts';

interface PositionGridProps {
  readonly rows: readonly GridRow[];
  readonly currency: string;
  readonly editor: Editor;
  readonly onDraft: (draft: Draft) => void;
}

const ROWS_IN_VIEW = 16;
const HELP =
  'Type over a cell to change it; each change is saved at once and can be undone. Cells copied from Excel paste at ' +
  'the cell that has the focus, and a table with its headings is imported.';

const FIXED_OPTIONS: AgGridReactProps<GridRow> = {
  getRowId: ({ data }) => String(data.id),
  readOnlyEdit: true,
  // A grid of a few rows would cut off the tooltip that says why a position has no value.
  popupParent: document.body,
  stopEditingWhenCellsLoseFocus: true,
  enterNavigatesVerticallyAfterEdit: true,
  rowSelection: { mode: 'multiRow', selectAll: 'filtered' },
  selectionColumnDef: { width: 34, maxWidth: 34, pinned: 'left' },
};

function rowsFrom(api: GridApi<GridRow>, first: number): GridRow[] {
  const rows: GridRow[] = [];
  api.forEachNodeAfterFilterAndSort(({ data }) => data && rows.push(data));
  return rows.slice(first);
}

export function PositionGrid({ rows: saved, currency, editor, onDraft }: PositionGridProps): ReactElement {
  const [api, setApi] = useState<GridApi<GridRow>>();
  const [isEditing, setEditing] = useState(false);
  useUnsavedEdits(isEditing);
  const [search, setSearch] = useState('');
  const [selected, setSelected] = useState<readonly number[]>([]);
  const { typed } = editor;
  const rows = useMemo(
    () => saved.map((row) => (typed.has(row.id) ? { ...row, text: { ...row.text, ...typed.get(row.id) } } : row)),
    [saved, typed],
  );
  const columns = useMemo(() => positionColumns(saved, currency), [saved, currency]);
  const chosen = useMemo(() => {
    const ids = new Set(selected);
    return rows.filter((row) => ids.has(row.id));
  }, [rows, selected]);

  /** One refused edit opens in the form, with what was typed. Of several, nothing is saved and the first is named. */
  async function save(edits: readonly PositionEdit[]): Promise<void> {
    const refused = await editor.edit(edits);
    const [first] = refused;
    const [edit, another] = edits;
    if (!first) {
      if (another) toast(`Pasted ${countOf(edits.length, 'row')}.`);
    } else if (edit && !another) {
      const text = { ...rows.find((row) => row.id === edit.id)?.text, ...edit.text };
      onDraft({ id: first.problem.code === 'not-found' ? undefined : edit.id, text, problem: first.problem });
    } else {
      const lines = `${countOf(refused.length, 'line')} cannot be read. Line ${first.place + 1}`;
      toastProblem({ ...first.problem, message: `Nothing was pasted: ${lines}: ${first.problem.message}` });
    }
  }

  usePaste((text) => {
    if (hasHeadings(text)) return;
    const cell = document.activeElement?.closest('.grid') ? api?.getFocusedCell() : undefined;
    if (!api || !cell) {
      return toastProblem({ code: 'invalid-input', message: 'Choose the cell to paste at, or copy the headings too.' });
    }
    try {
      void save(pastedEdits(text, rowsFrom(api, cell.rowIndex), columns.slice(Number(cell.column.getColId()) || 0)));
    } catch (error) {
      toastProblem(problemOf(error));
    }
  });

  const grid: AgGridReactProps<GridRow> = {
    ...FIXED_OPTIONS,
    quickFilterText: search,
    onGridReady(event) {
      setApi(event.api);
      setSelected([]);
      setEditing(false);
    },
    onCellEditingStarted: () => setEditing(true),
    onCellEditingStopped: () => setEditing(false),
    onSelectionChanged: (event) => setSelected(event.api.getSelectedRows().map((row) => row.id)),
    onCellEditRequest({ column, data, newValue, oldValue }) {
      const text = String(newValue ?? '');
      const edit = columns[Number(column.getColId())]?.edit;
      if (edit && text !== String(oldValue ?? '')) void save([{ id: data.id, text: edit(text, data.text) }]);
    },
  };

  const [only] = chosen.length === 1 ? chosen : [];
  const tools = (
    <>
      {(rows.length > ROWS_IN_VIEW || search) && (
        <TextField inline label="Find" width={130} value={search} onChange={setSearch} />
      )}
      <IconButton
        icon={Pencil}
        label="Edit the ticked position in a form"
        disabled={!only}
        onClick={() => only && onDraft({ id: only.id, text: only.text })}
      />
      <IconButton
        icon={Trash2}
        label="Remove the ticked positions"
        disabled={chosen.length === 0}
        onClick={() => editor.remove(chosen)}
      />
      <IconButton icon={Undo2} label="Undo" disabled={!editor.undo} onClick={editor.undo} />
      <IconButton icon={Redo2} label="Redo" disabled={!editor.redo} onClick={editor.redo} />
    </>
  );
  return (
    <DataGrid
      // The grid keeps widths and pins by a column's place, so other columns need another grid.
      key={columns.map((column) => column.header).join()}
      title="Positions"
      help={HELP}
      maxRows={ROWS_IN_VIEW}
      actions={tools}
      empty="No positions."
      {...{ columns, rows, grid }}
    />
  );
}
