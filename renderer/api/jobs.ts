import { useSyncExternalStore } from 'react';
import type { RunningJob } from '../../shared/contract/session.ts';
import { call, logError, onSessionEvent } from './client.ts';
import { queryClient } from './hooks.ts';

let jobs: readonly RunningJob[] = [];
const listeners = new Set<() => void>();

function update(next: readonly RunningJob[]): void {
  // A job that began before the page was loaded has no caller here to refresh the screens.
  if (next.length < jobs.length && queryClient.isMutating() === 0) void queryClient.invalidateQueries();
  jobs = next;
  listeners.forEach((listener) => listener());
}

onSessionEvent((event) => {
  if (event.type === 'jobs') update(event.jobs);
});
call('session.state', {}).then((state) => update(state.jobs), logError);

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useJobs(): readonly RunningJob[] {
  return useSyncExternalStore(subscribe, () => jobs);
}
