import type { ReactElement } from 'react';
import type { SessionState } from '../../shared/contract/session.ts';
import type { IsoDate } from '../../shared/domain/dates.ts';
import { useJobs } from '../api/jobs.ts';
import { SelectField } from '../components/choices.tsx';
import { useDesk } from '../components/desk.ts';
import { DateField } from '../components/fields.tsx';
import { JobLine } from '../components/job-progress.tsx';
import { WorkspaceMenu } from './workspace-menu.tsx';

/** There is room for one job. The next takes its place when it ends or is cancelled. */
function RunningJobs(): ReactElement {
  const [first, ...rest] = useJobs();
  return (
    <div className="running-jobs">
      {first && <JobLine job={first} />}
      {rest.length > 0 && <span className="muted">and {rest.length} more</span>}
    </div>
  );
}

interface TopBarProps {
  readonly session: SessionState;
  readonly onAsOf: (date: IsoDate | undefined) => void;
}

export function TopBar({ session, onAsOf }: TopBarProps): ReactElement {
  const { portfolios, portfolio, choosePortfolio, asOf } = useDesk();
  const options = portfolios.map(({ id, name }) => ({ value: id, label: name }));
  return (
    <header className="top-bar">
      <WorkspaceMenu session={session} label={session.workspace.name} />
      <SelectField
        label="Portfolio"
        inline
        width={220}
        options={options}
        value={portfolio?.id ?? 0}
        onChange={choosePortfolio}
      />
      <DateField
        label="As of"
        inline
        placeholder="Latest"
        value={asOf}
        onChange={onAsOf}
        onClear={() => onAsOf(undefined)}
      />
      <RunningJobs />
    </header>
  );
}
