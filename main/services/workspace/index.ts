import { workspaceContract } from '../../../shared/contract/workspace.ts';
import type { Db } from '../../store/database.ts';
import { deleteStartedJob, listStartedJobs, type StartedJob } from '../../store/started-jobs.ts';
import { implement } from '../context.ts';

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    // Another user's process cannot be signalled.
    return error instanceof Error && 'code' in error && error.code === 'EPERM';
  }
}

const interruptedJobs = (db: Db): StartedJob[] => listStartedJobs(db).filter((job) => !isRunning(job.processId));

export const feature = implement(workspaceContract, {
  'workspace.interruptedJobs': (_, { db }) => interruptedJobs(db).map(({ title, startedAt }) => ({ title, startedAt })),

  'workspace.dismissInterruptedJobs': (_, { db }) => {
    for (const job of interruptedJobs(db)) deleteStartedJob(db, job.id);
    return null;
  },
});
