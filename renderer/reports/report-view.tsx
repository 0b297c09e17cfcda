import { FileText, RefreshCw } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import { formatMoment } from '../../shared/domain/format.ts';
import type { Notice } from '../../shared/domain/notices/index.ts';
import { isMeasurable } from '../../shared/domain/portfolios/portfolio.ts';
import { REPORT_TITLES } from '../../shared/domain/reports/reports.ts';
import type { RunHeader, RunKindName } from '../../shared/domain/runs.ts';
import { isAnswered, useAction, useApi } from '../api/hooks.ts';
import { Button } from '../components/buttons.tsx';
import { SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { Banner, EmptyState, Loaded, Loading, Notices } from '../components/feedback.tsx';
import { Toolbar } from '../components/layout.tsx';
import { NeedsPositions } from '../components/needs.tsx';
import { usePastDay } from '../record/standing.tsx';
import { ExportButtons } from './export-buttons.tsx';
import './reports.css';

const CONTENTS: Readonly<Record<RunKindName, string>> = {
  risk: 'VaR and ES with their change, limits, contributors, the delta ladder, stress results and curves.',
  backtest: 'The coverage grid, statistical tests, traffic light and exceedances, with a verdict on each scheme.',
  calibration: 'The parameters of a curve model, its fit and its diagnostics.',
};

function Page({ title, html }: { readonly title: string; readonly html: string }): ReactElement {
  const [loaded, setLoaded] = useState<string>();
  return (
    <iframe
      className="report-preview"
      title={title}
      sandbox=""
      srcDoc={html}
      aria-busy={loaded !== html}
      onLoad={() => setLoaded(html)}
    />
  );
}

export function Preview({ run, children }: { readonly run: RunHeader; readonly children?: ReactNode }): ReactElement {
  const request = { runId: run.id };
  const isDrawn = isAnswered('reports.preview', request);
  // The words and tables come first, and can be read while the charts are drawn.
  const outline = useApi('reports.preview', isDrawn ? null : { ...request, charts: false });
  const whole = useApi('reports.preview', outline.loading ? null : request);
  const preview = isDrawn || whole.problem ? whole : outline;
  const [written, setWritten] = useState<{ runId: number; notices: readonly Notice[] }>();
  return (
    <>
      <Toolbar>
        {children}
        <ExportButtons runId={run.id} onNotices={(notices) => setWritten({ runId: run.id, notices })} />
      </Toolbar>
      <Notices notices={written?.runId === run.id ? written.notices : []} />
      <Loaded answer={preview}>{(html) => <Page title={`${REPORT_TITLES[run.kind]} report`} html={html} />}</Loaded>
    </>
  );
}

const labelOf = (run: RunHeader): string =>
  `${run.kind === 'calibration' ? run.subject : run.asOf} · ${run.title} · saved ${formatMoment(run.createdAt)}`;

/** The report on one of the saved runs of a kind: at first what was reported for the as-of date, or else the one that matches the desk. */
export function ReportView({
  kind,
  initialRunId,
}: {
  readonly kind: RunKindName;
  readonly initialRunId?: number;
}): ReactElement {
  const { portfolio, asOf, navigate } = useDesk();
  const portfolioId = kind === 'calibration' ? undefined : portfolio?.id;
  const canRun = kind === 'calibration' || (portfolio !== undefined && isMeasurable(portfolio));
  const runs = useApi('audit.runs', canRun ? { kind, portfolioId } : null);
  const current = useApi('risk.current', kind === 'risk' && canRun && portfolioId ? { portfolioId, asOf } : null);
  const past = usePastDay(kind === 'risk' ? portfolioId : undefined);
  const prepare = useAction('reports.prepare');
  const [chosen, setChosen] = useState(initialRunId);
  if (!canRun) return <NeedsPositions />;

  async function start(): Promise<void> {
    if (kind === 'calibration' || portfolioId === undefined) navigate('models');
    else await prepare.run({ kind, portfolioId, asOf, recompute: past.runId === undefined });
    setChosen(undefined);
  }
  const startButton = (label: string, isPrimary: boolean): ReactElement => (
    <Button kind={isPrimary ? 'primary' : 'plain'} icon={RefreshCw} busy={prepare.running} onClick={() => void start()}>
      {label}
    </Button>
  );

  return (
    <Loaded answer={runs}>
      {(saved) => {
        // Until it is known which run is current, the wrong one might be shown.
        if (past.isPending || (current.loading && !current.data)) return <Loading />;
        const run =
          saved.find(({ id }) => id === chosen) ??
          saved.find(({ id }) => id === (past.runId ?? current.data?.run?.id)) ??
          saved.find((each) => kind !== 'risk' || each.asOf === (asOf ?? each.asOf));
        if (!run) {
          const action = startButton(kind === 'calibration' ? 'Calibrate a model' : 'Prepare the report', true);
          return (
            <EmptyState icon={FileText} title={`No ${REPORT_TITLES[kind].toLowerCase()} report yet`} action={action}>
              {CONTENTS[kind]}
            </EmptyState>
          );
        }
        return (
          <>
            {past.runId === undefined && (current.data?.missing !== undefined || current.problem) && (
              <Banner tone="warning" action={startButton('Bring up to date', false)}>
                No saved run matches the present positions, prices, settings and as-of date.
              </Banner>
            )}
            <Preview run={run}>
              <SelectField
                label="Run"
                inline
                width={420}
                options={saved.map((each) => ({ value: each.id, label: labelOf(each) }))}
                value={run.id}
                onChange={setChosen}
              />
              {past.toggle}
            </Preview>
          </>
        );
      }}
    </Loaded>
  );
}
