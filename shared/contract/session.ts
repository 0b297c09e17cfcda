import { z } from 'zod';
import type { Problem } from '../domain/errors.ts';
import { chosenFile, type ChosenFile } from '../domain/references.ts';
import type { Figure } from '../domain/runs.ts';
import { command, nothing, query } from './method.ts';

/** Files travel in pieces of this size, so that no message is large. */
export const UPLOAD_CHUNK_BYTES = 3 * 2 ** 20;
export const MAX_UPLOAD_BYTES = 4 * 2 ** 30;
export const MAX_REQUEST_BYTES = 32 * 2 ** 20;

export interface WorkspaceFile {
  /** Stands for the path, which a request can never give. */
  readonly key: string;
  readonly name: string;
  readonly path: string;
}

export interface RunningJob {
  readonly id: string;
  readonly method: string;
  readonly title: string;
  /** Null until the job has started. */
  readonly fraction: number | null;
  readonly step?: string;
  /** Its main figures, once they are known. */
  readonly headline?: readonly Figure[];
}

export interface SessionState {
  readonly host: 'desktop' | 'browser';
  readonly workspace: WorkspaceFile;
  /** Why the workspace could not be opened. */
  readonly problem: Problem | null;
  readonly recent: readonly WorkspaceFile[];
  readonly jobs: readonly RunningJob[];
}

export type MenuAction = 'new' | 'open' | 'back-up' | 'restore' | 'import' | 'manual' | 'log' | 'licences' | 'about';

export type SessionEvent =
  | { readonly type: 'jobs'; readonly jobs: readonly RunningJob[] }
  /** A job wrote to the workspace, or else another program did, such as the evening run. */
  | { readonly type: 'changed'; readonly byJob: boolean }
  | { readonly type: 'workspace-opened' }
  /** The user opened a workspace from outside the app. The window may first have to ask about unsaved edits. */
  | { readonly type: 'workspace-requested'; readonly key: string }
  | { readonly type: 'menu'; readonly action: MenuAction };

const workspaceName = z
  .string()
  .trim()
  .min(1)
  .max(80)
  .regex(/^[^\\/:*?"<>|.\p{Cc}][^\\/:*?"<>|\p{Cc}]*$/u, 'must not start with a dot or hold any of \\ / : * ? " < > |');

const eveningFolder = z.enum(['inbox', 'reports']);
export type EveningFolder = z.infer<typeof eveningFolder>;

const reportName = z
  .string()
  .regex(/^daily-risk_[\p{L}\p{M}\p{N}_-]+\.(pdf|xlsx|html)$/u, 'must be the name of a daily risk report');

/** The methods that the host answers itself, since they concern its jobs and files rather than a workspace's content. */
export const sessionContract = {
  'session.state': query(nothing).returns<SessionState>(),
  'session.cancelJob': command(z.object({ id: z.uuid() })).returns<null>(),
  'session.upload': command(z.object({ id: z.uuid(), base64: z.string() })).returns<null>(),
  'session.readLog': query(nothing).returns<{ path: string; text: string }>(),
  'session.readLicences': query(nothing).returns<string>(),
  'session.writeLog': command(z.object({ message: z.string().max(20_000) })).returns<null>(),

  // The desktop asks where with its own dialogs. Each returns null if the user dismisses the dialog.
  'session.newWorkspace': command(z.object({ name: workspaceName })).returns<WorkspaceFile | null>(),
  'session.openWorkspace': command(z.object({ key: z.string().optional() })).returns<WorkspaceFile | null>(),
  'session.backUp': command(nothing).returns<WorkspaceFile | null>(),
  'session.restore': command(z.object({ backup: chosenFile })).returns<WorkspaceFile | null>(),

  // The evening run's folders, which the host remembers for each workspace.
  'session.eveningFolders': query(nothing).returns<Record<EveningFolder, string>>(),
  'session.chooseFolder': command(z.object({ folder: eveningFolder })).returns<null>(),
  'session.readInbox': command(nothing).returns<ChosenFile[]>(),
  'session.markRead': command(z.object({ ids: z.array(z.uuid()).max(1000) })).returns<null>(),
  'session.saveReport': command(z.object({ name: reportName, base64: z.string() })).returns<null>(),
};

/** How the renderer reaches a host. Requests, outcomes and events cross as JSON text, the same under every host. */
export interface Transport {
  request(method: string, json: string): Promise<string>;
  listen(listener: (json: string) => void): void;
}
