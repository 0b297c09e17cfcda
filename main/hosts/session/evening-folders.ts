import { randomUUID } from 'node:crypto';
import { readdirSync, statSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import type { EveningFolder, WorkspaceFile } from '../../../shared/contract/session.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import type { ChosenFile, Download } from '../../../shared/domain/references.ts';
import { reading } from '../../files/access.ts';
import { isClutter } from '../../files/folders.ts';
import { writeWhole } from '../cli/files.ts';
import { dataPath } from '../locations.ts';
import { preference } from '../preferences.ts';
import type { Uploads } from './uploads.ts';

const remembered = preference(
  'evening-folders',
  z.record(
    z.string(),
    z.object({ inbox: z.string().optional(), reports: z.string().optional(), read: z.array(z.string()).optional() }),
  ),
  {},
);
type Remembered = ReturnType<typeof remembered.read>[string];

/** When an inbox is chosen, files this much older than its newest belong to earlier evenings. */
const ONE_EVENING_MS = 12 * 3_600_000;
const MOST_FILES = 100;

interface InboxFile {
  readonly name: string;
  readonly modified: number;
  /** A file that is written again under its old name is a new one. */
  readonly stamp: string;
}

/** The oldest first. */
function filesIn(folder: string): InboxFile[] {
  return reading(folder, () => readdirSync(folder))
    .flatMap((name) => {
      const stats = isClutter(name) ? undefined : statSync(join(folder, name), { throwIfNoEntry: false });
      return stats?.isFile() ? { name, modified: stats.mtimeMs, stamp: `${name} ${stats.size} ${stats.mtimeMs}` } : [];
    })
    .sort((a, b) => a.modified - b.modified);
}

/** Where each workspace's evening run reads and writes. Only the host knows paths, so no request can name another. */
export class EveningFolders {
  readonly #workspace: () => WorkspaceFile;
  readonly #uploads: Uploads;
  readonly #stamps = new Map<string, string>();

  constructor(workspace: () => WorkspaceFile, uploads: Uploads) {
    this.#workspace = workspace;
    this.#uploads = uploads;
  }

  get #own(): Remembered {
    return remembered.read()[this.#workspace().path] ?? {};
  }

  #remember(change: Remembered): void {
    remembered.write({ ...remembered.read(), [this.#workspace().path]: { ...this.#own, ...change } });
  }

  pathOf(folder: EveningFolder): string {
    return this.#own[folder] ?? dirname(dataPath('evening', this.#workspace().name, folder, 'file'));
  }

  choose(folder: EveningFolder, path: string): void {
    if (folder === 'reports') return this.#remember({ reports: path });
    const files = filesIn(path);
    const since = (files.at(-1)?.modified ?? 0) - ONE_EVENING_MS;
    this.#remember({ inbox: path, read: files.filter(({ modified }) => modified < since).map(({ stamp }) => stamp) });
  }

  /** Copies of the files in the inbox that no evening run has taken yet. */
  async unread(): Promise<ChosenFile[]> {
    const inbox = this.pathOf('inbox');
    const read = new Set(this.#own.read);
    const isReport = (name: string): boolean => name.startsWith('daily-risk_');
    const files = filesIn(inbox).filter(({ name, stamp }) => !read.has(stamp) && !isReport(name));
    return Promise.all(
      files.slice(-MOST_FILES).map(async ({ name, stamp }) => {
        const id = randomUUID();
        await copyFile(join(inbox, name), this.#uploads.pathOf(id)).catch(() => {
          throw new Failure('storage', `${name} in the inbox cannot be read.`, 'Close any program that has it open.');
        });
        this.#stamps.set(id, stamp);
        return { id, name };
      }),
    );
  }

  markRead(ids: readonly string[]): void {
    const read = new Set([...(this.#own.read ?? []), ...ids.flatMap((id) => this.#stamps.get(id) ?? [])]);
    this.#remember({ read: filesIn(this.pathOf('inbox')).flatMap(({ stamp }) => (read.has(stamp) ? stamp : [])) });
  }

  saveReport({ name, base64 }: Download): void {
    writeWhole(join(this.pathOf('reports'), name), Buffer.from(base64, 'base64'));
  }
}
