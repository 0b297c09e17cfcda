import { useMemo, useState, type ReactElement } from 'react';
import type { RiskView } from '../../shared/domain/risk/run.ts';
import { describeScenario, scenarioColumns, scenarioRows } from '../../shared/views/risk/tables.ts';
import { useApi } from '../api/hooks.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded } from '../components/feedback.tsx';
import { Columns } from '../components/layout.tsx';
import { ScenarioPanels } from './scenario-detail.tsx';

export function ScenariosTab({ run: { id, result } }: { readonly run: RiskView }): ReactElement {
  const rows = useMemo(() => scenarioRows(result.scenarios), [result]);
  const columns = useMemo(() => scenarioColumns(result), [result]);
  const [scenario, setScenario] = useState(rows[0]?.scenario ?? 1);
  const detail = useApi('risk.scenario', { id, scenario });
  return (
    <Columns widths={[6, 5]}>
      <DataGrid
        title="Scenarios"
        help="The worst come first. Open one to see its curve move and what each position makes in it."
        columns={columns}
        rows={rows}
        maxRows={17}
        onOpen={(row) => setScenario(row.scenario)}
        isCurrent={(row) => row.scenario === scenario}
      />
      <Loaded answer={detail}>
        {(opened) => (
          <ScenarioPanels title={describeScenario(result.scenarios, scenario)} detail={opened} result={result} />
        )}
      </Loaded>
    </Columns>
  );
}
