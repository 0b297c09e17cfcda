import { useMemo, type ReactElement } from 'react';
import { columnLetters } from '../../shared/domain/imports/column-letters.ts';
import { DataGrid } from '../components/data-grid.tsx';

type Cells = readonly string[];

/** The top of a file as it was cut into cells, for answering a question about it. */
export function FirstRows({ rows }: { readonly rows: readonly Cells[] }): ReactElement {
  const columns = useMemo(() => {
    const length = Math.max(0, ...rows.map((cells) => cells.length));
    return Array.from({ length }, (_, column) => ({
      header: columnLetters(column),
      value: (cells: Cells) => cells[column] ?? '',
    }));
  }, [rows]);
  return <DataGrid title="How the file begins" columns={columns} rows={rows} maxRows={10} />;
}
