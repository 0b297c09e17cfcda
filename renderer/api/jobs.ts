import type { RunningJob } from '../../shared/contract/session.ts';
import { call, logError, onSessionEvent } from './client.ts';
import { observable, useObserved } from './observable.ts';

const jobs = observable<readonly RunningJob[]>([]);

onSessionEvent((event) => {
  if (event.type === 'jobs') jobs.set(event.jobs);
});
call('session.state', {}).then((state) => jobs.set(state.jobs), logError);

export function useJobs(): readonly RunningJob[] {
  return useObserved(jobs);
}
