import { ExternalLink, RefreshCw } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { Comparison, Recomputation } from '../../shared/domain/audit/findings.ts';
import type { RunHeader, RunKindName } from '../../shared/domain/runs.ts';
import {
  differenceColumns,
  figureFacts,
  figurePairColumns,
  KIND_LABELS,
  recordOf,
  verdictOf,
} from '../../shared/views/audit/tables.ts';
import { useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { useDesk, type ScreenId } from '../components/desk.ts';
import { Dialog } from '../components/dialogs.tsx';
import { Banner, Loaded } from '../components/feedback.tsx';
import { Facts } from '../components/figures.tsx';
import { JobProgress } from '../components/job-progress.tsx';
import { Columns } from '../components/layout.tsx';

const SCREEN_OF: Readonly<Record<RunKindName, ScreenId>> = {
  risk: 'risk',
  backtest: 'backtests',
  calibration: 'models',
};

function Recomputed({ found }: { readonly found: Recomputation }): ReactElement {
  return (
    <>
      <Banner tone={found.matches ? 'good' : found.failed ? 'bad' : 'neutral'}>{verdictOf(found)}</Banner>
      {!found.matches && (
        <DataGrid
          title="Figures that differ"
          columns={differenceColumns('Saved', 'Recomputed')}
          rows={found.differences}
        />
      )}
    </>
  );
}

function Compared({ comparison }: { readonly comparison: Comparison }): ReactElement {
  const headers = [`Run ${comparison.first.id}`, `Run ${comparison.second.id}`] as const;
  return (
    <Columns widths={[2, 3]}>
      <DataGrid title="Figures" columns={figurePairColumns(...headers)} rows={comparison.figures} maxRows={8} />
      <DataGrid
        title="Inputs that differ"
        columns={differenceColumns(...headers)}
        rows={comparison.differences}
        maxRows={8}
        empty="The inputs are the same."
      />
    </Columns>
  );
}

interface RunDialogProps {
  readonly run: RunHeader;
  /** The runs that it can be compared with, the newest first. */
  readonly others: readonly RunHeader[];
  readonly onClose: () => void;
}

export function RunDialog({ run, others, onClose }: RunDialogProps): ReactElement {
  const { navigate, portfolios, choosePortfolio } = useDesk();
  const [otherId, setOtherId] = useState(others.find(({ id, subject }) => id < run.id && subject === run.subject)?.id);
  const [found, setFound] = useState<Recomputation>();
  const recompute = useAction('audit.recompute', { inline: true });
  const comparison = useApi('audit.compare', otherId === undefined ? null : { first: otherId, second: run.id });

  function open(): void {
    const portfolio = portfolios.find(({ id }) => id === run.portfolioId);
    if (portfolio) choosePortfolio(portfolio.id);
    onClose();
    navigate(SCREEN_OF[run.kind], { runId: run.id });
  }

  const footer = (
    <>
      <Button
        kind="primary"
        icon={RefreshCw}
        busy={recompute.running}
        onClick={() => void recompute.run({ id: run.id }).then(setFound)}
      >
        Recompute
      </Button>
      <Button icon={ExternalLink} onClick={open}>
        Open the result
      </Button>
      <JobProgress method="audit.recompute" />
    </>
  );
  const options = others.map(({ id, subject, asOf, title }) => ({
    value: id,
    label: `Run ${id}: ${subject}, ${asOf}, ${title}`,
  }));
  return (
    <Dialog
      title={`${KIND_LABELS[run.kind]} run ${run.id}`}
      size="large"
      onClose={onClose}
      footer={footer}
      problem={recompute.problem}
    >
      {found && <Recomputed found={found} />}
      <Columns>
        <Facts items={recordOf(run)} />
        <Facts items={figureFacts(run)} />
      </Columns>
      {options.length > 0 && (
        <SelectField<number | undefined>
          label="Compare with"
          inline
          width={520}
          options={options}
          value={otherId}
          onChange={setOtherId}
        />
      )}
      {otherId !== undefined && <Loaded answer={comparison}>{(data) => <Compared comparison={data} />}</Loaded>}
    </Dialog>
  );
}
