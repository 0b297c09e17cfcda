import { X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { MethodName } from '../../shared/contract/index.ts';
import type { RunningJob } from '../../shared/contract/session.ts';
import { call, logError } from '../api/client.ts';
import { useJobs } from '../api/jobs.ts';
import { Button } from './buttons.tsx';
import { Meter } from './figures.tsx';

export function JobLine({ job }: { readonly job: RunningJob }): ReactElement {
  const cancel = (): void => void call('session.cancelJob', { id: job.id }).catch(logError);
  return (
    <div className="job" role="group" aria-label={`${job.title} job`}>
      <span className="job-text">
        {job.title}
        <span className="muted"> {job.fraction === null ? 'Waiting' : job.step}</span>
      </span>
      <Meter label={job.title} fraction={job.fraction ?? 0} />
      <Button kind="quiet" icon={X} onClick={cancel}>
        Cancel
      </Button>
    </div>
  );
}

/** The running jobs of one method, with Cancel: for a dialog, which covers the top bar where all jobs are listed. */
export function JobProgress({ method }: { readonly method: MethodName }): ReactNode {
  return useJobs()
    .filter((job) => job.method === method)
    .map((job) => <JobLine key={job.id} job={job} />);
}
