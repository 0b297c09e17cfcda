import type { ReactElement } from 'react';
import type { SchemeId } from '../../shared/domain/schemes.ts';
import { schemeColumns, schemeFailures } from '../../shared/views/risk/analysis-tables.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { Notices } from '../components/feedback.tsx';
import { Computed, useComputation, type Live } from './computed.tsx';

export function SchemeTable({ live, chosen }: { readonly live: Live; readonly chosen?: SchemeId }): ReactElement {
  return (
    <Computed computation={useComputation('risk.compare', live.request, live.state)}>
      {(comparison) => (
        <>
          <DataGrid
            title="Every scheme, side by side"
            help="The same positions and settings under each scheme. Backtests show which to trust."
            columns={schemeColumns(comparison)}
            rows={comparison.schemes}
            isCurrent={({ scheme }) => scheme === chosen}
          />
          <Notices notices={schemeFailures(comparison)} />
        </>
      )}
    </Computed>
  );
}
