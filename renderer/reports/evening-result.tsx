import { FileDown } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../shared/domain/errors.ts';
import { countOf } from '../../shared/domain/format.ts';
import { figuresOf, isBreached, isProvisional } from '../../shared/domain/reports/evening.ts';
import type { Evening, EveningPortfolio } from '../../shared/domain/reports/evening.ts';
import { FIGURE_COLUMNS, STATUS_COLUMN } from '../../shared/views/reports/tables.ts';
import { saveDownload } from '../api/files.ts';
import { Button } from '../components/buttons.tsx';
import { DataGrid } from '../components/data-grid.tsx';
import { Banner, Notices, ProblemBanner } from '../components/feedback.tsx';
import type { GridColumn } from '../components/grid-columns.tsx';
import { Toolbar } from '../components/layout.tsx';

const COLUMNS: readonly GridColumn<EveningPortfolio>[] = [
  ...FIGURE_COLUMNS,
  {
    ...STATUS_COLUMN,
    wraps: true,
    tone: (row) => (!row.outcome.ok || isBreached(row) || isProvisional(row) ? 'bad' : undefined),
  },
];

function Verdict({ portfolios }: Pick<Evening, 'portfolios'>): ReactElement {
  const failed = portfolios.filter(({ outcome }) => !outcome.ok).length;
  const breached = portfolios.filter(isBreached).length;
  const provisional = portfolios.filter(isProvisional).length;
  const unchecked = portfolios.some((row) => figuresOf(row)?.limits.some(({ status }) => status === 'unmeasured'));
  const news = [
    provisional > 0 &&
      `The day is provisional for ${countOf(provisional, 'portfolio')}: mend the cause and run again, or accept it on the Overview.`,
    `Reported on ${countOf(portfolios.length - failed, 'portfolio')}.`,
    failed > 0 && `${countOf(failed, 'portfolio')} failed.`,
    breached > 0 && `${countOf(breached, 'portfolio')} breached a limit.`,
    unchecked && 'A limit could not be measured.',
  ];
  return (
    <Banner tone={failed + breached + provisional > 0 ? 'bad' : unchecked ? 'warning' : 'good'}>
      {news.filter(Boolean).join(' ')}
    </Banner>
  );
}

interface Props {
  readonly evening: Evening;
  readonly folder: string;
  readonly unwritten: readonly Problem[];
}

export function EveningResult({ evening, folder, unwritten }: Props): ReactElement {
  const { imports, portfolios, notices } = evening;
  const files = portfolios.flatMap((portfolio) => figuresOf(portfolio)?.files ?? []);
  return (
    <>
      <Verdict portfolios={portfolios} />
      {unwritten.map((problem, index) => (
        <ProblemBanner key={index} problem={problem} />
      ))}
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
      {files.length > 0 && unwritten.length === 0 && (
        <p className="muted">
          Wrote {countOf(files.length, 'report')} to {folder}.
        </p>
      )}
    </>
  );
}
