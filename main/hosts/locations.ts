import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const WORKSPACE_EXTENSION = 'cantilever';

function platformDataFolder(): string {
  // Not the roaming folder, which firms redirect to a share.
  if (process.platform === 'win32') return join(process.env.LOCALAPPDATA ?? homedir(), 'Cantilever');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Cantilever');
  return join(process.env.XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'cantilever');
}

/** A file in the folder where all three hosts keep workspaces, the log and preferences. Its folder is made if need be. */
export function dataPath(...names: string[]): string {
  const path = resolve(process.env.CANTILEVER_HOME ?? platformDataFolder(), ...names);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

/** The same file in the roaming folder, where version 0.1 kept it on Windows, if it is there. */
export function roamingPath(...names: string[]): string | undefined {
  const { APPDATA, CANTILEVER_HOME } = process.env;
  if (process.platform !== 'win32' || APPDATA === undefined || CANTILEVER_HOME !== undefined) return undefined;
  return [join(APPDATA, 'Cantilever', ...names)].find(existsSync);
}

/** A file of the data folder, unless only the roaming folder has it. */
export function foundPath(...names: string[]): string {
  const path = dataPath(...names);
  return existsSync(path) ? path : (roamingPath(...names) ?? path);
}

export const workspacePath = (name: string): string => dataPath('workspaces', `${name}.${WORKSPACE_EXTENSION}`);

/** The workspace that the user named, by flag or environment. */
export function namedWorkspace(flag: string | undefined): string | undefined {
  const named = flag ?? process.env.CANTILEVER_WORKSPACE;
  return named === undefined ? undefined : resolve(named);
}

export const defaultWorkspace = (): string => foundPath('workspaces', `Desk.${WORKSPACE_EXTENSION}`);

/** A file of the build. Every bundle of the main process lies in dist/main. */
export const builtPath = (...names: string[]): string => join(__dirname, '..', ...names);
