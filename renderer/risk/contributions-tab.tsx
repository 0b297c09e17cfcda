import { useState, type ReactElement } from 'react';
import { BREAKDOWN_KEYS, type Breakdown, type RiskView } from '../../shared/domain/risk/run.ts';
import { contributionChart } from '../../shared/views/risk/charts.ts';
import {
  BREAKDOWNS,
  contributionColumns,
  contributionTotal,
  diversificationColumns,
} from '../../shared/views/risk/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Chart } from '../components/chart.tsx';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { ProblemBanner } from '../components/feedback.tsx';
import { Columns } from '../components/layout.tsx';
import { useOpenTrades } from '../record/open-trades.tsx';

const OPTIONS = BREAKDOWN_KEYS.map((value) => ({ value, label: BREAKDOWNS[value] }));

export function ContributionsTab({ run }: { readonly run: RiskView }): ReactElement {
  const { result } = run;
  const [by, setBy] = useState<Breakdown>('position');
  const all = useApi('risk.positions', by === 'position' && run.hasMorePositions ? { id: run.id } : null);
  const { open, dialog } = useOpenTrades(run);
  const rows = (all.loading ? undefined : all.data) ?? result.contributions[by];
  const options = OPTIONS.filter(
    ({ value }) => (value !== 'basis' && value !== 'kind') || result.contributions[value].length > 1,
  );
  return (
    <>
      <Columns widths={[5, 2]}>
        <Chart
          spec={contributionChart(rows, BREAKDOWNS[by], result.currency)}
          height={300}
          actions={<Segmented inline label="By" options={options} value={by} onChange={setBy} />}
        />
        <DataGrid
          title="Diversification benefit"
          help="What holding the parts together saves: their stand-alone figures added up, less the portfolio’s."
          columns={diversificationColumns(result.currency)}
          rows={result.diversification}
          empty="Give the positions books to see what holding them together saves."
        />
      </Columns>
      <ProblemBanner problem={all.problem} />
      <DataGrid
        key={by}
        title={`Contributions by ${BREAKDOWNS[by].toLowerCase()}`}
        columns={contributionColumns(result, by)}
        rows={rows}
        total={contributionTotal(result, by)}
        help={by === 'position' && 'Each is the net of its trades. Open one to see them.'}
        onOpen={by === 'position' ? open : undefined}
      />
      {dialog}
    </>
  );
}
