import { mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const WORKSPACE_EXTENSION = 'cantilever';

function platformDataFolder(): string {
  if (process.platform === 'win32') return join(process.env.APPDATA ?? homedir(), 'Cantilever');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Cantilever');
  return join(process.env.XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'cantilever');
}

/** A file in the folder where all three hosts keep workspaces, the log and preferences. Its folder is made if need be. */
export function dataPath(...names: string[]): string {
  const path = resolve(process.env.CANTILEVER_HOME ?? platformDataFolder(), ...names);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

export const workspacePath = (name: string): string => dataPath('workspaces', `${name}.${WORKSPACE_EXTENSION}`);

/** The workspace that the user named, by flag or environment. */
export function namedWorkspace(flag: string | undefined): string | undefined {
  const named = flag ?? process.env.CANTILEVER_WORKSPACE;
  return named === undefined ? undefined : resolve(named);
}

export const defaultWorkspace = (): string => workspacePath('Desk');

/** A file of the build. Every bundle of the main process lies in dist/main. */
export const builtPath = (...names: string[]): string => join(__dirname, '..', ...names);
