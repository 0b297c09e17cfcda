import { History } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { RUN_KINDS, type RunHeader, type RunKindName } from '../../shared/domain/runs.ts';
import { KIND_LABELS, RUN_COLUMNS } from '../../shared/views/audit/tables.ts';
import { officialRiskChart } from '../../shared/views/official/charts.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { Chart } from '../components/chart.tsx';
import { Segmented } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { EmptyState, Loaded } from '../components/feedback.tsx';
import { Screen } from '../components/layout.tsx';
import { toast } from '../components/toasts.tsx';
import { RunDialog } from './run-dialog.tsx';

const KIND_OPTIONS = [
  { value: undefined, label: 'All' },
  ...RUN_KINDS.map((value) => ({ value, label: KIND_LABELS[value] })),
];

function RiskHistory(): ReactNode {
  const { portfolio } = useDesk();
  const days = useApi('days.list', portfolio ? { portfolioId: portfolio.id } : null).data ?? [];
  if (days.length < 2)
    return <p className="muted">VaR through time is drawn here once this portfolio has two official days.</p>;
  return (
    <Chart
      spec={officialRiskChart(days)}
      height={200}
      help="What was reported for each official day. The evening run adds one a day."
    />
  );
}

function ClearDialog({ onClose }: { readonly onClose: () => void }): ReactElement {
  const { run, running, problem } = useAction('audit.clear', { inline: true });
  async function clear(): Promise<void> {
    const result = await run({});
    if (!result) return;
    onClose();
    toast(`Cleared ${countOf(result.cleared, 'run')}.`);
  }
  return (
    <Dialog
      title="Clear unofficial runs?"
      submit={{ label: 'Clear', danger: true, busy: running, onSubmit: clear }}
      {...{ problem, onClose }}
    >
      <p>
        This deletes the risk runs and backtests that were only looked at. Calibrations stay, and so does every run that
        was ever official or had a report written.
      </p>
    </Dialog>
  );
}

function Runs({ runs }: { readonly runs: readonly RunHeader[] }): ReactElement {
  const { navigate } = useDesk();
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
      <RiskHistory />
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
  const [isClearing, setClearing] = useState(false);
  const subtitle = answer.data?.length
    ? `${countOf(answer.data.length, 'saved run')} · open one to recompute or compare it`
    : '';
  return (
    <Screen
      title="Audit"
      subtitle={subtitle}
      actions={<Button onClick={() => setClearing(true)}>Clear unofficial runs</Button>}
    >
      {isClearing && <ClearDialog onClose={() => setClearing(false)} />}
      <Loaded answer={answer}>{(runs) => <Runs runs={runs} />}</Loaded>
    </Screen>
  );
}
