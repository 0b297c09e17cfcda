import { useState, type ReactElement } from 'react';
import { REPORT_TITLES } from '../../shared/domain/reports/reports.ts';
import { RUN_KINDS } from '../../shared/domain/runs.ts';
import { useDesk, type ScreenProps } from '../components/desk.ts';
import { Subtitle } from '../components/figures.tsx';
import { Screen, Tabs } from '../components/layout.tsx';
import { EarlierReports } from './earlier-reports.tsx';
import { useEveningRun } from './evening-dialog.tsx';
import { ReportView } from './report-view.tsx';

/** `target.tab` is a kind of run, with `target.runId` the run to report on; or `evening`, to start the evening run. */
export function ReportsScreen({ target }: ScreenProps): ReactElement {
  const { portfolio, asOf } = useDesk();
  const [tab, setTab] = useState<string>(RUN_KINDS.find((kind) => kind === target.tab) ?? 'risk');
  const evening = useEveningRun({ isOpen: target.tab === 'evening' });
  const tabs = RUN_KINDS.map((kind) => ({
    id: kind,
    label: REPORT_TITLES[kind],
    content: <ReportView key={`${portfolio?.id} ${asOf}`} kind={kind} initialRunId={target.runId} />,
  }));
  const isOfPortfolio = tab === 'risk' || tab === 'backtest';
  return (
    <Screen
      title="Reports"
      subtitle={isOfPortfolio && <Subtitle parts={[portfolio?.name]} simulated={portfolio?.simulated} />}
      actions={evening.button}
    >
      <Tabs
        label="Reports"
        value={tab}
        onChange={setTab}
        tabs={[...tabs, { id: 'earlier', label: 'Earlier reports', content: <EarlierReports /> }]}
      />
      {evening.dialog}
    </Screen>
  );
}
