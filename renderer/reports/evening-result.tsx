import { FileDown } from 'lucide-react';
import type { ReactElement } from 'react';
import { countOf } from '../../shared/domain/format.ts';
import { figuresOf, isBreached, type Evening, type EveningPortfolio } from '../../shared/domain/reports/evening.ts';
import { FIGURE_COLUMNS, STATUS_COLUMN } from '../../shared/views/reports/tables.ts';
import { saveDownload } from '../api/files.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Notices } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Toolbar } from '../components/layout.tsx';

const COLUMNS: readonly GridColumn<EveningPortfolio>[] = [
  ...FIGURE_COLUMNS,
  { ...STATUS_COLUMN, wraps: true, tone: (row) => (!row.outcome.ok || isBreached(row) ? 'bad' : undefined) },
];

function Verdict({ portfolios }: Pick<Evening, 'portfolios'>): ReactElement {
  const failed = portfolios.filter(({ outcome }) => !outcome.ok).length;
  const breached = portfolios.filter(isBreached).length;
  const news = [
    `Reported on ${countOf(portfolios.length - failed, 'portfolio')}.`,
    failed > 0 && `${countOf(failed, 'portfolio')} failed.`,
    breached > 0 && `${countOf(breached, 'portfolio')} breached a limit.`,
  ];
  return <Banner tone={failed + breached > 0 ? 'bad' : 'good'}>{news.filter(Boolean).join(' ')}</Banner>;
}

export function EveningResult({ evening }: { readonly evening: Evening }): ReactElement {
  const { imports, portfolios, notices } = evening;
  const files = portfolios.flatMap((portfolio) => figuresOf(portfolio)?.files ?? []);
  return (
    <>
      <Verdict portfolios={portfolios} />
      <Notices notices={notices} />
      {imports.map((line, index) => (
        <p key={index}>{line}</p>
      ))}
      <DataGrid title="Portfolios" columns={COLUMNS} rows={portfolios} />
      <Toolbar>
        {files.map((file) => (
          <Button key={file.name} icon={FileDown} onClick={() => saveDownload(file)}>
            {file.name}
          </Button>
        ))}
      </Toolbar>
      <p className="muted">Each report can also be saved later, from Earlier reports.</p>
    </>
  );
}
