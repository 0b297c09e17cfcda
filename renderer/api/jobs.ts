import { useSyncExternalStore } from 'react';
import type { RunningJob } from '../../shared/contract/session.ts';
import { call, logError, onSessionEvent } from './client.ts';

let jobs: readonly RunningJob[] = [];
const listeners = new Set<() => void>();

function update(next: readonly RunningJob[]): void {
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
