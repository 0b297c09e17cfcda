import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import type { WorkspaceFile } from '../../../shared/contract/session.ts';
import { roamingPath, WORKSPACE_EXTENSION, workspacePath } from '../locations.ts';
import { preference } from '../preferences.ts';

const MOST_RECENT = 10;
const recentPaths = preference('recent-workspaces', z.array(z.string()), []);

export function workspaceFile(path: string): WorkspaceFile {
  return {
    key: createHash('sha256').update(path).digest('hex'),
    name: basename(path, `.${WORKSPACE_EXTENSION}`),
    path,
  };
}

export function rememberWorkspace(path: string): void {
  recentPaths.write([...new Set([path, ...recentPaths.read()])].slice(0, MOST_RECENT));
}

export function lastWorkspace(): string | undefined {
  return recentPaths.read().find((path) => existsSync(path));
}

/** The recent workspaces, then any others in the default folders, since a browser has no dialog to find them with. */
export function knownWorkspaces(): WorkspaceFile[] {
  const inFolders = [dirname(workspacePath('Desk')), roamingPath('workspaces')]
    .flatMap((folder) => (folder === undefined ? [] : readdirSync(folder).map((name) => join(folder, name))))
    .filter((path) => path.endsWith(`.${WORKSPACE_EXTENSION}`));
  const paths = new Set([...recentPaths.read(), ...inFolders]);
  return [...paths].filter((path) => existsSync(path)).map(workspaceFile);
}
