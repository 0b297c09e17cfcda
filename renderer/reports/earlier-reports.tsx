import { useState, type ReactElement } from 'react';
import { formatMoment } from '../../shared/domain/format.ts';
import { FORMAT_LABELS, REPORT_TITLES, type EarlierReport } from '../../shared/domain/reports/reports.ts';
import type { Column } from '../../shared/views/table.ts';
import { useApi } from '../api/hooks.ts';
import { DataGrid } from '../components/data-grid.tsx';
import { Loaded } from '../components/feedback.tsx';
import { Preview } from './report-view.tsx';

const COLUMNS: readonly Column<EarlierReport>[] = [
  { header: 'Report', value: ({ run }) => REPORT_TITLES[run.kind] },
  { header: 'On', value: ({ run }) => run.subject },
  { header: 'As of', value: ({ run }) => run.asOf, format: 'date' },
  { header: 'Method', value: ({ run }) => run.title },
  { header: 'Written as', value: ({ formats }) => formats.map((format) => FORMAT_LABELS[format]).join(', ') },
  { header: 'Last written', value: ({ writtenAt }) => formatMoment(writtenAt) },
];

export function EarlierReports(): ReactElement {
  const earlier = useApi('reports.earlier', {});
  const [chosen, setChosen] = useState<number>();
  return (
    <Loaded answer={earlier}>
      {(reports) => {
        const open = reports.find(({ run }) => run.id === chosen) ?? reports[0];
        return (
          <>
            <DataGrid
              title="Earlier reports"
              help="Each is written again from its saved run, so it shows the figures that it had then."
              columns={COLUMNS}
              rows={reports}
              maxRows={6}
              empty="Save a report from one of the other tabs, or start the evening run, and it is listed here."
              onOpen={({ run }) => setChosen(run.id)}
              isCurrent={(report) => report.run.id === open?.run.id}
            />
            {open && <Preview run={open.run} />}
          </>
        );
      }}
    </Loaded>
  );
}
