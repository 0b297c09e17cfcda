import { History } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { RUN_KINDS, type RunHeader, type RunKindName } from '../../shared/domain/runs.ts';
import { KIND_LABELS, riskHistoryChart, riskSeries, RUN_COLUMNS } from '../../shared/views/audit/tables.ts';
import { useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Segmented, SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { EmptyState, Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/layout.tsx';
import { RunDialog } from './run-dialog.tsx';

const KIND_OPTIONS = [
  { value: undefined, label: 'All' },
  ...RUN_KINDS.map((value) => ({ value, label: KIND_LABELS[value] })),
];

function RiskHistory({ runs }: { readonly runs: readonly RunHeader[] }): ReactNode {
  const [chosen, setChosen] = useState('');
  const series = riskSeries(runs);
  const titles = [...series.keys()];
  const title = series.has(chosen) ? chosen : (titles[0] ?? '');
  const dated = series.get(title);
  if (![...series.values()].some(({ length }) => length > 1)) {
    return <p className="muted">VaR through time is drawn here once this portfolio has risk runs on two dates.</p>;
  }
  const options = titles.map((value) => ({ value, label: value }));
  return (
    dated && (
      <Chart
        spec={riskHistoryChart(dated)}
        height={200}
        help="The newest saved risk run of each as-of date. The evening run adds one a day."
        actions={<SelectField label="Settings" inline options={options} value={title} onChange={setChosen} />}
      />
    )
  );
}

function Runs({ runs }: { readonly runs: readonly RunHeader[] }): ReactElement {
  const { portfolio, navigate } = useDesk();
  const [kind, setKind] = useState<RunKindName>();
  const [opened, setOpened] = useState<RunHeader>();
  if (runs.length === 0) {
    const action = (
      <Button kind="primary" onClick={() => navigate('risk')}>
        Go to Risk
      </Button>
    );
    return (
      <EmptyState icon={History} title="No saved runs yet" action={action}>
        Every risk run, backtest and calibration is kept here with the prices and positions it read.
      </EmptyState>
    );
  }

  return (
    <>
      <RiskHistory runs={runs.filter((run) => run.kind === 'risk' && run.portfolioId === portfolio?.id)} />
      <DataGrid
        title="Saved runs"
        help="Open a run to recompute it from its record, or to compare it with another."
        columns={RUN_COLUMNS}
        rows={runs.filter((run) => run.kind === (kind ?? run.kind))}
        actions={
          <Segmented<RunKindName | undefined>
            label="Kind"
            inline
            options={KIND_OPTIONS}
            value={kind}
            onChange={setKind}
          />
        }
        empty="There are no runs of this kind."
        onOpen={setOpened}
      />
      {opened && (
        <RunDialog
          run={opened}
          others={runs.filter((run) => run.kind === opened.kind && run.id !== opened.id)}
          onClose={() => setOpened(undefined)}
        />
      )}
    </>
  );
}

export function AuditScreen(): ReactElement {
  const answer = useApi('audit.runs', {});
  const subtitle = answer.data?.length
    ? `${countOf(answer.data.length, 'saved run')} · open one to recompute or compare it`
    : '';
  return (
    <Screen title="Audit" subtitle={subtitle}>
      <Loaded answer={answer}>{(runs) => <Runs runs={runs} />}</Loaded>
    </Screen>
  );
}
