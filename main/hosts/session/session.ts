import { readFile } from 'node:fs/promises';
import type { z } from 'zod';
import { isServiceMethod, serviceContract, type ResultOf } from '../../../shared/contract/index.ts';
import { MAX_REQUEST_BYTES, sessionContract } from '../../../shared/contract/session.ts';
import type { SessionEvent, SessionState, WorkspaceFile } from '../../../shared/contract/session.ts';
import { Failure, problemOf } from '../../../shared/domain/errors.ts';
import { parseRequest, validated } from '../../../shared/domain/validation.ts';
import { PROGRAM_VERSION } from '../../../shared/domain/version.ts';
import type { TaskEnd } from '../../jobs/messages.ts';
import { builtPath, defaultWorkspace } from '../locations.ts';
import { log, logPath, readLog } from '../log.ts';
import { EveningFolders } from './evening-folders.ts';
import { knownWorkspaces, lastWorkspace, workspaceFile } from './recent.ts';
import { Uploads } from './uploads.ts';
import { Workspaces, type FileDialogs } from './workspaces.ts';

type Name = keyof typeof sessionContract;
type Handlers = {
  readonly [N in Name]: (
    request: z.output<(typeof sessionContract)[N]['request']>,
  ) => ResultOf<N> | Promise<ResultOf<N>>;
};

const isSessionMethod = (name: string): name is Name => Object.hasOwn(sessionContract, name);

export interface SessionOptions {
  readonly host: SessionState['host'];
  /** The one used last when left out. One that does not exist yet is made, with the sample in it. */
  readonly workspace?: string;
  readonly dialogs: FileDialogs;
  readonly send: (eventJson: string) => void;
}

/** All that stands behind one renderer. The desktop and browser hosts only carry its text to and fro. */
export class Session {
  readonly #uploads = new Uploads();
  readonly #folders = new EveningFolders(() => this.#workspaces.file, this.#uploads);
  readonly #options: SessionOptions;
  readonly #workspaces: Workspaces;
  readonly #requested: WorkspaceFile[] = [];

  constructor(options: SessionOptions) {
    log(`Cantilever ${PROGRAM_VERSION} started (${options.host}, Node ${process.version}, ${process.platform})`);
    this.#options = options;
    const path = options.workspace ?? lastWorkspace() ?? defaultWorkspace();
    this.#workspaces = new Workspaces(path, this.#uploads.folder, options.dialogs, (event) => this.emit(event));
  }

  emit(event: SessionEvent): void {
    this.#options.send(JSON.stringify(event));
  }

  /** Asks the window to change to a workspace that the user opened from outside it. */
  requestWorkspace(path: string): void {
    const file = workspaceFile(path);
    this.#requested.push(file);
    this.emit({ type: 'workspace-requested', key: file.key });
  }

  /** Answers with an `Outcome` as JSON text, and never throws. */
  async request(name: string, json: string): Promise<string> {
    const end = await this.#answer(name, json).catch((error: unknown): TaskEnd => ({
      type: 'failed',
      problem: problemOf(error),
      stack: error instanceof Error ? error.stack : undefined,
    }));
    if (end.type === 'done') return `{"ok":true,"value":${end.json}}`;
    const { code, message } = end.problem;
    if (code === 'internal' || code === 'storage' || code === 'too-large')
      log(`${name} failed: ${end.stack ?? message}`);
    return JSON.stringify({ ok: false, problem: end.problem });
  }

  async close(): Promise<void> {
    await this.#workspaces.close();
    this.#uploads.remove();
  }

  async #answer(name: string, json: string): Promise<TaskEnd> {
    if (json.length > MAX_REQUEST_BYTES)
      throw new Failure('too-large', `The request is over ${MAX_REQUEST_BYTES / 2 ** 20} MB.`);
    await this.#workspaces.ready;
    if (isServiceMethod(name)) return this.#workspaces.requireRunner().run({ name, json }, serviceContract[name]);
    if (!isSessionMethod(name)) throw new Failure('not-found', `There is no method “${name.slice(0, 80)}”.`);
    const handler = this.#handlers[name] as (request: unknown) => unknown;
    const result = await handler(validated(sessionContract[name].request, parseRequest(json)));
    return { type: 'done', json: JSON.stringify(result ?? null) };
  }

  readonly #handlers: Handlers = {
    'session.state': () => ({
      host: this.#options.host,
      workspace: this.#workspaces.file,
      problem: this.#workspaces.problem,
      recent: knownWorkspaces(),
      jobs: this.#workspaces.runner?.jobs ?? [],
    }),
    'session.cancelJob': ({ id }) => {
      this.#workspaces.runner?.cancel(id);
      return null;
    },
    'session.upload': async ({ id, base64 }) => {
      await this.#uploads.append(id, Buffer.from(base64, 'base64'));
      return null;
    },
    'session.readLog': () => ({ path: logPath(), text: readLog() }),
    'session.readLicences': () => readFile(builtPath('licences.txt'), 'utf8'),
    'session.writeLog': ({ message }) => {
      log(`Window: ${message}`);
      return null;
    },
    'session.newWorkspace': ({ name }) => this.#workspaces.create(name),
    'session.openWorkspace': ({ key }) => {
      if (key === undefined) return this.#workspaces.open();
      const known = [...this.#requested, ...knownWorkspaces()].find((file) => file.key === key);
      if (!known) throw new Failure('not-found', 'That workspace has been moved or deleted.');
      return this.#workspaces.open(known.path);
    },
    'session.eveningFolders': () => ({
      inbox: this.#folders.pathOf('inbox'),
      reports: this.#folders.pathOf('reports'),
    }),
    'session.chooseFolder': async ({ folder }) => {
      const path = await this.#options.dialogs.folder?.(
        folder === 'inbox' ? 'Where the day’s files arrive' : 'Where the reports go',
      );
      if (path !== undefined) this.#folders.choose(folder, path);
      return null;
    },
    'session.readInbox': () => this.#folders.unread(),
    'session.markRead': ({ ids }) => {
      this.#folders.markRead(ids);
      return null;
    },
    'session.saveReport': (report) => {
      this.#folders.saveReport(report);
      return null;
    },
    'session.backUp': () => this.#workspaces.backUp(),
    'session.restore': ({ backup }) => this.#workspaces.restore(this.#uploads.pathOf(backup.id), backup.name),
  };
}
