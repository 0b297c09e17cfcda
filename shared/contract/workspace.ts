import { command, nothing, query } from './method.ts';

export interface InterruptedJob {
  readonly title: string;
  readonly startedAt: string;
}

export const workspaceContract = {
  'workspace.interruptedJobs': query(nothing).returns<InterruptedJob[]>(),
  'workspace.dismissInterruptedJobs': command(nothing).returns<null>(),
};
