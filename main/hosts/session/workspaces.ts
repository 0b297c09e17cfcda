import { constants, existsSync } from 'node:fs';
import { copyFile, rename, rm } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import type { SessionEvent, WorkspaceFile } from '../../../shared/contract/session.ts';
import { Failure, failureOf, problemOf, type Problem } from '../../../shared/domain/errors.ts';
import { formatMoment } from '../../../shared/domain/format.ts';
import type { TaskEnd } from '../../jobs/messages.ts';
import { Runner, taskOf } from '../../jobs/runner.ts';
import { inspectFile } from '../../services/workspace/inspect.ts';
import { builtPath, dataPath, WORKSPACE_EXTENSION, workspacePath } from '../locations.ts';
import { log } from '../log.ts';
import { rememberWorkspace, workspaceFile } from './recent.ts';

/** A host's own file dialogs. Each gives undefined when it is dismissed. */
export interface FileDialogs {
  open(title: string): Promise<string | undefined>;
  folder?(title: string): Promise<string | undefined>;
  save(title: string, suggested: string): Promise<string | undefined>;
}

/** From 2 GB on, V8 lets garbage pile up to four times the live heap before it collects. */
const WORKER_HEAP_MEGABYTES = 1536;

function succeeded(end: TaskEnd): void {
  if (end.type === 'done') return;
  if (end.problem.code === 'internal') log(end.stack ?? end.problem.message);
  throw failureOf(end.problem);
}

const timeStamp = (): string => formatMoment(new Date().toISOString()).replace(':', '');

/** `path`, or the first of `name 2`, `name 3`… that no file has. */
function unused(path: string): string {
  const { dir, name, ext } = parse(path);
  let free = path;
  for (let copy = 2; existsSync(free); copy++) free = join(dir, `${name} ${copy}${ext}`);
  return free;
}

/** The open workspace, and the ways to change to another. None of them overwrites a workspace. */
export class Workspaces {
  readonly #uploadFolder: string;
  readonly #dialogs: FileDialogs;
  readonly #emit: (event: SessionEvent) => void;
  #path: string;
  #runner: Runner | undefined;
  #problem: Problem | null = null;
  /** Settles when the first workspace is open, or has failed to. */
  readonly ready: Promise<void>;

  constructor(path: string, uploadFolder: string, dialogs: FileDialogs, emit: (event: SessionEvent) => void) {
    this.#path = path;
    this.#uploadFolder = uploadFolder;
    this.#dialogs = dialogs;
    this.#emit = emit;
    this.ready = this.#openFirst();
  }

  get file(): WorkspaceFile {
    return workspaceFile(this.#path);
  }

  get problem(): Problem | null {
    return this.#problem;
  }

  get runner(): Runner | undefined {
    return this.#runner;
  }

  requireRunner(): Runner {
    if (this.#runner) return this.#runner;
    throw new Failure('storage', 'No workspace is open.', 'Open one, or make a new one.');
  }

  async create(name: string): Promise<WorkspaceFile | null> {
    const path = await this.#dialogs.save('New workspace', workspacePath(name));
    if (path === undefined) return null;
    if (existsSync(path)) throw new Failure('conflict', `${path} already exists.`, 'Choose another name, or open it.');
    return this.#changeTo(path);
  }

  async open(known?: string): Promise<WorkspaceFile | null> {
    const path = known ?? (await this.#dialogs.open('Open workspace'));
    if (path === undefined) return null;
    return path === this.#path && this.#runner ? this.file : this.#changeTo(path);
  }

  async backUp(): Promise<WorkspaceFile | null> {
    const suggested = unused(dataPath('backups', `${this.file.name} ${timeStamp()}.${WORKSPACE_EXTENSION}`));
    const destination = await this.#dialogs.save('Back up workspace', suggested);
    if (destination === undefined) return null;
    succeeded(
      await this.requireRunner().run(taskOf('upkeep.backUp', { destination }), { lane: 'job', title: 'Backup' }),
    );
    return workspaceFile(destination);
  }

  /** Opens a copy of a backup beside the present workspace, which stays as it is. */
  async restore(backup: string, shownName: string): Promise<WorkspaceFile> {
    const path = unused(join(dirname(this.#path), `${parse(shownName).name} (restored).${WORKSPACE_EXTENSION}`));
    await copyFile(backup, path, constants.COPYFILE_EXCL);
    try {
      return await this.#changeTo(path);
    } catch (error) {
      await rm(path);
      const { code, message } = problemOf(error);
      throw new Failure(code, message.replace(path, shownName), 'Nothing was restored.');
    }
  }

  async close(): Promise<void> {
    await this.ready;
    await this.#runner?.close();
  }

  async #openFirst(): Promise<void> {
    try {
      if (!existsSync(this.#path)) await this.#writeSample();
      await this.#changeTo(this.#path);
    } catch (error) {
      this.#problem = problemOf(error);
      log(`Could not open ${this.#path}: ${this.#problem.message}`);
    }
  }

  /** The sample is built under another name, so that an interrupted first launch leaves no half-filled workspace. */
  async #writeSample(): Promise<void> {
    const partial = `${this.#path}.${process.pid}.partial`;
    const runner = this.#runnerFor(partial);
    const end = await runner.run(taskOf('upkeep.addSample', {}), { lane: 'command' });
    await runner.close();
    if (end.type === 'done' && !existsSync(this.#path)) await rename(partial, this.#path);
    await rm(partial, { force: true });
    succeeded(end);
  }

  #runnerFor(workspace: string): Runner {
    const script = builtPath('main', 'worker.cjs');
    return new Runner(
      { workspace, script, uploadFolder: this.#uploadFolder, heapMegabytes: WORKER_HEAP_MEGABYTES },
      this.#emit,
    );
  }

  /** The present workspace stays open unless the next one opens. */
  async #changeTo(path: string): Promise<WorkspaceFile> {
    if (this.#runner?.jobs.length) {
      throw new Failure('conflict', 'A job is still running in this workspace.', 'Wait for it, or cancel it.');
    }
    inspectFile(path);
    const runner = this.#runnerFor(path);
    const check = await runner.run(taskOf('upkeep.check', { thorough: false }), { lane: 'command' });
    if (check.type === 'failed') await runner.close();
    succeeded(check);

    const previous = this.#runner;
    this.#runner = runner;
    this.#path = path;
    this.#problem = null;
    await previous?.close();
    void runner.watch();
    rememberWorkspace(path);
    log(`Opened ${path}`);
    this.#emit({ type: 'workspace-opened' });
    return this.file;
  }
}
