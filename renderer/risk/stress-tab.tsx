import { Pencil, Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { RiskView, StressResult } from '../../shared/domain/risk/run.ts';
import type { StressTest } from '../../shared/domain/risk/stress.ts';
import { describeShock, stressColumns } from '../../shared/views/risk/tables.ts';
import type { Column } from '../../shared/views/table.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Columns } from '../components/layout.tsx';
import type { Live } from './computed.tsx';
import { Episodes } from './episodes.tsx';
import { ScenarioPanels } from './scenario-detail.tsx';
import { StressDialog } from './stress-dialog.tsx';

/** With more books than this, only the open test's shock is spelt out, under the grid. */
const MOST_BOOKS_BESIDE_SHOCK = 4;

/** A book's path wraps, so that its column is only as wide as its figures. The test's name stays in view. */
function narrowed(column: Column<StressResult>, index: number): GridColumn<StressResult> {
  if (index === 0) return { ...column, grid: { pinned: 'left' } };
  if (!column.format) return { ...column, grid: { hide: true } };
  const grid = { headerName: column.header.replaceAll('/', '/\u200b'), wrapHeaderText: true, autoHeaderHeight: true };
  const longestWord = column.header.split(/[/ ]/).reduce((a, b) => (b.length > a.length ? b : a));
  return { ...column, label: longestWord, grid };
}

export function StressTab({ run, live }: { readonly run: RiskView; readonly live?: Live }): ReactElement {
  const { id, result } = run;
  const [name, setName] = useState<string>();
  const [editing, setEditing] = useState<{ id?: number; test?: StressTest }>();
  const open = result.stress.find((row) => row.name === name) ?? result.stress[0];
  const saved = useApi('stress.list', {}).data?.find(({ test }) => test.name === open?.name);
  const isApplied = open?.problem === null;
  const detail = useApi('risk.stressDetail', isApplied ? { id, name: open.name } : null);
  // The search for episodes waits for the first detail, to take over its thread and not hold the prices twice.
  const isOpening = detail.loading && !detail.data;

  const isCrowded = result.books.length > MOST_BOOKS_BESIDE_SHOCK;
  const actions = live && (
    <>
      <Button kind="quiet" icon={Pencil} disabled={!saved} onClick={() => setEditing(saved)}>
        Edit
      </Button>
      <Button icon={Plus} onClick={() => setEditing({})}>
        New stress test
      </Button>
    </>
  );
  return (
    <>
      <DataGrid
        title="Stress tests"
        help="Every saved test that touches this portfolio, the worst first. Open one to see its curve move and P&L by position."
        columns={isCrowded ? stressColumns(result).map(narrowed) : stressColumns(result)}
        rows={result.stress}
        actions={actions}
        onOpen={(row) => setName(row.name)}
        isCurrent={(row) => row === open}
        empty="There are no stress tests for these markets."
      />
      {isCrowded && open && (
        <p>
          <strong>{open.name}.</strong> {describeShock(open)}
        </p>
      )}
      {isApplied && (
        <Loaded answer={detail}>
          {(opened) => (
            <Columns>
              <ScenarioPanels title={open.name} detail={opened} result={result} />
            </Columns>
          )}
        </Loaded>
      )}
      {live && !isOpening && <Episodes live={live} onChoose={(test) => setEditing({ test })} />}
      {editing && (
        <StressDialog {...editing} markets={run.markets} onSaved={setName} onClose={() => setEditing(undefined)} />
      )}
    </>
  );
}
